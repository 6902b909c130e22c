-- The last target of step ?1 that was new, if there was one.
SELECT inside, frame FROM tried_rows WHERE step = ?1 ORDER BY id DESC LIMIT 1

-- The targets of steps ?2 to ?3 that had a function in the JSON array ?1.
SELECT step, inside, after, function, target, frame, geneqv
FROM tried_rows
WHERE step BETWEEN ?2 AND ?3 AND function IN (SELECT value FROM json_each(?1))
ORDER BY id

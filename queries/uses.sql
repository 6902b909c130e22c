-- The uses of steps ?1 to ?2.
SELECT step, inside, after, kind, rune, outcome, count, target, hyp, needed, result
FROM use_rows
WHERE step BETWEEN ?1 AND ?2

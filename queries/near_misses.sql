-- The near misses kept in steps ?2 to ?3 for the rules in the JSON array ?1.
SELECT step, inside, after, rule, 1 AS enabled, target, frame, geneqv,
       type_alist, ancestors, criteria
FROM near_miss_rows
WHERE step BETWEEN ?2 AND ?3 AND rule IN (SELECT value FROM json_each(?1))
ORDER BY id

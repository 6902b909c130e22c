-- Up to ?4 top-level successes from ?2 to ?3 whose results have a hash in the JSON array ?1.
SELECT application, target, result
FROM json_each(?1) CROSS JOIN products ON hash = value
WHERE application BETWEEN ?2 AND ?3
LIMIT ?4

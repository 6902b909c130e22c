-- The batches of the rules in the JSON array ?1, among the applications from ?2 to ?3.
SELECT application, count, targets
FROM batch_rows INDEXED BY batches_by_rule
WHERE rule IN (SELECT value FROM json_each(?1)) AND application BETWEEN ?2 AND ?3
ORDER BY application

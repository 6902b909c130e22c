-- The top-level successes from ?1 to ?2.
SELECT application, target, result
FROM products
WHERE application BETWEEN ?1 AND ?2
ORDER BY application

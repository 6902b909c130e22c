-- The changes to the lists of function ?1, up to proof ?2.
SELECT list, position, rule, nume, once
FROM listing_rows
WHERE function = ?1 AND proof <= ?2
ORDER BY id

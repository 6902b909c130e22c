-- The function symbols whose lists have had one of the rules in the JSON array ?1.
SELECT DISTINCT function
FROM listing_rows
WHERE rule IN (SELECT value FROM json_each(?1))

-- A condition for applications.sql: those from ?2 to ?3 of the rules in the JSON array ?1.
WHERE id BETWEEN ?2 AND ?3 AND rule IN (SELECT value FROM json_each(?1))
ORDER BY id

-- A condition for applications.sql: those from ?1 to ?2 that are under no other.
WHERE parent_id IS NULL AND id BETWEEN ?1 AND ?2
ORDER BY id

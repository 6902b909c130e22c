-- The top-level forms of run ?1.
SELECT id, line, name, status, message
FROM event_rows
WHERE run = ?1
ORDER BY id

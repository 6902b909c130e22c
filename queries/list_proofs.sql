-- The proofs of :run.
SELECT p.id, p.name, e.line, p.status,
       (SELECT count(*) FROM goals WHERE proof = p.id) AS goals,
       p.applications
FROM proofs p LEFT JOIN events e ON e.id = p.event
WHERE p.run = :run
ORDER BY p.id

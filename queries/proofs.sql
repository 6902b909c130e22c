-- A run's proofs, each with the line of its form.
SELECT p.id, p.event, e.line, p.name, p.status, p.conjecture, p.world,
       p.first_application, p.last_application
FROM proof_rows p LEFT JOIN event_rows e ON e.id = p.event
WHERE p.run = ?
ORDER BY p.id

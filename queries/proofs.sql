-- A run's proofs, each with the line of its form.
SELECT p.id, p.event, e.line, p.name, p.status, p.conjecture, p.world,
       CASE r.collect WHEN 'outline' THEN 1
                      WHEN 'unproved' THEN p.status = 'proved' AND p.last_application < p.first_application
                      ELSE 0 END AS is_outline,
       p.first_application, p.last_application
FROM proof_rows p JOIN run_rows r ON r.id = p.run LEFT JOIN event_rows e ON e.id = p.event
WHERE p.run = ?
ORDER BY p.id

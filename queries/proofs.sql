-- A run's proofs, each with the line of its form. A proof that was being held back when ACL2 was
-- killed has not even its goals.
SELECT p.id, p.event, e.line, p.name, p.status, p.conjecture, p.world,
       CASE r.collect WHEN 'outline' THEN 1
                      WHEN 'unproved' THEN p.last_application < p.first_application AND
                        (p.status = 'proved' OR NOT EXISTS (SELECT 1 FROM goal_rows WHERE proof = p.id))
                      ELSE 0 END AS is_outline,
       p.batched NOT NULL AS is_batched, p.first_application, p.last_application
FROM proof_rows p JOIN run_rows r ON r.id = p.run LEFT JOIN event_rows e ON e.id = p.event
WHERE p.run = ?
ORDER BY p.id

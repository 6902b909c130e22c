-- For each rune, how many of the proofs of run ?1 before proof ?2 succeeded though no try of it did.
SELECT c.rune, count(*) AS proofs
FROM cost_rows c JOIN proof_rows p ON p.id = c.proof
WHERE c.run = ?1 AND c.proof < ?2 AND c.useful = 0 AND p.status = 'proved'
GROUP BY c.rune

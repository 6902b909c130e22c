-- The last proof before proof ?1 that proved the same theorem: one with its name and its conjecture.
SELECT p.id
FROM proof_rows p, proof_rows failed
WHERE failed.id = ?1 AND p.id < ?1 AND p.status = 'proved' AND p.name = failed.name
  AND (SELECT text FROM texts WHERE node = p.conjecture) = (SELECT text FROM texts WHERE node = failed.conjecture)
ORDER BY p.id DESC
LIMIT 1

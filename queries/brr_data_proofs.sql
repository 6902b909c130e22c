-- The proofs inside the last with-brr-data form of run ?1 that has any.
WITH inside AS (
  SELECT b.proof, b.form FROM brr_data_proofs b JOIN proof_rows p ON p.id = b.proof WHERE p.run = ?1
)
SELECT proof FROM inside
WHERE form = (SELECT form FROM inside ORDER BY proof DESC LIMIT 1)
ORDER BY proof

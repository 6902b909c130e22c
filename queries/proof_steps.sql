-- The first and last steps of proof ?1.
SELECT coalesce(min(id), 1) AS first_step, coalesce(max(id), 0) AS last_step
FROM step_rows
WHERE proof = ?1

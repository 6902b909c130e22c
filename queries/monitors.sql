-- The brr, monitor and unmonitor forms of run ?1.
SELECT after_proof, action, rule, criteria
FROM monitor_rows
WHERE run = ?1
ORDER BY id

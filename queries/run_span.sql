-- The first and last applications and steps of run ?1. Each end stops at the first of the run's
-- steps that it meets.
SELECT coalesce((SELECT first_application FROM step_rows WHERE run = ?1 ORDER BY id LIMIT 1), 1)
         AS first_application,
       coalesce((SELECT last_application FROM step_rows WHERE run = ?1 ORDER BY id DESC LIMIT 1), 0)
         AS last_application,
       coalesce((SELECT id FROM step_rows WHERE run = ?1 ORDER BY id LIMIT 1), 1) AS first_step,
       coalesce((SELECT id FROM step_rows WHERE run = ?1 ORDER BY id DESC LIMIT 1), 0) AS last_step

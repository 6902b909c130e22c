-- The first and last applications of run ?1. Each end stops at the first of its steps that it meets.
SELECT coalesce((SELECT first_application FROM step_rows WHERE run = ?1 ORDER BY id LIMIT 1), 1),
       coalesce((SELECT last_application FROM step_rows WHERE run = ?1 ORDER BY id DESC LIMIT 1), 0)

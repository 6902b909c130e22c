-- The first and last steps of run ?1.
SELECT coalesce((SELECT id FROM step_rows WHERE run = ?1 ORDER BY id LIMIT 1), 1),
       coalesce((SELECT id FROM step_rows WHERE run = ?1 ORDER BY id DESC LIMIT 1), 0)

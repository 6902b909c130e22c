-- The runs that are neither the latest nor the latest that certified its book.
SELECT id FROM run_rows
WHERE id < (SELECT max(id) FROM run_rows)
  AND id IS NOT (SELECT max(run) FROM verdict_rows WHERE is_certified)

-- Every run but the latest that certified its book.
SELECT id FROM run_rows WHERE id IS NOT (SELECT max(run) FROM verdict_rows WHERE is_certified)

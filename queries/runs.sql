-- Every run. One that ended before its engine gave a version has the engine's name for one.
SELECT id, file, coalesce(version, engine) AS version, status, message, collect
FROM runs
ORDER BY id

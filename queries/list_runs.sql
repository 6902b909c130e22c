-- Every run, or only :run, with how much it holds.
SELECT id, file, engine, status, started, seconds,
       (SELECT count(*) FROM proofs WHERE run = r.id AND status = 'proved') AS proved,
       (SELECT count(*) FROM proofs WHERE run = r.id AND status IN ('failed', 'aborted')) AS failed,
       (SELECT coalesce(sum(applications), 0) FROM steps WHERE run = r.id) AS applications,
       message
FROM runs r
WHERE id = coalesce(:run, id)
ORDER BY id

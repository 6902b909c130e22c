-- The verdict on the latest run, if it has one.
SELECT v.is_certified, r.started, r.seconds, v.proofs, v.frames, v.theorem, v.culprit, v.cause,
       coalesce(r.message,
                (SELECT message FROM event_rows
                 WHERE run = r.id AND status <> 'ok' AND NOT v.is_certified
                 ORDER BY id DESC LIMIT 1)) AS complaint
FROM verdict_rows v JOIN runs r ON r.id = v.run
WHERE v.run = (SELECT max(id) FROM run_rows)

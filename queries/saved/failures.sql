-- The commonest ways in which rules failed.
SELECT rune, reason_kind, failed_hyp, count(*) AS times, min(id) AS example
FROM applications WHERE run = :run AND outcome = 'failed'
GROUP BY rule, reason_kind, failed_hyp ORDER BY times DESC, rune LIMIT 25

-- The rules tried most often.
SELECT rune, count(*) AS tries, sum(outcome = 'applied') AS applied
FROM applications WHERE run = :run
GROUP BY rule ORDER BY tries DESC, rune LIMIT 25

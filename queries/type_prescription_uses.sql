-- How often the hypotheses of each type-prescription rule were tried in proof ?1, and relieved.
SELECT u.rune, sum(u.count) AS tries, sum(CASE u.outcome WHEN 0 THEN u.count ELSE 0 END) AS applied
FROM step_rows s JOIN use_rows u ON u.step = s.id
WHERE s.proof = ?1 AND u.kind = 0 AND u.rune IS NOT NULL
GROUP BY u.rune

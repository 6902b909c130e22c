-- How often each hypothesis of each rune failed, in applications ?1 to ?2 and the uses of steps ?3 to ?4.
SELECT rule.rune, reason.hyp, failed.count
FROM (SELECT rule, reason, count(*) AS count
      FROM application_rows
      WHERE id BETWEEN ?1 AND ?2 AND reason IS NOT NULL
      GROUP BY rule, reason) failed
JOIN rule_rows rule ON rule.id = failed.rule
JOIN reasons reason ON reason.id = failed.reason
WHERE reason.hyp IS NOT NULL
UNION ALL
SELECT rune, hyp, sum(count) AS count
FROM use_rows
WHERE step BETWEEN ?3 AND ?4 AND rune IS NOT NULL AND hyp IS NOT NULL
GROUP BY rune, hyp

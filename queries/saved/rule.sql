-- NAME: every application of the rule.
SELECT id, goal, target, outcome, coalesce(result, reason) AS result_or_reason
FROM applications
WHERE rule IN (SELECT id FROM rules WHERE instr(replace(rune, ')', ' '), ' ' || upper(?1) || ' '))
  AND run = :run
ORDER BY id

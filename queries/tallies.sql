-- As much of the applications from ?1 to ?2 as counting needs.
SELECT id, subsidiaries, rule, outcome
FROM application_rows
WHERE id BETWEEN ?1 AND ?2
ORDER BY id

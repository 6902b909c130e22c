-- TERM: the applications whose results have the term and whose targets do not.
SELECT id, rune, target, result, backchaining
FROM applications
WHERE term_contains(result_id, ?1) AND NOT term_contains(target_id, ?1) AND run = :run
ORDER BY id

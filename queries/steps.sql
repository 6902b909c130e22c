-- Steps, before a condition.
SELECT id, run, proof, goal, processor, clause, runes, hints, theory, hint_settings,
       first_application, last_application
FROM step_rows

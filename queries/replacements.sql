-- Replacements, before a condition.
SELECT step, inside, after, kind, rune, target, result, assumption
FROM move_rows

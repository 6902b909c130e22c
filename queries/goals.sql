-- Goals, before a condition.
SELECT id, parent_id, name, processor, checkpoint, key, clause
FROM goal_rows

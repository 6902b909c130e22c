-- ID: an application and everything under it.
SELECT a.id, a.parent_id, a.depth, a.rune, a.target, a.outcome
FROM applications top JOIN applications a ON a.id BETWEEN top.id AND top.last_id
WHERE top.id = ?1
ORDER BY a.id

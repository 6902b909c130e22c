-- PROOF-ID: the proof's goals, indented under their parents.
WITH RECURSIVE tree (id, depth) AS (
  SELECT id, 0 FROM goals WHERE proof = ?1 AND parent_id IS NULL
  UNION ALL
  SELECT g.id, t.depth + 1 FROM tree t JOIN goals g ON g.proof = ?1 AND g.parent_id = t.id
  ORDER BY 2 DESC, 1
)
SELECT g.id, substr(printf('%*s', t.depth, '') , 1, 40) || g.name AS goal, g.processor, g.checkpoint
FROM tree t CROSS JOIN goals g ON g.id = t.id

-- A frame and those above it, up to the enclosing application, outermost first.
WITH RECURSIVE stack AS (
  SELECT * FROM frame_rows WHERE id = ?
  UNION ALL
  SELECT f.* FROM stack s JOIN frame_rows f ON f.id = s.parent_id AND f.id < s.id
)
SELECT kind, position, objective, term, alist, geneqv, rule FROM stack ORDER BY id

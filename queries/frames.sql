-- Frame ?1 and those above it, up to the enclosing application, outermost first.
WITH RECURSIVE stack AS (
  SELECT id, parent_id, kind, position, objective, term, alist, geneqv, rule
  FROM frame_rows WHERE id = ?1
  UNION ALL
  SELECT f.id, f.parent_id, f.kind, f.position, f.objective, f.term, f.alist, f.geneqv, f.rule
  FROM stack s JOIN frame_rows f ON f.id = s.parent_id AND f.id < s.id
)
SELECT kind, position, objective, term, alist, geneqv, rule FROM stack ORDER BY id

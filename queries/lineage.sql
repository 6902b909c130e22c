-- A condition for applications.sql: application ?1 and those around it, outermost first.
-- Ids only fall, so even a damaged file ends.
WHERE id IN (
  WITH RECURSIVE lineage (id) AS (
    SELECT ?1
    UNION ALL
    SELECT a.parent_id FROM lineage l JOIN application_rows a ON a.id = l.id AND a.parent_id < a.id
  )
  SELECT id FROM lineage
)
ORDER BY id

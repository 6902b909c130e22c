-- An application and those around it, outermost first. Ids only fall, so even a damaged file ends.
WITH RECURSIVE lineage AS (
  SELECT * FROM application_rows WHERE id = ?
  UNION ALL
  SELECT a.* FROM lineage l JOIN application_rows a ON a.id = l.parent_id AND a.id < l.id
)
SELECT * FROM lineage ORDER BY id

-- The runes that have uses in steps ?1 to ?2. Each has many, so this leaps from one to the next.
WITH RECURSIVE used (rune) AS (
  SELECT min(rune) FROM use_rows
  UNION ALL
  SELECT (SELECT min(rune) FROM use_rows WHERE rune > used.rune) FROM used WHERE rune NOT NULL
)
SELECT rune
FROM used
WHERE EXISTS (SELECT 1 FROM use_rows u WHERE u.rune = used.rune AND u.step BETWEEN ?1 AND ?2)

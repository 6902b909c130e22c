-- The runes that had a useful try in proof ?1.
SELECT rune
FROM cost_rows
WHERE proof = ?1 AND useful > 0
ORDER BY id

-- What each rune cost in each proof of run ?1, and between them.
SELECT proof, rune, tries, useful, frames, own
FROM cost_rows
WHERE run = ?1
ORDER BY id

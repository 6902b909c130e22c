-- Run ?1's declarations in order, but no change of package from its form ?2 on.
SELECT kind, entries FROM declarations
WHERE run = ?1 AND NOT (kind = 'in-package' AND coalesce(event >= ?2, 0))
ORDER BY id

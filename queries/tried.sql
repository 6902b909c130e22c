-- In format 1, the targets of steps ?2 to ?3 whose function symbols had one of the rules in the JSON array ?1.
WITH wanted AS MATERIALIZED (
  SELECT id, rule, enabled FROM rule_sets WHERE rule IN (SELECT value FROM json_each(?1))
)
SELECT t.step, t.inside, t.after, w.rule, w.enabled, t.target, t.frame, t.geneqv,
       NULL AS type_alist, NULL AS ancestors, NULL AS criteria
FROM tried_rows t CROSS JOIN wanted w ON w.id = t.rule_set
WHERE t.step BETWEEN ?2 AND ?3
ORDER BY t.id

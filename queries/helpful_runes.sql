-- The runes that steps ?1 to ?2 applied with no application: in a use, an expansion or preprocessing.
SELECT rune FROM use_rows WHERE step BETWEEN ?1 AND ?2 AND rune IS NOT NULL AND outcome = 0
UNION
SELECT rune FROM move_rows WHERE step BETWEEN ?1 AND ?2 AND kind IN ('preprocess', 'expansion') AND rune IS NOT NULL

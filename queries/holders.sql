-- The hashes of up to ?2 indexed terms in which the term with hash ?1 occurs, itself among them.
WITH RECURSIVE holders (hash) AS (
  SELECT ?1
  UNION
  SELECT parent FROM holders JOIN edges ON child = hash
  LIMIT ?2
)
SELECT hash FROM holders

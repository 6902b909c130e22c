-- A few nodes of each run in the table `doomed`: at least one, if the run has any.
WITH some (node) AS (
  SELECT min(entries) FROM declarations WHERE run IN doomed GROUP BY run
  UNION SELECT min(rule) FROM monitor_rows WHERE run IN doomed GROUP BY run
  UNION SELECT min(conjecture) FROM proof_rows WHERE run IN doomed GROUP BY run
  UNION SELECT min(rune) FROM rule_rows WHERE run IN doomed GROUP BY run
  UNION SELECT min(names) FROM world_rows WHERE run IN doomed GROUP BY run
  UNION SELECT min(symbol) FROM function_rows WHERE run IN doomed GROUP BY run
  UNION SELECT min(rune) FROM cost_rows WHERE run IN doomed GROUP BY run
)
SELECT node FROM some WHERE node IS NOT NULL

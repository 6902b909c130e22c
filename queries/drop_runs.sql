-- Removes the rows of the runs in the table `doomed`. Each goes before those that it is found by.
CREATE TEMP TABLE doomed_steps (id INTEGER PRIMARY KEY);
INSERT INTO doomed_steps (id) SELECT id FROM step_rows WHERE run IN doomed;

DELETE FROM products
WHERE (SELECT step FROM application_rows WHERE id = application) IN doomed_steps;
DELETE FROM application_rows WHERE step IN doomed_steps;
DELETE FROM reasons WHERE id NOT IN (SELECT reason FROM application_rows WHERE reason IS NOT NULL);
DELETE FROM move_rows WHERE step IN doomed_steps;
DELETE FROM tried_rows WHERE step IN doomed_steps;
DELETE FROM near_miss_rows WHERE step IN doomed_steps;
DELETE FROM use_rows WHERE step IN doomed_steps;
DELETE FROM step_rows WHERE run IN doomed;
DROP TABLE doomed_steps;

DELETE FROM goal_rows WHERE proof IN (SELECT id FROM proof_rows WHERE run IN doomed);
DELETE FROM brr_data_proofs WHERE proof IN (SELECT id FROM proof_rows WHERE run IN doomed);
DELETE FROM cost_rows WHERE run IN doomed;
DELETE FROM proof_rows WHERE run IN doomed;

DELETE FROM listing_rows WHERE function IN (SELECT id FROM function_rows WHERE run IN doomed);
DELETE FROM function_rows WHERE run IN doomed;
DELETE FROM batch_rows WHERE rule IN (SELECT id FROM rule_rows WHERE run IN doomed);
DELETE FROM rule_sets WHERE rule IN (SELECT id FROM rule_rows WHERE run IN doomed);
DELETE FROM rule_rows WHERE run IN doomed;
DELETE FROM theory_rows WHERE run IN doomed;
DELETE FROM world_rows WHERE run IN doomed;

DELETE FROM monitor_rows WHERE run IN doomed;
DELETE FROM declarations WHERE run IN doomed;
DELETE FROM output_rows WHERE run IN doomed;
DELETE FROM event_rows WHERE run IN doomed;
DELETE FROM verdict_rows WHERE run IN doomed;

INSERT OR IGNORE INTO last_dropped_run (id) SELECT id FROM run_rows WHERE id IN doomed;
DELETE FROM last_dropped_run WHERE id < (SELECT max(id) FROM last_dropped_run);
DELETE FROM run_rows WHERE id IN doomed;

-- The second format. A reader makes these same objects in memory for a file that lacks them, so each
-- is named with its schema.

-- The proofs inside with-brr-data forms. `form` tells the forms of a run apart. This takes the place
-- of event_rows.marked, since one top-level form may hold many.
CREATE TABLE main.brr_data_proofs (
  proof INTEGER PRIMARY KEY REFERENCES proof_rows,
  form INTEGER NOT NULL
);
INSERT INTO main.brr_data_proofs (proof, form)
SELECT p.id, e.id FROM proof_rows p JOIN event_rows e ON e.id = p.event WHERE e.marked;

-- The world, as a log. After a row, it has the first `kept` of the names that it had, and then those
-- of `names`, which src/store/world.rs describes.
CREATE TABLE main.world_rows (
  id INTEGER PRIMARY KEY,
  run INTEGER NOT NULL REFERENCES run_rows,
  kept INTEGER NOT NULL,
  names INTEGER -- node
);

-- Theories, as a log. `changes` lists the first nume of each range that a row enables or disables,
-- and the first after it. Before a run's first row, all are enabled.
CREATE TABLE main.theory_rows (
  id INTEGER PRIMARY KEY,
  run INTEGER NOT NULL REFERENCES run_rows,
  changes INTEGER -- node
);

-- The function symbols that came up in a run.
CREATE TABLE main.function_rows (
  id INTEGER PRIMARY KEY,
  run INTEGER NOT NULL REFERENCES run_rows,
  symbol INTEGER NOT NULL -- node
);

-- Their lists of rules, as a log. From `proof` on, a list has `rule` at `position` from its oldest,
-- and none newer. With no rule, it ends before there. A list is up to date in each proof in which its
-- function comes up. This takes the place of rule_sets, which grew with the world.
CREATE TABLE main.listing_rows (
  id INTEGER PRIMARY KEY,
  function INTEGER NOT NULL REFERENCES function_rows,
  proof INTEGER NOT NULL,
  list INTEGER NOT NULL, -- a RuleList
  position INTEGER NOT NULL,
  rule INTEGER REFERENCES rule_rows,
  nume INTEGER,
  once INTEGER NOT NULL -- it tries only one match for its free variables
);
CREATE INDEX main.listings_by_function ON listing_rows (function);

-- Uses of rules that are no applications. Those of a step that are alike share a row, which is placed
-- among the applications where the first of them ended.
CREATE TABLE main.use_rows (
  id INTEGER PRIMARY KEY,
  step INTEGER NOT NULL REFERENCES step_rows,
  inside INTEGER REFERENCES application_rows,
  after INTEGER NOT NULL,
  kind INTEGER NOT NULL,    -- a UseKind
  rune INTEGER REFERENCES texts,
  outcome INTEGER NOT NULL, -- 0 applied, 1 failed, 2 dropped
  count INTEGER NOT NULL,
  target INTEGER,           -- node
  hyp INTEGER,
  needed INTEGER REFERENCES texts,
  result INTEGER            -- node
);
CREATE INDEX main.uses_by_step ON use_rows (step);
CREATE INDEX main.uses_by_rune ON use_rows (rune, step);

-- An index of a long proof's applications by rule, which is whole once the proof has `batched` set.
-- A row stands for `count` of them that are alike, as src/store/batches.rs describes.
CREATE TABLE main.batch_rows (
  application INTEGER PRIMARY KEY REFERENCES application_rows, -- the first
  rule INTEGER NOT NULL REFERENCES rule_rows,
  count INTEGER NOT NULL,
  targets BLOB NOT NULL -- a set of nodes: see src/store/codec.rs
);
CREATE INDEX main.batches_by_rule ON batch_rows (rule);

-- The tries of each rune in a proof, or between two.
CREATE TABLE main.cost_rows (
  id INTEGER PRIMARY KEY,
  run INTEGER NOT NULL REFERENCES run_rows,
  proof INTEGER REFERENCES proof_rows,
  rune INTEGER NOT NULL REFERENCES texts,
  tries INTEGER NOT NULL,
  useful INTEGER NOT NULL,
  frames INTEGER NOT NULL,
  own INTEGER NOT NULL
);

-- The highest id that a dropped run had, if there has been one.
CREATE TABLE main.last_dropped_run (id INTEGER PRIMARY KEY);

-- How each certification ended. It is written last, and is all that `prover books` reads.
CREATE TABLE main.verdict_rows (
  run INTEGER PRIMARY KEY REFERENCES run_rows,
  is_certified INTEGER NOT NULL,
  proofs INTEGER NOT NULL,
  frames INTEGER NOT NULL,
  theorem TEXT, -- whose proof failed
  culprit TEXT, -- the rune that is the likely cause
  cause TEXT    -- a Cause
);

-- These columns are null in the rows of format 1. Each is added on a line of its own.
ALTER TABLE main.proof_rows ADD COLUMN world INTEGER REFERENCES world_rows;
ALTER TABLE main.proof_rows ADD COLUMN batched INTEGER;
ALTER TABLE main.step_rows ADD COLUMN theory INTEGER REFERENCES theory_rows;
-- The node of the hints with their values, which src/store/hints.rs describes.
ALTER TABLE main.step_rows ADD COLUMN hint_settings INTEGER REFERENCES texts;
-- Where this is set, rule_set is 0.
ALTER TABLE main.tried_rows ADD COLUMN function INTEGER REFERENCES function_rows;
-- The node of the bindings that were tried for free variables: see src/store/bindings.rs.
ALTER TABLE main.reasons ADD COLUMN bindings INTEGER;
-- The node of the backchain limits that were reached: see AncestorLimit in src/trace/failure.rs.
ALTER TABLE main.reasons ADD COLUMN limits INTEGER;
-- Nodes, of objects as the hooks send them.
ALTER TABLE main.application_rows ADD COLUMN pot_list INTEGER;
ALTER TABLE main.application_rows ADD COLUMN initial_ttree INTEGER;
ALTER TABLE main.application_rows ADD COLUMN final_ttree INTEGER;

CREATE VIEW main.uses AS
SELECT u.id, s.run, s.proof, s.goal, u.step, u.inside AS application,
       CASE u.kind WHEN 0 THEN 'type-prescription' WHEN 1 THEN 'compound-recognizer'
                   WHEN 2 THEN 'forward-chaining' WHEN 3 THEN 'meta' WHEN 4 THEN 'induction'
                   WHEN 5 THEN 'evaluation' WHEN 6 THEN 'forced' WHEN 7 THEN 'case-split'
                   ELSE 'lambda' END AS kind,
       (SELECT text FROM texts WHERE node = u.rune) AS rune,
       CASE u.outcome WHEN 0 THEN 'applied' WHEN 1 THEN 'failed' ELSE 'dropped' END AS outcome,
       u.count,
       (SELECT text FROM texts WHERE node = u.target AND u.kind <> 8) AS target,
       u.hyp AS failed_hyp,
       (SELECT text FROM texts WHERE node = u.needed) AS needed,
       (SELECT text FROM texts WHERE node = u.result AND u.kind <> 8) AS result,
       u.target AS target_id, u.result AS result_id
FROM use_rows u JOIN step_rows s ON s.id = u.step;

CREATE VIEW main.expansions AS
SELECT m.id, s.run, s.proof, s.goal, m.inside AS application, m.kind,
       (SELECT text FROM texts WHERE node = m.rune) AS rune,
       (SELECT text FROM texts WHERE node = m.target) AS target,
       (SELECT text FROM texts WHERE node = m.result) AS result,
       m.target AS target_id, m.result AS result_id
FROM move_rows m JOIN step_rows s ON s.id = m.step
WHERE m.kind IN ('expansion', 'meta');

CREATE VIEW main.costs AS
SELECT c.run, c.proof, (SELECT text FROM texts WHERE node = c.rune) AS rune,
       c.tries, c.useful, c.frames, c.own
FROM cost_rows c;

CREATE VIEW main.hints AS
SELECT s.id AS step, s.run, s.proof, s.goal, s.theory,
       (SELECT text FROM texts WHERE node = s.hint_settings) AS hints
FROM step_rows s
WHERE s.theory IS NOT NULL;

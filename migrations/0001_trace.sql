-- The first format. The views at the end are the public interface; the tables under them keep each
-- term, frame, rule and reason once, so that an application is a short row of integers.

CREATE TABLE run_rows (
  id INTEGER PRIMARY KEY,
  file TEXT NOT NULL,
  engine TEXT NOT NULL,
  version TEXT,
  collect TEXT NOT NULL,
  status TEXT NOT NULL,
  message TEXT,
  started REAL NOT NULL,  -- Unix time
  heartbeat REAL NOT NULL -- of the last commit
);

CREATE TABLE event_rows (
  id INTEGER PRIMARY KEY,
  run INTEGER NOT NULL REFERENCES run_rows,
  line INTEGER,
  name TEXT NOT NULL,
  status TEXT NOT NULL,
  message TEXT,
  marked INTEGER NOT NULL -- a with-brr-data form
);

CREATE TABLE output_rows (
  id INTEGER PRIMARY KEY,
  run INTEGER NOT NULL REFERENCES run_rows,
  event INTEGER REFERENCES event_rows,
  text TEXT NOT NULL
);

-- Terms, objects, substitutions, type-alists and ancestors are nodes of one graph. A page holds the
-- nodes numbered from `first`; docs/schema.md gives the bytes. A column marked `node` names one.
CREATE TABLE node_pages (first INTEGER PRIMARY KEY, nodes BLOB NOT NULL);

-- One line of text, cut at 2,000 bytes, for each node that a view shows.
CREATE TABLE texts (node INTEGER PRIMARY KEY, text TEXT NOT NULL);

-- What reading and printing terms needs: `entries` is the node of an association list.
CREATE TABLE declarations (
  id INTEGER PRIMARY KEY,
  run INTEGER NOT NULL REFERENCES run_rows,
  event INTEGER REFERENCES event_rows,
  kind TEXT NOT NULL,
  entries INTEGER NOT NULL
);

-- The file's brr, monitor and unmonitor forms. Each holds for the proofs after `after_proof`.
CREATE TABLE monitor_rows (
  id INTEGER PRIMARY KEY,
  run INTEGER NOT NULL REFERENCES run_rows,
  after_proof INTEGER NOT NULL,
  action TEXT NOT NULL,
  rule INTEGER NOT NULL,    -- node
  criteria INTEGER NOT NULL -- node
);

CREATE TABLE proof_rows (
  id INTEGER PRIMARY KEY,
  run INTEGER NOT NULL REFERENCES run_rows,
  event INTEGER REFERENCES event_rows,
  name TEXT NOT NULL,
  status TEXT NOT NULL,
  conjecture INTEGER NOT NULL REFERENCES texts,
  first_application INTEGER NOT NULL,
  last_application INTEGER NOT NULL
);

CREATE TABLE goal_rows (
  id INTEGER PRIMARY KEY,
  proof INTEGER NOT NULL REFERENCES proof_rows,
  parent_id INTEGER REFERENCES goal_rows,
  name TEXT NOT NULL,
  processor TEXT,
  checkpoint INTEGER NOT NULL,
  key INTEGER NOT NULL,
  clause INTEGER NOT NULL REFERENCES texts
);
CREATE INDEX goals_by_proof ON goal_rows (proof);

-- One processor's turn at one goal, or rewriting outside any goal. Applications share its context.
CREATE TABLE step_rows (
  id INTEGER PRIMARY KEY,
  run INTEGER NOT NULL REFERENCES run_rows,
  event INTEGER REFERENCES event_rows,
  proof INTEGER REFERENCES proof_rows,
  goal INTEGER REFERENCES goal_rows,
  processor TEXT,
  clause INTEGER, -- node
  runes INTEGER REFERENCES texts, -- null unless the processor changed the goal
  hints INTEGER,  -- node
  first_application INTEGER NOT NULL,
  last_application INTEGER NOT NULL
);
CREATE INDEX steps_by_proof ON step_rows (proof);
CREATE INDEX steps_by_goal ON step_rows (goal);

CREATE TABLE rule_rows (
  id INTEGER PRIMARY KEY,
  run INTEGER NOT NULL REFERENCES run_rows,
  rune INTEGER NOT NULL REFERENCES texts,
  class TEXT NOT NULL,
  equiv INTEGER NOT NULL REFERENCES texts,
  hyps INTEGER NOT NULL REFERENCES texts,
  lhs INTEGER NOT NULL REFERENCES texts,
  rhs INTEGER NOT NULL REFERENCES texts
);

-- `<term>` in the wording stands for the application's reason_term.
CREATE TABLE reasons (id INTEGER PRIMARY KEY, kind TEXT NOT NULL, hyp INTEGER, wording TEXT NOT NULL);

-- The frames between an application and the one around it, so that repeated work shares them. The
-- outermost has no parent. An application's own frame is its row.
CREATE TABLE frame_rows (
  id INTEGER PRIMARY KEY,
  parent_id INTEGER REFERENCES frame_rows,
  kind INTEGER NOT NULL,
  position INTEGER NOT NULL,
  objective INTEGER NOT NULL,
  term INTEGER NOT NULL, -- node
  alist INTEGER,         -- node
  geneqv INTEGER,        -- node
  rule INTEGER REFERENCES rule_rows
);

-- Ids are in brkpt1 order, so the `subsidiaries` rows after one are those under it. An open
-- application is `aborted` until it ends, so that the file is true whenever the recorder dies.
CREATE TABLE application_rows (
  id INTEGER PRIMARY KEY,
  parent_id INTEGER REFERENCES application_rows,
  subsidiaries INTEGER NOT NULL,
  step INTEGER NOT NULL REFERENCES step_rows,
  depth INTEGER NOT NULL,
  rule INTEGER NOT NULL REFERENCES rule_rows,
  outcome INTEGER NOT NULL, -- 0 applied, 1 failed, 2 aborted
  reason INTEGER REFERENCES reasons,
  ancestors INTEGER, -- node; null outside backchaining
  target INTEGER NOT NULL REFERENCES texts,
  result INTEGER,    -- node; a rejected right-hand side too
  reason_term INTEGER REFERENCES texts,
  frame INTEGER REFERENCES frame_rows,
  subst INTEGER,       -- node
  final_subst INTEGER, -- node, if it differs
  type_alist INTEGER,  -- node
  geneqv INTEGER       -- node
);
CREATE INDEX applications_by_parent ON application_rows (parent_id);

-- The index for queries. `products` has the top-level successes, and `edges` leads from each subterm
-- of their results to the terms that have it as an argument. Terms are named by content hash.
CREATE TABLE products (
  application INTEGER PRIMARY KEY REFERENCES application_rows,
  hash INTEGER NOT NULL,
  target INTEGER NOT NULL, -- node
  result INTEGER NOT NULL  -- node
);
CREATE INDEX products_by_hash ON products (hash);
CREATE TABLE edges (child INTEGER NOT NULL, parent INTEGER NOT NULL, PRIMARY KEY (child, parent)) WITHOUT ROWID;

-- The next three tables place a row among the applications: inside the open one, and after the last
-- to have begun.

-- Changes that do not pass through brkpt1: preprocessing, assumed equalities and :expand hints.
CREATE TABLE move_rows (
  id INTEGER PRIMARY KEY,
  parent_id INTEGER REFERENCES move_rows,
  step INTEGER NOT NULL REFERENCES step_rows,
  inside INTEGER REFERENCES application_rows,
  after INTEGER NOT NULL,
  kind TEXT NOT NULL,
  rune INTEGER REFERENCES texts,
  target INTEGER NOT NULL REFERENCES texts,
  result INTEGER REFERENCES texts,
  assumption INTEGER REFERENCES texts
);
CREATE INDEX moves_by_step ON move_rows (step);

-- Each proof's distinct targets, with the rules that their function symbols had.
CREATE TABLE tried_rows (
  id INTEGER PRIMARY KEY,
  step INTEGER NOT NULL REFERENCES step_rows,
  inside INTEGER REFERENCES application_rows,
  after INTEGER NOT NULL,
  rule_set INTEGER NOT NULL,
  target INTEGER NOT NULL, -- node
  frame INTEGER REFERENCES frame_rows,
  geneqv INTEGER           -- node
);
CREATE TABLE rule_sets (
  id INTEGER NOT NULL,
  rule INTEGER NOT NULL REFERENCES rule_rows,
  enabled INTEGER NOT NULL,
  PRIMARY KEY (id, rule)
) WITHOUT ROWID;

CREATE TABLE near_miss_rows (
  id INTEGER PRIMARY KEY,
  step INTEGER NOT NULL REFERENCES step_rows,
  inside INTEGER REFERENCES application_rows,
  after INTEGER NOT NULL,
  rule INTEGER NOT NULL REFERENCES rule_rows,
  target INTEGER NOT NULL REFERENCES texts,
  frame INTEGER REFERENCES frame_rows,
  geneqv INTEGER,     -- node
  type_alist INTEGER, -- node
  ancestors INTEGER,  -- node
  criteria TEXT NOT NULL
);

-- A recorder commits several times a second, so a silent one is dead.
CREATE VIEW runs AS
SELECT id, file, engine,
       CASE WHEN status = 'running' AND (julianday('now') - 2440587.5) * 86400 - heartbeat > 5
            THEN 'interrupted' ELSE status END AS status,
       version, collect, datetime(started, 'unixepoch') AS started,
       round(heartbeat - started, 2) AS seconds, message
FROM run_rows;

CREATE VIEW events AS SELECT id, run, line, name, status, message FROM event_rows;

CREATE VIEW output AS SELECT id, run, event, text FROM output_rows;

CREATE VIEW proofs AS
SELECT p.id, p.run, p.event, p.name, p.status,
       p.last_application - p.first_application + 1 AS applications,
       (SELECT text FROM texts WHERE node = p.conjecture) AS conjecture
FROM proof_rows p;

CREATE VIEW goals AS
SELECT g.id, g.proof, g.parent_id, g.name, g.processor, g.checkpoint, g.key AS key_checkpoint,
       (SELECT text FROM texts WHERE node = g.clause) AS clause, g.clause AS clause_id
FROM goal_rows g;

CREATE VIEW steps AS
SELECT s.id, s.run, s.proof, s.goal, s.processor, s.runes IS NOT NULL AS changed,
       (SELECT text FROM texts WHERE node = s.runes) AS runes,
       s.last_application - s.first_application + 1 AS applications
FROM step_rows s;

CREATE VIEW rules AS
SELECT r.id, r.run, (SELECT text FROM texts WHERE node = r.rune) AS rune, r.class,
       (SELECT text FROM texts WHERE node = r.equiv) AS equiv,
       (SELECT text FROM texts WHERE node = r.hyps) AS hyps,
       (SELECT text FROM texts WHERE node = r.lhs) AS lhs,
       (SELECT text FROM texts WHERE node = r.rhs) AS rhs
FROM rule_rows r;

-- The range lets a condition on a run, proof or goal skip the other applications.
CREATE VIEW applications AS
SELECT a.id, a.parent_id, s.run, s.proof, s.goal, a.depth,
       (SELECT text FROM rule_rows r JOIN texts ON node = r.rune WHERE r.id = a.rule) AS rune,
       (SELECT text FROM texts WHERE node = a.target) AS target,
       CASE a.outcome WHEN 0 THEN (SELECT text FROM texts WHERE node = a.result) END AS result,
       CASE a.outcome WHEN 0 THEN 'applied' WHEN 1 THEN 'failed' ELSE 'aborted' END AS outcome,
       (SELECT replace(wording, '<term>', coalesce((SELECT text FROM texts WHERE node = a.reason_term), ''))
        FROM reasons WHERE id = a.reason) AS reason,
       a.ancestors IS NOT NULL AS backchaining,
       (SELECT kind FROM reasons WHERE id = a.reason) AS reason_kind,
       (SELECT hyp FROM reasons WHERE id = a.reason) AS failed_hyp,
       a.id + a.subsidiaries AS last_id, a.rule, a.step,
       a.target AS target_id, CASE a.outcome WHEN 0 THEN a.result END AS result_id
FROM application_rows a
JOIN step_rows s ON s.id = a.step AND a.id BETWEEN s.first_application AND s.last_application;

CREATE VIEW preprocessing AS
SELECT m.id, m.parent_id, s.run, s.proof, s.goal,
       (SELECT text FROM texts WHERE node = m.rune) AS rune,
       (SELECT text FROM texts WHERE node = m.target) AS target,
       (SELECT text FROM texts WHERE node = m.result) AS result,
       m.target AS target_id, m.result AS result_id
FROM move_rows m JOIN step_rows s ON s.id = m.step
WHERE m.kind = 'preprocess';

CREATE VIEW equalities AS
SELECT m.id, s.run, s.proof, s.goal, m.inside AS application,
       (SELECT text FROM texts WHERE node = m.assumption) AS assumption,
       (SELECT text FROM texts WHERE node = m.target) AS target,
       (SELECT text FROM texts WHERE node = m.result) AS result
FROM move_rows m JOIN step_rows s ON s.id = m.step
WHERE m.kind = 'equality';

CREATE VIEW near_misses AS
SELECT n.id, s.run, s.proof, s.goal, n.inside AS application,
       (SELECT text FROM rule_rows r JOIN texts ON node = r.rune WHERE r.id = n.rule) AS rune,
       (SELECT text FROM texts WHERE node = n.target) AS target, n.criteria, n.target AS target_id
FROM near_miss_rows n JOIN step_rows s ON s.id = n.step;

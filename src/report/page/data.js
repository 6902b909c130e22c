// The tables that ../html/ wrote, and indices into them. Their fields are explained there.

/**
 * @typedef {number} Text A place in the table of texts.
 * @typedef {number} List A place in the table of lists.
 * @typedef {{start: number, end: number, kind: "application" | "goal" | "rule", id: number}} Link
 * @typedef {{text: Text, links: Link[]}} Answer
 * @typedef {[start: number, end: number, term: number | null, isNew: number]} Mark
 * @typedef {{id: number, file: string, engine: string, scope: string[]}} Run
 * @typedef {{id: number, run: number, name: Text, line: number | null, status: string,
 *   applications: number, goals: number}} Proof
 * @typedef {{id: number, proof: number, parent: number | null, name: string,
 *   processor: string | null, checkpoint: boolean, applications: number}} Goal
 * @typedef {{processor: string | null, runes: List, hints: Text | null}} Step
 * @typedef {{goal: number, text: Text, marks: Mark[], gone: Text[], steps: Step[]}} Formula
 * @typedef {{goal: number, term: number, answer: Answer}} Origin
 * @typedef {{likely: boolean, term: number | null, application: number | null,
 *   answer: Answer}} Suspect
 * @typedef {{proof: number, goals: number[], ending: Answer | null, verdict: Answer | null,
 *   suspects: Suspect[]}} Failure
 * @typedef {{proof: number, term: number, answer: Answer}} TermWhy
 * @typedef {{id: number, parent: number | null, goal: number | null, rule: number,
 *   outcome: "applied" | "failed" | "aborted", subsidiaries: number, target: Text, term: number,
 *   result: Text | null, reason: Text | null}} Application
 * @typedef {{application: number, hyp: number | null, needed: Text | null, substitution: List,
 *   assumptions: List, polynomials: List, ancestors: List, frames: List,
 *   geneqv: Text | null}} Details
 * @typedef {{variable: Text, value: Text}} Binding
 * @typedef {{description: Text, term: Text | null, substitution: List, preserving: Text | null,
 *   geneqv: Text | null}} Frame
 * @typedef {{id: number, run: number, rune: Text, class: string, equiv: Text, hyps: Text[],
 *   lhs: Text, rhs: Text}} Statement
 * @typedef {{run: number, rune: Text, total: number, tries: number, useful: number}} Cost
 * @typedef {{proof: number, tries: number | null}} ProofCost
 * @typedef {{run: number, rune: Text, answer: Answer}} Why
 * @typedef {{id: number, parent: number | null, rune: Text, own: number, total: number}} Bar
 * @typedef {{name: Text, old: number | null, new: number | null,
 *   explanation: Answer | null}} Change
 * @typedef {{proof: number, goal: number | null, deed: Text, application: number | null}} Parting
 * @typedef {{runs: Run, proofs: Proof, goals: Goal, formulas: Formula, origins: Origin,
 *   failures: Failure, applications: Application, details: Details, bindings: Binding,
 *   frames: Frame, statements: Statement, costs: Cost, whys: Why, bars: Bar, changes: Change,
 *   partings: Parting, texts: {text: string}, lists: {items: number[]},
 *   proofCosts: ProofCost, termWhys: TermWhy, omissions: {phrase: string}}} Rows
 */

/** @type {Partial<Record<keyof Rows, {columns: string[], rows: unknown[][]}>>} */
const tables = JSON.parse(document.getElementById("data")?.textContent ?? "");

/**
 * @template {keyof Rows} Name
 * @param {Name} name
 * @returns {Rows[Name][]}
 */
function table(name) {
  const { columns, rows } = tables[name] ?? { columns: [], rows: [] };
  return rows.map((values) => {
    /** @type {Record<string, unknown>} */
    const row = {};
    columns.forEach((column, index) => {
      row[column] = values[index];
    });
    return /** @type {Rows[Name]} */ (row);
  });
}

/** @type {<Row, Key>(rows: Row[], key: (row: Row) => Key) => Map<Key | null, Row>} */
const indexed = (rows, key) => new Map(rows.map((row) => [key(row), row]));

/** @type {<Row extends {id: number}>(rows: Row[]) => Map<number | null, Row>} */
const byId = (rows) => indexed(rows, (row) => row.id);

/** @type {<Row extends {id: number}>(rows: Row[]) => Row[]} */
const inOrder = (rows) => rows.sort((one, other) => one.id - other.id);

export const texts = table("texts").map((row) => row.text);
const lists = table("lists");

/** @type {(index: Text) => string} */
export const text = (index) => texts[index] ?? "";

/** @type {(index: List) => number[]} */
export const list = (index) => lists[index]?.items ?? [];

export const runs = inOrder(table("runs"));
export const omissions = table("omissions").map((row) => row.phrase);
export const proofs = byId(table("proofs"));
export const failures = indexed(table("failures"), (row) => row.proof);
export const termWhys = table("termWhys");
export const changes = table("changes");
export const partings = indexed(table("partings"), (row) => row.proof);

export const goals = byId(inOrder(table("goals")));
export const goalsOf = Map.groupBy(goals.values(), (goal) => goal.proof);
export const subgoals = Map.groupBy(goals.values(), (goal) => goal.parent);
export const formulas = indexed(table("formulas"), (row) => row.goal);
export const originsIn = Map.groupBy(table("origins"), (row) => row.goal);

export const applications = byId(inOrder(table("applications")));
export const subsidiaries = Map.groupBy(applications.values(), (row) => row.parent);
export const outermostIn = Map.groupBy(subsidiaries.get(null) ?? [], (row) => row.goal);
export const details = indexed(table("details"), (row) => row.application);
export const bindings = table("bindings");
export const frames = table("frames");

export const statements = byId(table("statements"));
export const costs = table("costs");
export const proofCosts = table("proofCosts");
export const whys = table("whys");
export const bars = byId(table("bars"));

/** @type {(application: Application) => Text} */
export const runeOf = (application) => statements.get(application.rule)?.rune ?? 0;

/** @type {(id: number | null) => Goal | undefined} */
export const firstGoalOf = (id) => goalsOf.get(id ?? -1)?.[0];

/** @type {(goal: Goal) => boolean} */
export const isKey = (goal) => failures.get(goal.proof)?.goals.includes(goal.id) ?? false;

/**
 * A goal, an application or a bar, with those above it. The outermost comes first.
 * @type {<Row extends {parent: number | null}>(rows: Map<number | null, Row>, row: Row) => Row[]}
 */
export function lineage(rows, row) {
  const path = [row];
  for (let above = rows.get(row.parent); above; above = rows.get(above.parent)) {
    path.push(above);
  }
  return path.reverse();
}

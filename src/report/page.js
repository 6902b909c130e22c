// Builds the page from its JSON. Users' symbols and strings only ever become text nodes.

/**
 * Numbers that stand for text are indices into `texts`.
 * @typedef {[start: number, end: number, origin: number]} Mark
 * @typedef {{id: number, parent: number | null, name: number, processor: string | null,
 *   checkpoint: boolean, key: boolean, formula: number, marks: Mark[] | null}} Goal
 * @typedef {{id: number, name: number, status: string, goals: Goal[]}} Proof
 * @typedef {[id: number, parent: number | null, goal: number | null, outcome: number,
 *   subsidiaries: number, rune: number, target: number, end: number]} Application
 * @typedef {[id: number, parent: number | null, rune: number, total: number]} Flame
 * @typedef {{file: string, engine: string, scope: string, leftOut: string[], texts: string[],
 *   proofs: Proof[], applications: Application[], flames: Flame[]}} Data
 */

const OUTCOMES = ["applied", "failed", "aborted"];
const ROWS_AT_ONCE = 200;
const FLAME_HEIGHT = 19;
const DEEPEST_FLAME = 40;

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");
/** @type {(index: number) => string} */
const text = (index) => data.texts[index] ?? "";

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @type {(chosen: HTMLElement, within: string) => void} */
function choose(chosen, within) {
  byId(within).querySelector(".chosen")?.classList.remove("chosen");
  chosen.classList.add("chosen");
}

/** @type {<T>(into: HTMLElement, items: T[], render: (item: T) => HTMLElement) => void} */
function list(into, items, render) {
  into.append(...items.slice(0, ROWS_AT_ONCE).map(render));
  const rest = items.slice(ROWS_AT_ONCE);
  if (rest.length > 0) {
    const more = element("div", "row dim", element("button", "", `... ${rest.length} more`));
    more.onclick = () => {
      more.remove();
      list(into, rest, render);
    };
    into.append(more);
  }
}

/**
 * A row whose children are made when it is first opened.
 * @type {<T>(label: (Node | string)[], children: T[], render: (item: T) => HTMLElement,
 *   open?: boolean) => HTMLElement}
 */
function branch(label, children, render, open = false) {
  const toggle = element("button", "toggle", children.length > 0 ? "▸" : "");
  const under = element("div", "children");
  under.hidden = true;
  if (children.length > 0) {
    toggle.onclick = () => {
      if (!under.hasChildNodes()) list(under, children, render);
      under.hidden = !under.hidden;
      toggle.textContent = under.hidden ? "▸" : "▾";
    };
  }
  if (open) toggle.click();
  return element("div", "", element("div", "row", toggle, ...label), under);
}

const subsidiaries = Map.groupBy(data.applications, (row) => row[1]);
const ofGoal = Map.groupBy(subsidiaries.get(null) ?? [], (row) => row[2]);

/** @type {(row: Application) => HTMLElement} */
function applicationRow([id, , , outcome, under, rune, target, end]) {
  const label = [
    element("span", "dim", `${id} `),
    element("span", OUTCOMES[outcome] ?? "", text(rune)),
    ` ${text(target)} `,
    element("span", "dim", `${["→", "failed because", "aborted"][outcome]} ${text(end)}`),
    element("span", "dim", under > 0 ? `  [${under} under it]` : ""),
  ];
  return branch(label, subsidiaries.get(id) ?? [], applicationRow);
}

/** @type {(rows: Application[], note: string) => void} */
function showApplications(rows, note) {
  byId("found").textContent = `${rows.length} ${note}`;
  byId("applications").replaceChildren();
  list(byId("applications"), rows, applicationRow);
}

/** @type {Goal | undefined} */
let current;

function search() {
  const wanted = /** @type {HTMLInputElement} */ (byId("search")).value.trim().toUpperCase();
  if (wanted === "") {
    showApplications(ofGoal.get(current?.id ?? null) ?? [], "outermost in this goal");
    return;
  }
  const matches = data.texts.map((candidate) => candidate.toUpperCase().includes(wanted));
  const found = data.applications.filter((row) => matches[row[5]] || matches[row[6]] || matches[row[7]]);
  showApplications(found, "found");
}

/**
 * Marks come outermost first, so a stack nests them.
 * @type {(formula: string, marks: Mark[]) => void}
 */
function showFormula(formula, marks) {
  byId("formula").replaceChildren();
  const open = [{ node: byId("formula"), end: formula.length }];
  let at = 0;
  /** @type {(position: number) => void} */
  const advance = (position) => {
    for (let top = open.at(-1); top; top = open.at(-1)) {
      const end = Math.min(top.end, position);
      top.node.append(formula.slice(at, end));
      at = end;
      if (top.end > position) break;
      open.pop();
    }
  };
  for (const [start, end, origin] of marks) {
    advance(start);
    const node = element("span", "subterm");
    node.onclick = (event) => {
      event.stopPropagation();
      choose(node, "formula");
      byId("origin").textContent = text(origin);
    };
    open.at(-1)?.node.append(node);
    open.push({ node, end });
  }
  advance(formula.length);
}

/** @type {(goal: Goal) => void} */
function showGoal(goal) {
  current = goal;
  const kind = goal.key ? "A key checkpoint. " : goal.checkpoint ? "A checkpoint. " : "";
  byId("goal-name").textContent = text(goal.name);
  byId("goal-note").textContent = kind + (goal.processor ? `Next: ${goal.processor}.` : "Unfinished.");
  showFormula(text(goal.formula), goal.marks ?? []);
  search();
}

const goals = data.proofs.flatMap((proof) => proof.goals);
const goalsById = new Map(goals.map((goal) => [goal.id, goal]));
const subgoals = Map.groupBy(goals, (goal) => goal.parent);
const first = goals.find((goal) => goal.key) ?? goals.find((goal) => goal.checkpoint) ?? goals[0];
/** The goals that start open: those above the first few key checkpoints. */
const unfolded = new Set();
for (const goal of [first, ...goals.filter((it) => it.key).slice(0, 10)]) {
  let above = goalsById.get(goal?.parent ?? -1);
  for (; above && unfolded.size < 300 && !unfolded.has(above); above = goalsById.get(above.parent ?? -1)) {
    unfolded.add(above);
  }
}

/** @type {(goal: Goal) => HTMLElement} */
function goalRow(goal) {
  const name = element("button", goal.key ? "key" : goal.checkpoint ? "checkpoint" : "", text(goal.name));
  name.classList.toggle("chosen", goal === current);
  name.onclick = () => {
    choose(name, "goals");
    showGoal(goal);
  };
  const processor = element("span", "dim", goal.processor?.replace(/-clause$/, "") ?? "");
  return branch([name, processor], subgoals.get(goal.id) ?? [], goalRow, unfolded.has(goal));
}

/** @type {(proof: Proof) => HTMLElement} */
function proofRow(proof) {
  const label = [`${text(proof.name)} `, element("span", proof.status, proof.status)];
  const roots = proof.goals.filter((goal) => goal.parent === null);
  return branch(label, roots, goalRow, first !== undefined && proof.goals.includes(first));
}

const flames = Map.groupBy(data.flames, (flame) => flame[1]);
const work = (flames.get(null) ?? []).reduce((sum, flame) => sum + flame[3], 0);

/** @type {(root: Flame | null) => void} */
function showFlames(root) {
  const whole = root?.[3] ?? work;
  /** @type {HTMLElement[]} */
  const bars = [];
  let deepest = 0;
  /** @type {(flame: Flame | null, start: number, depth: number) => void} */
  const draw = (flame, start, depth) => {
    const [name, total] = flame ? [text(flame[2]), flame[3]] : ["all applications", work];
    const bar = element("button", "flame", name);
    const hue = [...name].reduce((sum, char) => (sum * 31 + char.charCodeAt(0)) % 997, 0) % 40;
    bar.title = `${name}: ${total}`;
    bar.style.cssText = `left: ${(100 * start) / whole}%; width: ${(100 * total) / whole}%;
      top: ${depth * FLAME_HEIGHT}px; background: hsl(${name.startsWith("(:DEF") ? 180 + hue : 15 + hue} 75% 76%)`;
    bar.onclick = () => showFlames(depth === 0 ? null : flame);
    bars.push(bar);
    deepest = Math.max(deepest, depth);
    let next = start;
    for (const child of flames.get(flame?.[0] ?? null) ?? []) {
      if (child[3] * 400 >= whole && depth < DEEPEST_FLAME) draw(child, next, depth + 1);
      next += child[3];
    }
  };
  if (whole > 0) draw(root, 0, 0);
  byId("flames").replaceChildren(...bars);
  byId("flames").style.height = `${(deepest + 1) * FLAME_HEIGHT}px`;
}

document.title = `${data.file} - prover`;
byId("file").textContent = data.file;
byId("scope").textContent = `${data.engine}: ${data.scope}`;
if (data.leftOut.length > 0) {
  byId("left-out").textContent = `Left out to keep the page small: ${data.leftOut.join(", ")}.`;
}
byId("search").oninput = search;
if (first) showGoal(first);
list(byId("goals"), data.proofs, proofRow);
showFlames(null);

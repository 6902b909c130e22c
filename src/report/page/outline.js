// A proof's goals. A goal with one subgoal is followed by it, and only a split indents.

/** @import { Goal } from "page/data.js" */
import { failures, goals, goalsOf, isKey, lineage, proofs, subgoals, text } from "page/data.js";
import { badge, button, element, number, toggle } from "page/dom.js";
import { fragment, link, withKey } from "page/links.js";

/** A proof of no more goals than this starts with all of them shown. */
const SMALL_PROOF = 60;
const KEY_CHECKPOINTS_REVEALED = 5;
/** Splits under this many others indent no further. */
const DEEPEST_INDENT = 6;
const ROWS_AROUND_CURRENT = 200;

/**
 * Whether the user opened or closed each case, by its first goal.
 * @type {Map<number, boolean>}
 */
const choices = new Map();

/** @typedef {{goal: Goal, depth: number, isCase: boolean, isOpen: boolean}} Row */

/** @type {(processor: string | null) => string} */
export function processorName(processor) {
  if (processor === null) return "unfinished";
  if (processor === "apply-top-hints-clause") return "hints";
  return processor.replace(/-clause$/, "").replaceAll("-", " ");
}

/** @type {(current: Goal) => Row[]} */
function visibleRows(current) {
  const all = goalsOf.get(current.proof) ?? [];
  const keys = failures.get(current.proof)?.goals.slice(0, KEY_CHECKPOINTS_REVEALED) ?? [];
  const wanted = [current, ...keys.flatMap((id) => goals.get(id) ?? [])];
  const revealed = new Set(wanted.flatMap((goal) => lineage(goals, goal)));
  const rows = [];
  const roots = all.filter((goal) => goal.parent === null);
  const pending = roots.map((goal) => ({ goal, depth: 0, isCase: false })).reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { goal, depth, isCase } = next;
    const byDefault = all.length <= SMALL_PROOF || revealed.has(goal);
    const isOpen = !isCase || (choices.get(goal.id) ?? byDefault);
    rows.push({ goal, depth, isCase, isOpen });
    const under = isOpen ? (subgoals.get(goal.id) ?? []) : [];
    const splits = under.length > 1;
    for (const subgoal of under.toReversed()) {
      pending.push({ goal: subgoal, depth: splits ? depth + 1 : depth, isCase: splits });
    }
  }
  return rows;
}

/** @type {(row: Row, current: Goal, redraw: () => void) => HTMLElement} */
function rowView({ goal, depth, isCase, isOpen }, current, redraw) {
  const kind = isKey(goal) ? "key" : goal.checkpoint ? "checkpoint" : "";
  const name = element("span", `name ${kind}`, goal.name.replace("Subgoal ", ""));
  const processor = element("span", "dim", processorName(goal.processor));
  const to = link(fragment("goal", goal.id), "", name, " ", processor);
  to.ariaLabel = goal.name;
  if (goal === current) to.ariaCurrent = "page";
  let marker = element("span", isCase ? "toggle leaf" : "toggle");
  if (isCase && subgoals.has(goal.id)) {
    marker = toggle(isOpen, (opens) => {
      choices.set(goal.id, opens);
      redraw();
      document.getElementById(marker.id)?.focus();
    });
    marker.id = `case-${goal.id}`;
  }
  const made = element("div", "entry", marker, to);
  made.style.setProperty("--depth", String(Math.min(depth, DEEPEST_INDENT)));
  return made;
}

/** @type {(current: Goal) => HTMLElement} */
export function outline(current) {
  for (const above of lineage(goals, current).slice(0, -1)) choices.delete(above.id);
  const made = element("div", "");
  const proof = proofs.get(current.proof);
  let reach = ROWS_AROUND_CURRENT;

  /** @type {(count: number) => HTMLElement} */
  const more = (count) =>
    button(`${number(count)} more`, () => {
      reach *= 2;
      draw();
    });

  function draw() {
    const rows = visibleRows(current);
    const place = rows.findIndex((row) => row.goal === current);
    const start = Math.max(0, place - reach);
    const end = Math.min(rows.length, place + reach);
    const views = rows.slice(start, end).map((row) => rowView(row, current, draw));
    const previous = views[place - start - 1]?.querySelector("a");
    const next = views[place - start + 1]?.querySelector("a");
    if (previous) withKey("k", previous);
    if (next) withKey("j", next);
    made.replaceChildren(...views);
    if (start > 0) made.prepend(more(start));
    if (end < rows.length) made.append(more(rows.length - end));
  }

  draw();
  const title =
    proof && element("h2", "", text(proof.name), " ", badge(proof.status, proof.status));
  return element("div", "", title, made);
}

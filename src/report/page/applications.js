// Lists of applications, each of which opens to show those under it.

/** @import { Application } from "page/data.js" */
/** @import { Child } from "page/dom.js" */
import { goals, runeOf, subsidiaries, text } from "page/data.js";
import { element, note, number, paged, toggle } from "page/dom.js";
import { fragment, link } from "page/links.js";

const LONGEST_IN_ROW = 160;
/** Applications under this many others indent no further. */
const DEEPEST_INDENT = 8;
const SIGNS = { applied: "✓", failed: "✗", aborted: "■" };

/** @typedef {{showsGoal?: boolean, hidesTarget?: boolean}} Columns */

/**
 * On one line. The application's own view has the whole of it.
 * @type {(printed: string) => string}
 */
function abridged(printed) {
  const line = printed.replaceAll(/\n */g, " ");
  return line.length > LONGEST_IN_ROW ? `${line.slice(0, LONGEST_IN_ROW)} …` : line;
}

/** @type {(application: Application) => string} */
function ending({ outcome, result, reason }) {
  if (outcome === "applied" && result !== null) return `→ ${abridged(text(result))}`;
  if (reason !== null) return `failed because ${abridged(text(reason))}`;
  return outcome;
}

/** @type {(application: Application, columns: Columns, depth: number) => HTMLElement} */
function row(application, columns, depth) {
  const { id, outcome, target } = application;
  const facts = [];
  const goal = goals.get(application.goal);
  if (columns.showsGoal && goal) facts.push(goal.name);
  if (application.subsidiaries > 0) facts.push(`${number(application.subsidiaries)} under it`);
  const to = link(
    fragment("application", id),
    "",
    element("span", outcome, `${SIGNS[outcome]} `),
    element("span", "rune", text(runeOf(application))),
    element("span", "facts", facts.join(" · ")),
    !columns.hidesTarget && element("div", "", abridged(text(target))),
    element("div", "dim", ending(application)),
  );
  const under = element("div", depth < DEEPEST_INDENT ? "under" : "");
  let marker = element("span", "toggle");
  if (subsidiaries.has(id)) {
    marker = toggle(false, (opens) => {
      under.replaceChildren();
      if (opens) under.append(subsidiaryList(application, depth + 1));
    });
  }
  return element("div", "", element("div", "entry application", marker, to), under);
}

/** @type {(rows: Application[], columns?: Columns) => HTMLElement} */
export const applicationList = (rows, columns = {}) => paged(rows, (it) => row(it, columns, 0));

/**
 * Says so if some rows, with all under them, are fewer than there were.
 * @type {(rows: Application[], total: number) => Child}
 */
export function shortfall(rows, total) {
  const missing = total - rows.reduce((sum, it) => sum + it.subsidiaries + 1, 0);
  return missing > 0 && note(`The page had no room for ${number(missing)} more.`);
}

/** @type {(parent: Application, depth?: number) => HTMLElement} */
export function subsidiaryList(parent, depth = 0) {
  const rows = subsidiaries.get(parent.id) ?? [];
  const list = paged(rows, (it) => row(it, {}, depth));
  return element("div", "", list, shortfall(rows, parent.subsidiaries));
}

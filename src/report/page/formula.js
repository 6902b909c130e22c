// A goal's formula, in which each subterm is a link and the large ones fold.

/** @import { Formula, Goal, Mark } from "page/data.js" */
import { text } from "page/data.js";
import { button, counted, element } from "page/dom.js";
import { fragment } from "page/links.js";

/** A formula of more lines than this starts with its large subterms folded. */
const MOST_LINES_UNFOLDED = 45;
/** Those at this depth or more, which in an implication are inside its hypotheses. */
const SHALLOWEST_FOLD = 3;
const FEWEST_LINES_FOLDED = 6;

/**
 * @typedef {{start: number, end: number, term: number | null, isNew: boolean, inner: Form[]}} Form
 * @typedef {object} Emphasis
 * @property {number} [chosen] The term that is being asked about.
 * @property {Map<number | null, number[]>} [suspects] The ranks of the suspects of each term.
 */

/**
 * Marks come outermost first, so a stack nests them.
 * @type {(marks: Mark[], length: number) => Form}
 */
function nested(marks, length) {
  /** @type {Form} */
  const whole = { start: 0, end: length, term: null, isNew: false, inner: [] };
  const open = [whole];
  for (const [start, end, term, isNew] of marks) {
    while ((open.at(-1)?.end ?? length) <= start) open.pop();
    const form = { start, end, term, isNew: isNew === 1, inner: [] };
    open.at(-1)?.inner.push(form);
    open.push(form);
  }
  return whole;
}

/** @type {(printed: string) => number} */
const lineCount = (printed) => printed.split("\n").length;

/** @type {(made: HTMLElement, href: string) => void} */
function makeLink(made, href) {
  // An anchor cannot hold another.
  made.role = "link";
  made.tabIndex = 0;
  made.onclick = (event) => {
    event.stopPropagation();
    if (getSelection()?.isCollapsed) location.hash = href;
  };
  made.onkeydown = (event) => {
    if (event.key === "Enter" && event.target === made) location.hash = href;
  };
}

/** @type {(goal: Goal, formula: Formula, emphasis: Emphasis) => HTMLElement} */
export function formulaView(goal, formula, { chosen, suspects }) {
  const printed = text(formula.text);
  const whole = nested(formula.marks, printed.length);
  const emphasized = formula.marks.filter(([, , term]) => term === chosen || suspects?.has(term));
  const made = element("pre", "formula");
  let folds = lineCount(printed) > MOST_LINES_UNFOLDED;

  /** @type {(form: Form, depth: number) => boolean} */
  function startsFolded(form, depth) {
    if (!folds || depth <= SHALLOWEST_FOLD) return false;
    if (lineCount(printed.slice(form.start, form.end)) < FEWEST_LINES_FOLDED) return false;
    return !emphasized.some(([start, end]) => form.start <= start && end <= form.end);
  }

  /** @type {(into: HTMLElement, form: Form, depth: number) => void} */
  function fill(into, form, depth) {
    into.replaceChildren();
    let at = form.start;
    for (const inner of form.inner) {
      into.append(printed.slice(at, inner.start), render(inner, depth + 1));
      at = inner.end;
    }
    into.append(printed.slice(at, form.end));
  }

  /** @type {(into: HTMLElement, form: Form) => void} */
  function fold(into, form) {
    const head = printed.slice(form.start, form.inner[0]?.start ?? form.start).trimEnd();
    const lines = counted(lineCount(printed.slice(form.start, form.end)), "line");
    const unfold = button(lines, () => {
      // What is inside it then folds as the parts of the whole formula do.
      fill(into, form, 1);
      into.focus();
    });
    into.append(head, " ", unfold, head ? ")" : "");
  }

  /** @type {(form: Form, depth: number) => HTMLElement} */
  function render(form, depth) {
    const span = element("span", form.isNew ? "new" : "old");
    if (form.term !== null) {
      span.classList.add("subterm");
      span.classList.toggle("chosen", form.term === chosen);
      makeLink(span, fragment("goal", goal.id, "term", form.term));
      const ranks = suspects?.get(form.term);
      if (ranks) span.dataset.suspects = ranks.join(",");
    }
    if (startsFolded(form, depth)) fold(span, form);
    else fill(span, form, depth);
    return span;
  }

  fill(made, whole, 0);
  if (!made.querySelector("button")) return made;
  const unfoldAll = button("Unfold all", () => {
    folds = false;
    fill(made, whole, 0);
    unfoldAll.remove();
  });
  return element("div", "folding", unfoldAll, made);
}

/**
 * A subterm as the formula prints it, moved to the left margin.
 * @type {(formula: Formula, term: number) => string | null}
 */
export function printedSubterm(formula, term) {
  const mark = formula.marks.find((it) => it[2] === term);
  if (!mark) return null;
  const [start, end] = mark;
  const printed = text(formula.text);
  const column = start - printed.lastIndexOf("\n", start) - 1;
  return printed.slice(start, end).replaceAll(`\n${" ".repeat(column)}`, "\n");
}

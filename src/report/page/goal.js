// One goal: its formula, how it came about, and what became of it.

/** @import { Formula, Goal, Step } from "page/data.js" */
/** @import { Child, Screen } from "page/dom.js" */
import { applicationList, shortfall } from "page/applications.js";
import { failures, formulas, goals, isKey, list, outermostIn, subgoals, text } from "page/data.js";
import {
  badge,
  counted,
  element,
  heading,
  joined,
  leftOut,
  note,
  paged,
  section,
  shellWord,
  term,
} from "page/dom.js";
import { diagnosis, suspectedTerms } from "page/failure.js";
import { formulaView, printedSubterm } from "page/formula.js";
import { goalLink, ruleLink, withKey } from "page/links.js";
import { outline, processorName } from "page/outline.js";
import { subtermPanel } from "page/subterm.js";

const RUNES_AT_ONCE = 24;
const PARTS_AT_ONCE = 4;

/** @type {(goal: Goal) => Child} */
function kindOf(goal) {
  if (!goal.checkpoint) return isKey(goal) && badge("where it ended", "failed");
  return isKey(goal) ? badge("key checkpoint", "failed") : badge("checkpoint", "");
}

/** @type {(goal: Goal) => Child} */
function otherCheckpoints(goal) {
  const all = failures.get(goal.proof)?.goals ?? [];
  const place = all.indexOf(goal.id);
  const previous = goals.get(all[place - 1] ?? null);
  const next = goals.get(all[place + 1] ?? null);
  if (place < 0) {
    return next && element("span", "actions", withKey("n", goalLink(next, "To the failure")));
  }
  if (all.length === 1) return null;
  return element(
    "span",
    "actions",
    previous && withKey("p", goalLink(previous, "Previous")),
    element("span", "dim", `${place + 1} of ${all.length}`),
    next && withKey("n", goalLink(next, "Next")),
  );
}

/** @type {(step: Step, standsOut?: (rune: number) => boolean) => Child[]} */
function stepView({ processor, runes, hints }, standsOut) {
  const used = list(runes);
  /** @type {(rune: number) => HTMLElement} */
  const chip = (rune) => {
    const made = ruleLink(rune);
    made.classList.toggle("stands-out", standsOut?.(rune) ?? false);
    return made;
  };
  const sentence = element(
    "p",
    "",
    "By ",
    element("b", "", processorName(processor)),
    hints !== null && `, with the hints ${text(hints)}`,
    used.length > 0 ? ", using:" : ".",
  );
  return [sentence, element("div", "chips", paged(used, chip, RUNES_AT_ONCE))];
}

/** @type {(goal: Goal, formula: Formula) => Child} */
function provenance(goal, formula) {
  const parent = goals.get(goal.parent);
  if (!parent) return null;
  const steps = formulas.get(parent.id)?.steps;
  const isChanged = formula.marks.some(([, , , isNew]) => isNew);
  return element(
    "section",
    "",
    element("h3", "", "From ", withKey("u", goalLink(parent))),
    ...(steps?.flatMap((step) => stepView(step)) ?? [
      note(`By ${processorName(parent.processor)}.`),
    ]),
    note(
      isChanged &&
        element("span", "", "What is new is ", element("span", "new", "green"), " above. "),
      formula.gone.length > 0 && "Gone:",
    ),
    element(
      "div",
      "gone",
      paged(formula.gone, (it) => term(text(it)), PARTS_AT_ONCE),
    ),
  );
}

/** @type {(goal: Goal, standsOut?: (rune: number) => boolean) => Child} */
export function fate(goal, standsOut) {
  const steps = formulas.get(goal.id)?.steps ?? [];
  const under = subgoals.get(goal.id) ?? [];
  if (steps.length === 0 && under.length === 0) return null;
  const links = under.map((it) => goalLink(it));
  return section(
    "What became of it",
    ...steps.flatMap((step) => stepView(step, standsOut)),
    under.length > 0 && element("p", "", "It gave ", ...joined(links, ", "), "."),
  );
}

/** @type {(goal: Goal) => Child} */
function work(goal) {
  const rows = outermostIn.get(goal.id) ?? [];
  if (goal.applications === 0) return section("Applications", note("The trace has none here."));
  const title = counted(goal.applications, "application");
  return section(title, applicationList(rows), shortfall(rows, goal.applications));
}

/** @type {(goal: Goal, chosen?: number) => Child} */
export function statedGoal(goal, chosen) {
  const formula = formulas.get(goal.id);
  if (formula) return formulaView(goal, formula, { chosen, suspects: suspectedTerms(goal) });
  const sql = `SELECT term_text(clause_id) FROM goals WHERE id = ${goal.id}`;
  return leftOut("this goal's formula", `prover sql ${shellWord(sql)}`);
}

/** @type {(goal: Goal, chosen?: number) => Screen} */
export function goalScreen(goal, chosen) {
  const formula = formulas.get(goal.id);
  const failure = isKey(goal) && failures.get(goal.proof);
  const printed = formula && chosen !== undefined && printedSubterm(formula, chosen);
  let side = [...(failure ? diagnosis(failure) : []), work(goal)];
  if (printed) side = subtermPanel(goal, chosen, printed);
  return {
    title: goal.name,
    tab: failure ? "failure" : undefined,
    outline: outline(goal),
    main: [
      heading(goal.name, kindOf(goal), otherCheckpoints(goal)),
      statedGoal(goal, chosen),
      formula && provenance(goal, formula),
      fate(goal),
    ],
    side,
  };
}

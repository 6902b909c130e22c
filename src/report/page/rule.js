// One rule: its statement, its cost, what `prover why` says of it, and its tries.

/** @import { Details, Run, Statement } from "page/data.js" */
/** @import { Child, Screen } from "page/dom.js" */
import { answer } from "page/answer.js";
import { applicationList } from "page/applications.js";
import { applications, costs, runs, statements, text, whys } from "page/data.js";
import {
  counted,
  element,
  field,
  heading,
  leftOut,
  note,
  number,
  section,
  shellWord,
  term,
} from "page/dom.js";

/** The classes whose right-hand side is a conclusion about a trigger. */
const TRIGGERED = ["linear", "type-prescription", "forward-chaining", "compound-recognizer"];

/**
 * With the details of an attempt, the hypothesis that failed stands out.
 * @type {(statement: Statement, attempt?: Details) => HTMLElement}
 */
export function statementView(statement, attempt) {
  const hyps = statement.hyps.map((hyp, index) => {
    const made = field(`Hyp ${index + 1}`, term(text(hyp)));
    made.classList.toggle("at-fault", attempt?.hyp === index + 1);
    return made;
  });
  const isTriggered = TRIGGERED.includes(statement.class);
  const equiv = text(statement.equiv);
  return element(
    "div",
    "card",
    ...hyps,
    field(isTriggered ? "Trigger" : "Lhs", term(text(statement.lhs))),
    field(isTriggered ? "Concludes" : "Rhs", term(text(statement.rhs))),
    !isTriggered && equiv !== "EQUAL" && field("Equiv", term(equiv)),
  );
}

/** @type {(rune: string, run: Run) => {about: Child[], tries: Child}} */
function inRun(rune, run) {
  /** @type {(row: {run: number, rune: number}) => boolean} */
  const isOurs = (row) => row.run === run.id && text(row.rune) === rune;
  const stated = [...statements.values()].filter(isOurs);
  const ids = new Set(stated.map((it) => it.id));
  const tries = [...applications.values()].filter((it) => ids.has(it.rule));
  const cost = costs.find(isOurs);
  const why = whys.find(isOurs);
  const suffix = runs.length > 1 ? ` in run ${run.id}` : "";
  const command = `prover why --run ${run.id} ${shellWord(rune)}`;
  const about = [
    section(
      `Statement${suffix}`,
      ...stated.map((it) => statementView(it)),
      stated.length === 0 && note("The page has no statement of it."),
      cost &&
        note(
          `Tried ${counted(cost.tries, "time")}, ${number(cost.useful)} of them usefully, ` +
            `at a cost of ${number(cost.total)} with all under them.`,
        ),
    ),
    section(`Why${suffix}`, why ? answer(why.answer) : leftOut("this answer", command)),
  ];
  const title = `${counted(tries.length, "application")} in the page${suffix}`;
  return { about, tries: section(title, applicationList(tries, { showsGoal: true })) };
}

/** @type {(rune: string) => Screen} */
export function ruleScreen(rune) {
  const parts = runs.map((run) => inRun(rune, run));
  return {
    title: rune,
    main: [heading(element("span", "rune", rune)), ...parts.flatMap((part) => part.about)],
    side: parts.map((part) => part.tries),
  };
}

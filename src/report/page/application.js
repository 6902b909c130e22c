// One application, with all that `prover show` prints of it.

/** @import { Application, Details, Frame, List, Text } from "page/data.js" */
/** @import { Child, Screen } from "page/dom.js" */
import { subsidiaryList } from "page/applications.js";
import {
  applications,
  bindings,
  details,
  frames,
  goals,
  lineage,
  list,
  runeOf,
  statements,
  text,
} from "page/data.js";
import {
  badge,
  element,
  field,
  heading,
  leftOut,
  note,
  number,
  paged,
  section,
  term,
} from "page/dom.js";
import { applicationLink, goalLink, ruleLink, withKey } from "page/links.js";
import { outline } from "page/outline.js";
import { statementView } from "page/rule.js";

const FRAMES_AT_ONCE = 40;
const ASSUMPTIONS_AT_ONCE = 20;

/** @type {(substitution: List) => HTMLElement[]} */
function bindingViews(substitution) {
  const all = list(substitution).flatMap((index) => bindings[index] ?? []);
  return all.map(({ variable, value }) => field(text(variable), term(text(value))));
}

/** @type {(label: string, value: Text | null | undefined) => Child} */
const aside = (label, value) => typeof value === "number" && note(`${label}: ${text(value)}`);

/** @type {(frame: Frame) => Child[]} */
function frameView(frame) {
  const bound = bindingViews(frame.substitution);
  return [
    text(frame.description),
    frame.term !== null && term(text(frame.term)),
    bound.length > 0 && element("div", "bindings", note("under the substitution"), ...bound),
    aside("Preserving", frame.preserving),
    aside("Geneqv", frame.geneqv),
  ];
}

/** @type {(application: Application) => Child[]} */
function ownFrameView(application) {
  const equiv = statements.get(application.rule)?.equiv;
  return [
    "Attempting to apply ",
    ruleLink(runeOf(application)),
    ", in ",
    applicationLink(application.id),
    ", to",
    term(text(application.target)),
    equiv !== undefined && text(equiv) !== "EQUAL" && aside("Preserving", equiv),
    aside("Geneqv", details.get(application.id)?.geneqv),
  ];
}

/** @type {(application: Application) => Child} */
function stack(application) {
  /** @type {(() => Child[])[]} */
  const all = [];
  for (const around of lineage(applications, application)) {
    const above = details.get(around.id)?.frames;
    if (above === undefined) return leftOut("its stack", `prover show ${application.id}`);
    for (const frame of list(above).flatMap((index) => frames[index] ?? [])) {
      all.push(() => frameView(frame));
    }
    all.push(() => ownFrameView(around));
  }
  /** @type {(render: () => Child[], index: number) => HTMLElement} */
  const numbered = (render, index) => field(`${index + 1}.`, ...render());
  return element("div", "stack", paged(all, numbered, FRAMES_AT_ONCE));
}

/** @type {(application: Application, more: Details | undefined) => Child} */
function verdict({ reason }, more) {
  if (reason === null) return null;
  const because = term(`It failed because ${text(reason)}`);
  if (!more || more.needed === null) return element("div", "card fault", because);
  const needed = field(`Hyp ${more.hyp} needed`, term(text(more.needed)));
  return element("div", "card fault", needed, because);
}

/**
 * What it did to its target, or why it did nothing.
 * @type {(application: Application) => Child[]}
 */
export function outcomeView(application) {
  const { id, outcome, target, result } = application;
  const label = outcome === "applied" ? "Result" : "Rejected";
  return [
    element(
      "div",
      "card",
      field("Target", term(text(target))),
      result !== null && field(label, term(text(result))),
    ),
    verdict(application, details.get(id)),
  ];
}

/** @type {(title: string, terms: List) => Child} */
function termsSection(title, terms) {
  const all = list(terms);
  return (
    all.length > 0 &&
    section(
      title,
      paged(all, (it) => term(text(it)), ASSUMPTIONS_AT_ONCE),
    )
  );
}

/** @type {(more: Details) => Child[]} */
function context(more) {
  const bound = bindingViews(more.substitution);
  return [
    bound.length > 0 && section("Substitution", ...bound),
    termsSection("Assumptions", more.assumptions),
    termsSection("Polynomials", more.polynomials),
    termsSection("Ancestors", more.ancestors),
  ];
}

/** @type {(application: Application) => HTMLElement} */
function whereabouts({ id, goal: goalId, parent }) {
  const goal = goals.get(goalId);
  const toGoal = goal && goalLink(goal);
  const toParent = parent === null ? null : applicationLink(parent);
  const up = toParent ?? toGoal;
  if (up) withKey("u", up);
  return note(
    `Application ${id}`,
    toGoal && ", in ",
    toGoal,
    toParent && ", under ",
    toParent,
    ".",
  );
}

/** @type {(application: Application) => Screen} */
export function applicationScreen(application) {
  const { id, outcome, subsidiaries } = application;
  const goal = goals.get(application.goal);
  const more = details.get(id);
  const statement = statements.get(application.rule);
  return {
    title: `Application ${id}`,
    outline: goal && outline(goal),
    main: [
      heading(ruleLink(runeOf(application)), badge(outcome, outcome)),
      whereabouts(application),
      ...outcomeView(application),
      statement && section("Rule", statementView(statement, more)),
      ...(more ? context(more) : [leftOut("its context", `prover show ${id}`)]),
    ],
    side: [
      subsidiaries > 0 && section(`${number(subsidiaries)} under it`, subsidiaryList(application)),
      section("Stack", stack(application)),
    ],
  };
}

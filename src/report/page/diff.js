// A proof that changed: both runs side by side, at the place where they part.

/** @import { Change } from "page/data.js" */
/** @import { Child, Screen } from "page/dom.js" */
import { answer } from "page/answer.js";
import { outcomeView } from "page/application.js";
import {
  applications,
  changes,
  formulas,
  goals,
  list,
  partings,
  proofs,
  runeOf,
  text,
} from "page/data.js";
import { badge, counted, element, heading, note, paged, section } from "page/dom.js";
import { fate, statedGoal } from "page/goal.js";
import {
  applicationLink,
  entryOf,
  fragment,
  goalLink,
  link,
  ruleLink,
  withKey,
} from "page/links.js";

const CHANGES_AT_ONCE = 200;

/** @type {(id: number | null) => string} */
const statusOf = (id) => proofs.get(id)?.status ?? "absent";

/** @type {(current: number) => HTMLElement} */
function changeList(current) {
  /** @type {(change: Change, index: number) => HTMLElement} */
  const row = (change, index) => {
    const name = element("span", "name", text(change.name));
    const verdicts = `${statusOf(change.old)} → ${statusOf(change.new)}`;
    const to = link(fragment("diff", index), "", name, element("div", "dim", verdicts));
    if (index === current) to.ariaCurrent = "page";
    if (index === current + 1) withKey("j", to);
    if (index === current - 1) withKey("k", to);
    return element("div", "entry", to);
  };
  const title = heading(counted(changes.length, "changed proof"));
  return element("div", "", title, paged(changes, row, current + CHANGES_AT_ONCE));
}

/** @type {(id: number | null) => Child} */
function attempt(id) {
  const application = applications.get(id);
  if (!application) return null;
  const title = element(
    "p",
    "",
    ruleLink(runeOf(application)),
    ", ",
    applicationLink(application.id),
  );
  return element("div", "", title, ...outcomeView(application));
}

/**
 * Tells the runes that a proof's rival did not use in the goal where they part.
 * @type {(rival: number | null) => (rune: number) => boolean}
 */
function unusedBy(rival) {
  const steps = formulas.get(partings.get(rival)?.goal ?? null)?.steps;
  const used = new Set(steps?.flatMap((step) => list(step.runes)));
  return (rune) => steps !== undefined && !used.has(rune);
}

/**
 * It has four parts, each of which lines up with the other run's.
 * @type {(id: number | null, rival: number | null) => HTMLElement}
 */
function sideView(id, rival) {
  const proof = proofs.get(id);
  if (!proof) return element("div", "run", note("This run has no such proof."));
  const parting = partings.get(proof.id);
  const entry = entryOf(proof);
  const goal = parting ? goals.get(parting.goal) : entry;
  const label = proof.status === "proved" ? "To the proof" : "To the failure";
  const title = heading(
    `Run ${proof.run}`,
    badge(proof.status, proof.status),
    element("span", "actions", entry && goalLink(entry, label)),
  );
  const target = applications.get(parting?.application ?? null)?.term;
  const deed = parting && element("pre", "", `It ${text(parting.deed)}`);
  return element(
    "div",
    "run",
    title,
    element(
      "section",
      "",
      goal && element("h3", "", goalLink(goal)),
      goal && statedGoal(goal, target),
    ),
    parting ? section("Where they part", attempt(parting.application) ?? deed) : element("div", ""),
    element("div", "", goal && fate(goal, unusedBy(rival))),
  );
}

/** @type {(index: number) => Screen} */
export function diffScreen(index) {
  const change = changes[index];
  if (!change) return { title: "Changes", tab: "diff", main: [heading("No proof changed")] };
  return {
    title: text(change.name),
    tab: "diff",
    outline: changeList(index),
    main: [
      heading(text(change.name)),
      change.explanation && element("div", "card cause", answer(change.explanation)),
      element("div", "pair", sideView(change.old, change.new), sideView(change.new, change.old)),
    ],
  };
}

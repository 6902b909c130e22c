// One subterm of a goal: where it came from, and the rules that were tried on it.

/** @import { Application, Goal } from "page/data.js" */
/** @import { Child } from "page/dom.js" */
import { answer } from "page/answer.js";
import { applicationList } from "page/applications.js";
import { applications, goals, lineage, originsIn, proofs, termWhys } from "page/data.js";
import { element, heading, leftOut, note, section, shellWord, term } from "page/dom.js";
import { goalLink, withKey } from "page/links.js";

/**
 * In the goal and those above it: the last try of each rule.
 * @type {(goal: Goal, key: number) => Application[]}
 */
function triesOn(goal, key) {
  const path = new Set(lineage(goals, goal).map((it) => it.id));
  const byRule = new Map();
  for (const it of applications.values()) {
    if (it.term === key && it.goal !== null && path.has(it.goal)) byRule.set(it.rule, it);
  }
  return [...byRule.values()];
}

/** @type {(goal: Goal, key: number, printed: string) => Child[]} */
export function subtermPanel(goal, key, printed) {
  const origin = originsIn.get(goal.id)?.find((it) => it.term === key);
  const why = termWhys.find((it) => it.proof === goal.proof && it.term === key);
  const run = proofs.get(goal.proof)?.run;
  const typed = shellWord(printed.replaceAll(/\n */g, " "));
  const scope = `--run ${run} --proof ${goal.proof}`;
  const command = `prover origin ${scope} --goal ${shellWord(goal.name)} ${typed}`;
  const whyCommand = element("code", "", `prover why ${scope} ${typed}`);
  const tries = triesOn(goal, key);
  const close = element("span", "actions", withKey("Escape", goalLink(goal, "Close")));
  return [
    heading("Subterm", close),
    !origin && term(printed),
    section("Origin", origin ? answer(origin.answer) : leftOut("its origin", command)),
    section(
      "Rules tried on it",
      tries.length === 0 && note("No application on this page has it as its target."),
      applicationList(tries, { showsGoal: true, hidesTarget: true }),
      !why && note("For the rules that did not match, run ", whyCommand),
    ),
    why && section("What is in the way", answer(why.answer)),
  ];
}

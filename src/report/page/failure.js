// Why a proof failed: how it was cut short, and the suspects.

/** @import { Failure, Goal, Suspect } from "page/data.js" */
/** @import { Child } from "page/dom.js" */
import { answer } from "page/answer.js";
import { applications, details, failures } from "page/data.js";
import { element, section } from "page/dom.js";
import { applicationLink } from "page/links.js";

/** @type {(proof: number) => Suspect[]} */
const likelyIn = (proof) => failures.get(proof)?.suspects.filter((it) => it.likely) ?? [];

/**
 * The ranks, from 1, of the likely suspects of each term.
 * @type {(goal: Goal) => Map<number | null, number[]>}
 */
export function suspectedTerms(goal) {
  const ranks = new Map();
  likelyIn(goal.proof).forEach(({ term }, index) => {
    if (term !== null) ranks.set(term, [...(ranks.get(term) ?? []), index + 1]);
  });
  return ranks;
}

/** @type {(id: number | null) => Child} */
function toAttempt(id) {
  if (id === null || !applications.has(id)) return null;
  const hyp = details.get(id)?.hyp;
  const label = hyp ? `See hypothesis ${hyp} fail →` : "See the attempt →";
  return element("p", "action", applicationLink(id, label));
}

/** @type {(suspect: Suspect, index: number) => HTMLElement} */
function suspectView({ likely, application, answer: evidence }, index) {
  const rank = likely && element("span", "rank", String(index + 1));
  const body = element("div", "", answer(evidence), toAttempt(application));
  return element("article", likely ? "suspect likely" : "suspect", rank, body);
}

/** @type {(failure: Failure) => Child[]} */
export function diagnosis({ proof, ending, verdict, suspects }) {
  const others = suspects.filter((it) => !it.likely);
  return [
    ending && section("It was cut short", element("div", "card", answer(ending))),
    section(
      "Suspects",
      verdict && element("div", "card", answer(verdict)),
      ...likelyIn(proof).map(suspectView),
    ),
    others.length > 0 && section("Less likely", ...others.map(suspectView)),
  ];
}

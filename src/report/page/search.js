// Finds a text among the page's rules, proofs, goals and applications.

/** @import { Goal } from "page/data.js" */
/** @import { Child, Screen } from "page/dom.js" */
import { applicationList } from "page/applications.js";
import {
  applications,
  costs,
  formulas,
  goals,
  proofs,
  runeOf,
  statements,
  text,
  texts,
} from "page/data.js";
import { counted, element, heading, paged, section } from "page/dom.js";
import { goalLink, proofLink, ruleLink } from "page/links.js";

const FOUND_AT_ONCE = 20;

/** @type {string[] | undefined} */
let searchable;

/** @type {(printed: string) => string} */
const plain = (printed) => printed.replaceAll(/\s+/g, " ").toUpperCase();

/** @type {<Item>(noun: string, items: Item[], render: (item: Item) => Child) => HTMLElement} */
function found(noun, items, render) {
  const rows = paged(items, (item) => element("div", "found", render(item)), FOUND_AT_ONCE);
  return section(counted(items.length, noun), rows);
}

/** @type {(goal: Goal) => HTMLElement} */
function goalInProof(goal) {
  const proof = element("span", "facts", text(proofs.get(goal.proof)?.name ?? 0));
  return element("span", "", goalLink(goal), proof);
}

/** @type {(typed: string) => Screen} */
export function searchScreen(typed) {
  searchable ??= texts.map(plain);
  const wanted = plain(typed.trim());
  const matches = searchable.map((candidate) => candidate.includes(wanted));
  /** @type {(index: number | null | undefined) => boolean} */
  const has = (index) => typeof index === "number" && matches[index] === true;
  const runes = new Set([...costs, ...statements.values()].map((row) => row.rune));
  const inProofs = [...proofs.values()].filter((proof) => has(proof.name));
  const inGoals = [...goals.values()].filter(
    (goal) => plain(goal.name) === wanted || has(formulas.get(goal.id)?.text),
  );
  const inApplications = [...applications.values()].filter(
    (it) => String(it.id) === wanted || has(runeOf(it)) || has(it.target) || has(it.result),
  );
  const list = applicationList(inApplications, { showsGoal: true });
  return {
    title: typed,
    main: [
      heading(`Search for ${typed}`),
      found("rule", [...runes].filter(has), ruleLink),
      found("proof", inProofs, proofLink),
      found("goal", inGoals, goalInProof),
    ],
    side: [section(counted(inApplications.length, "application"), list)],
  };
}

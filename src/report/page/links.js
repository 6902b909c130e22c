// Links to each view. `main.js` reads the same fragments.

/** @import { Child } from "page/dom.js" */
/** @import { Goal, Proof, Text } from "page/data.js" */
import { applications, failures, firstGoalOf, goals, text } from "page/data.js";
import { element } from "page/dom.js";

/** @type {(...parts: (string | number)[]) => string} */
export const fragment = (...parts) =>
  `#${parts.map((part) => encodeURIComponent(String(part).toWellFormed())).join("/")}`;

/** @type {(href: string, className: string, ...children: Child[]) => HTMLElement} */
export function link(href, className, ...children) {
  const made = element("a", className, ...children);
  made.setAttribute("href", href);
  return made;
}

/**
 * Lets a key follow a link.
 * @type {(key: string, made: HTMLElement) => HTMLElement}
 */
export function withKey(key, made) {
  made.dataset.key = key;
  made.title = `Key: ${key}`;
  return made;
}

/** @type {(rune: Text) => HTMLElement} */
export const ruleLink = (rune) => link(fragment("rule", text(rune)), "rune", text(rune));

/** @type {(goal: Goal, label?: string) => HTMLElement} */
export const goalLink = (goal, label = goal.name) => link(fragment("goal", goal.id), "", label);

/** @type {(id: number, label?: string) => HTMLElement} */
export function applicationLink(id, label = `application ${id}`) {
  if (!applications.has(id)) return element("span", "", label);
  return link(fragment("application", id), "", label);
}

/**
 * Where a proof is best entered: at its failure, else at its conjecture.
 * @type {(proof: Proof) => Goal | undefined}
 */
export const entryOf = (proof) =>
  goals.get(failures.get(proof.id)?.goals[0] ?? null) ?? firstGoalOf(proof.id);

/** @type {(proof: Proof) => HTMLElement} */
export function proofLink(proof) {
  const entry = entryOf(proof);
  if (!entry) return element("span", "name", text(proof.name));
  return link(fragment("goal", entry.id), "name", text(proof.name));
}

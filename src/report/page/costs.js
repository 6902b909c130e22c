// The proofs and the rules, the costliest first.

/** @import { Cost, Proof, Run } from "page/data.js" */
/** @import { Child, Screen } from "page/dom.js" */
import { costs, proofCosts, proofs, runs } from "page/data.js";
import { badge, element, heading, note, number, paged } from "page/dom.js";
import { proofLink, ruleLink } from "page/links.js";

/** @type {(className: string, name: Child[], figures: string[]) => HTMLElement} */
function tableRow(className, name, figures) {
  const cells = figures.map((figure) => element("span", "figure", figure));
  return element("div", `costs ${className}`, element("span", "", ...name), ...cells);
}

/**
 * A row with a bar behind it, for its share of the greatest cost.
 * @type {(name: Child[], figures: (number | null)[], share: number) => HTMLElement}
 */
function costRow(name, figures, share) {
  const printed = figures.map((figure) => (figure === null ? "not recorded" : number(figure)));
  const made = tableRow("", name, printed);
  if (share > 0) made.style.setProperty("--share", `${100 * share}%`);
  return made;
}

/**
 * A page of two runs has only the proofs that changed.
 * @type {(title: string, run: Run) => HTMLElement}
 */
function headingIn(title, run) {
  const isDiff = runs.length > 1;
  return heading(isDiff ? `${title}, among the changed proofs of run ${run.id}` : title);
}

/** @type {(run: Run) => Child[]} */
function proofTable(run) {
  const all = proofCosts.flatMap(({ proof: id, tries }) => {
    const proof = proofs.get(id);
    return proof?.run === run.id ? [{ proof, tries }] : [];
  });
  const greatest = all[0]?.tries ?? all[0]?.proof.applications ?? 0;
  /** @type {(cost: {proof: Proof, tries: number | null}) => HTMLElement} */
  const row = ({ proof, tries }) => {
    const name = [
      proofLink(proof),
      proof.line !== null && element("span", "facts", `line ${proof.line}`),
      proof.status !== "proved" && badge(proof.status, proof.status),
    ];
    const figures = [tries, proof.applications, proof.goals];
    return costRow(name, figures, (tries ?? proof.applications) / greatest);
  };
  const columns = tableRow("columns", ["Proof"], ["Tries", "Applications", "Goals"]);
  return [
    headingIn("Proofs by cost", run),
    all.length > 0 ? columns : note("None."),
    paged(all, row),
  ];
}

/** @type {(run: Run) => Child[]} */
function ruleTable(run) {
  const all = costs.filter((cost) => cost.run === run.id);
  /** @type {(cost: Cost) => HTMLElement} */
  const row = ({ rune, total, tries, useful }) =>
    costRow([ruleLink(rune)], [total, tries, useful], total / (all[0]?.total ?? total));
  return [
    headingIn("Rules by cost", run),
    all.length > 0 ? tableRow("columns", ["Rule"], ["Total", "Tries", "Useful"]) : note("None."),
    paged(all, row),
  ];
}

/** @type {() => Screen} */
export const costsScreen = () => ({
  title: "Costs",
  tab: "costs",
  main: runs.flatMap(proofTable),
  side: runs.flatMap(ruleTable),
});

// The flame graph: each bar is a path of rules, as wide as the applications on it and under it.

/** @import { Application, Bar } from "page/data.js" */
/** @import { Child, Screen } from "page/dom.js" */
import { applicationList } from "page/applications.js";
import { bars, lineage, proofs, runeOf, subsidiaries, text } from "page/data.js";
import { counted, element, heading, note, number, section } from "page/dom.js";
import { fragment, link, ruleLink, withKey } from "page/links.js";

/** A bar of less than this share of the width waits until one above it is chosen. */
const NARROWEST = 1 / 300;
const DEEPEST = 24;
/** How many of the bars above the chosen one are shown. */
const MOST_ABOVE = 4;
const HUES = 36;
const DEFINITION_HUE = 185;
const OTHER_HUE = 12;

const under = Map.groupBy(bars.values(), (bar) => bar.parent);

/** @type {(rune: string) => number} */
function hueOf(rune) {
  const shade = [...rune].reduce((sum, letter) => sum + letter.charCodeAt(0), 0) % HUES;
  return shade + (rune.startsWith("(:DEFINITION") ? DEFINITION_HUE : OTHER_HUE);
}

/** @type {(bar: Bar) => HTMLElement} */
function barLink(bar) {
  const rune = text(bar.rune);
  // The colour tells the class, so that the little room there is goes to the name.
  const name = rune.replace(/^\(:(?:DEFINITION|REWRITE) (.*)\)$/, "$1");
  const made = link(fragment("flame", bar.id), "bar", element("span", "", name));
  made.title = `${rune}: ${counted(bar.total, "application")}`;
  made.ariaLabel = made.title;
  made.style.setProperty("--hue", String(hueOf(rune)));
  return made;
}

/** @type {(parent: Bar | undefined, width: number, whole: number, depth: number) => HTMLElement} */
function barsUnder(parent, width, whole, depth) {
  const made = element("div", "bars");
  for (const bar of under.get(parent?.id ?? null) ?? []) {
    if (bar.total < whole * NARROWEST || depth === DEEPEST) break;
    const column = element("div", "", barLink(bar), barsUnder(bar, bar.total, whole, depth + 1));
    column.style.width = `${(100 * bar.total) / width}%`;
    made.append(column);
  }
  return made;
}

/** @type {(path: Bar[]) => Application[]} */
function applicationsOn(path) {
  /** @type {(number | null)[]} */
  let parents = [null];
  /** @type {Application[]} */
  let found = [];
  for (const bar of path) {
    const candidates = parents.flatMap((id) => subsidiaries.get(id) ?? []);
    found = candidates.filter((it) => runeOf(it) === bar.rune);
    parents = found.map((it) => it.id);
  }
  return found.sort((one, other) => other.subsidiaries - one.subsidiaries);
}

/** @type {(chosen: Bar, path: Bar[]) => Child[]} */
function barPanel(chosen, path) {
  const rows = applicationsOn(path);
  const missing = chosen.own - rows.length;
  const beneath = number(chosen.total - chosen.own);
  return [
    heading(ruleLink(chosen.rune)),
    section(
      `${counted(chosen.own, "application")} on this path, with ${beneath} under them`,
      missing > 0 && note(`The page had no room for ${number(missing)} of them.`),
      applicationList(rows, { showsGoal: true }),
    ),
  ];
}

/** @type {(chosen: Bar | undefined) => Screen} */
export function flameScreen(chosen) {
  const all = [...proofs.values()].reduce((sum, proof) => sum + proof.applications, 0);
  const whole = chosen?.total ?? all;
  const path = chosen ? lineage(bars, chosen) : [];
  const top = link(fragment("flame"), "bar all", element("span", "", counted(all, "application")));
  const above = [top, ...path.slice(-MOST_ABOVE).map(barLink)];
  const parent = above.at(-2);
  if (parent) withKey("u", parent);
  if (chosen) above.at(-1)?.classList.add("chosen");
  return {
    title: "Flame graph",
    tab: "flame",
    main: [
      heading("Rules, by the applications under them"),
      note("Definitions are blue. Choose a bar to widen it, and to see its applications."),
      element("div", "flame", ...above, barsUnder(chosen, whole, whole, 0)),
    ],
    side: chosen && barPanel(chosen, path),
  };
}

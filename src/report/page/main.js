// Shows the screen that the URL's fragment names.

/** @import { Screen } from "page/dom.js" */
import { applicationScreen } from "page/application.js";
import { costsScreen } from "page/costs.js";
import { applications, bars, failures, goals, omissions, runs } from "page/data.js";
import { diffScreen } from "page/diff.js";
import { byId, heading, present } from "page/dom.js";
import { flameScreen } from "page/flame.js";
import { goalScreen } from "page/goal.js";
import { helpScreen, onKey } from "page/keyboard.js";
import { fragment, link, withKey } from "page/links.js";
import { ruleScreen } from "page/rule.js";
import { searchScreen } from "page/search.js";

const PANES = ["outline", "main", "side"].map(byId);
const isDiff = runs.length > 1;
const file = runs.at(-1)?.file ?? "";
const search = /** @type {HTMLInputElement} */ (byId("search"));

/** The first of these that the page has is the one that it opens on. */
const tabs = [
  { name: "diff", label: "Changes", exists: isDiff },
  { name: "failure", label: "Failure", exists: failures.size > 0 },
  { name: "costs", label: "Costs", exists: true },
  { name: "flame", label: "Flame graph", exists: bars.size > 0 },
].filter((tab) => tab.exists);

/**
 * How far each pane was scrolled, by fragment.
 * @type {Map<string, number[]>}
 */
const scrolled = new Map();
let shown = location.hash;

/** @type {(parts: string[]) => Screen | undefined} */
function screenOf([kind, id, , term]) {
  switch (kind || tabs[0]?.name) {
    case "failure": {
      const goal = goals.get(failures.values().next().value?.goals[0] ?? null);
      return goal ? goalScreen(goal) : costsScreen();
    }
    case "goal": {
      const goal = goals.get(Number(id));
      return goal && goalScreen(goal, term ? Number(term) : undefined);
    }
    case "application": {
      const application = applications.get(Number(id));
      return application && applicationScreen(application);
    }
    case "rule":
      return ruleScreen(id ?? "");
    case "costs":
      return costsScreen();
    case "flame":
      return flameScreen(bars.get(Number(id)));
    case "diff":
      return diffScreen(Number(id ?? 0));
    case "search":
      return searchScreen(id ?? "");
    case "help":
      return helpScreen();
    default:
      return undefined;
  }
}

/** @type {() => string[]} */
function fragmentParts() {
  try {
    return location.hash.slice(1).split("/").map(decodeURIComponent);
  } catch {
    // A mail program may have cut the address in the middle of an escape.
    return [location.hash];
  }
}

/** @type {(current: string | undefined) => void} */
function showTabs(current) {
  /** @type {(name: string, label: string, key: string) => HTMLElement} */
  const tab = (name, label, key) => {
    const made = withKey(key, link(fragment(name), "", label));
    if (name === current) made.ariaCurrent = "page";
    return made;
  };
  const views = tabs.map(({ name, label }, index) => tab(name, label, String(index + 1)));
  byId("tabs").replaceChildren(...views, tab("help", "Help", "?"));
}

/** @type {() => Element[]} */
const subterms = () => [...document.querySelectorAll(".subterm")];

/**
 * Gives the keyboard the chosen subterm, else the main pane. A subterm may occur many times, so
 * `place` says which of them the user was at.
 * @type {(place: number, preventScroll: boolean) => void}
 */
function focus(place, preventScroll) {
  const all = subterms();
  const chosen = [all[place], ...all].find((it) => it?.classList.contains("chosen"));
  if (chosen instanceof HTMLElement) chosen.focus({ preventScroll });
  else byId("main").focus({ preventScroll: true });
}

/** @type {(screen: Screen) => void} */
function draw(screen) {
  document.title = `${screen.title} · ${file}`;
  showTabs(screen.tab);
  byId("outline").replaceChildren(...present([screen.outline]));
  byId("main").replaceChildren(...present(screen.main));
  byId("side").replaceChildren(...present(screen.side ?? []));
}

function show() {
  const before = PANES.map((pane) => pane.scrollTop);
  const [outlineTop, mainTop] = before;
  const place = subterms().findIndex((it) => it.matches(":focus"));
  const goal = byId("outline").querySelector("[aria-current]")?.ariaLabel;
  const hadFormula = byId("main").querySelector(".formula") !== null;
  scrolled.set(shown, before);
  shown = location.hash;

  const missing = { title: "Not found", main: [heading(`This page has no ${shown}`)] };
  const screen = screenOf(fragmentParts()) ?? missing;
  draw(screen);

  // Choosing a subterm leaves its goal where it was.
  const isSameGoal = hadFormula && screen.title === goal;
  const tops = isSameGoal ? [outlineTop, mainTop] : (scrolled.get(shown) ?? [outlineTop]);
  PANES.forEach((pane, index) => {
    pane.scrollTop = tops[index] ?? 0;
  });
  byId("outline").querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  focus(place, isSameGoal);
}

function showAbout() {
  const name = file.slice(file.lastIndexOf("/") + 1);
  const compared = `Runs ${runs.map((run) => run.id).join(" and ")}.`;
  byId("file").textContent = file === "-" ? "A live session" : name;
  byId("scope").append(isDiff ? compared : (runs[0]?.scope.join(" ") ?? ""));
  if (omissions.length > 0) {
    byId("scope").append(" ", link(fragment("help"), "", "Some parts are left out."));
  }
}

search.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || search.value.trim() === "") return;
  location.hash = fragment("search", search.value);
});
document.addEventListener("keydown", onKey);
window.addEventListener("hashchange", show);
showAbout();
show();

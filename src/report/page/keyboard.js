// Single keys, each of which follows the link that has it, and the view that lists them.

/** @import { Screen } from "page/dom.js" */
import { omissions, runs } from "page/data.js";
import { byId, element, field, heading, note, section } from "page/dom.js";

const KEYS = {
  "Tab, Enter": "Move among links and subterms, and follow one",
  "j, k": "The next and the previous goal, or changed proof",
  "n, p": "The next and the previous key checkpoint",
  u: "Up, to what this goal, application or bar is under",
  Escape: "Close the subterm",
  "1, 2, 3": "The views at the top",
  "/": "Search",
  "?": "This help",
};

/** @type {(event: KeyboardEvent) => void} */
export function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target === byId("search")) {
    if (event.key === "Escape") byId("main").focus();
    return;
  }
  if (event.key === "/") {
    event.preventDefault();
    byId("search").focus();
    return;
  }
  const keyed = document.querySelector(`[data-key="${CSS.escape(event.key)}"]`);
  if (keyed instanceof HTMLElement) keyed.click();
}

/** @type {() => Screen} */
export function helpScreen() {
  const keys = Object.entries(KEYS).map(([key, action]) => field(key, action));
  const scopes = runs.map((run) =>
    element("p", "", `${run.file}, recorded with ${run.engine}. ${run.scope.join(" ")}`),
  );
  const omitted = omissions.map((phrase) => element("div", "", phrase));
  return {
    title: "Help",
    tab: "help",
    main: [heading("Keys"), ...keys, note("Each view has an address, so Back works.")],
    side: [
      heading("This page"),
      ...scopes,
      section("Left out to keep it small", omitted.length === 0 && note("Nothing."), ...omitted),
      omitted.length > 0 && note("With --proof, prover report gives one proof all the room."),
    ],
  };
}

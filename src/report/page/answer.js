// A command's answer, with its links.

/** @import { Answer, Link } from "page/data.js" */
import { applications, goals, text } from "page/data.js";
import { element } from "page/dom.js";
import { fragment, link } from "page/links.js";

// In columns.
const HANG = 2;
const DEEPEST_HANG = 20;

/** @type {(to: Link) => string | null} */
function destination({ kind, id }) {
  if (kind === "rule") return fragment(kind, text(id));
  const isKept = kind === "goal" ? goals.has(id) : applications.has(id);
  return isKept ? fragment(kind, id) : null;
}

/**
 * A line that is too long goes on under its own start.
 * @type {(line: string, start: number, links: Link[]) => HTMLElement}
 */
function lineView(line, start, links) {
  const made = element("div", "");
  const indent = Math.min(line.length - line.trimStart().length, DEEPEST_HANG);
  made.style.setProperty("--hang", `${indent + HANG}ch`);
  let at = 0;
  for (const to of links) {
    const href = destination(to);
    if (href === null || to.start < start || to.end > start + line.length) continue;
    const label = line.slice(to.start - start, to.end - start);
    made.append(line.slice(at, to.start - start), link(href, "", label));
    at = to.end - start;
  }
  made.append(line.slice(at));
  return made;
}

/** @type {(shown: Answer) => HTMLElement} */
export function answer(shown) {
  const made = element("div", "answer");
  let start = 0;
  for (const line of text(shown.text).split("\n")) {
    made.append(lineView(line, start, shown.links));
    start += `${line}\n`.length;
  }
  return made;
}

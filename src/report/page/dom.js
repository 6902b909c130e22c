// Makes elements. Users' symbols and strings only ever become text nodes.

/**
 * @typedef {Node | string | null | undefined | false} Child
 * @typedef {object} Screen What a fragment of the URL shows.
 * @property {string} title
 * @property {string} [tab] The one that it comes under.
 * @property {Child} [outline]
 * @property {Child[]} main
 * @property {Child[]} [side]
 */

const ITEMS_AT_ONCE = 50;
const LINES_UNFOLDED = 14;

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(children: Child[]) => (Node | string)[]} */
export const present = (children) =>
  children.filter((child) => typeof child === "string" || child instanceof Node);

/** @type {(tag: string, className: string, ...children: Child[]) => HTMLElement} */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...present(children));
  return made;
}

/** @type {(label: string, action: () => void) => HTMLElement} */
export function button(label, action) {
  const made = element("button", "", label);
  made.onclick = (event) => {
    event.stopPropagation();
    action();
  };
  return made;
}

/** @type {(...children: Child[]) => HTMLElement} */
export const note = (...children) => element("p", "note", ...children);

/** @type {(title: string, ...children: Child[]) => HTMLElement} */
export const section = (title, ...children) =>
  element("section", "", element("h3", "", title), ...children);

/** @type {(...children: Child[]) => HTMLElement} */
export const heading = (...children) => element("h2", "", ...children);

/** @type {(label: string, kind: string) => HTMLElement} */
export const badge = (label, kind) => element("span", `badge ${kind}`, label);

/** @type {(count: number) => string} */
export const number = (count) => count.toLocaleString("en-US");

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(items: Child[], separator: string) => Child[]} */
export const joined = (items, separator) =>
  items.flatMap((item, index) => (index === 0 ? [item] : [separator, item]));

/** @type {(label: string, ...value: Child[]) => HTMLElement} */
export const field = (label, ...value) =>
  element("div", "field", element("span", "label", label), element("div", "", ...value));

/**
 * Says that the page had no room for something, and which command prints it.
 * @type {(what: string, command: string) => HTMLElement}
 */
export const leftOut = (what, command) =>
  note(`The page had no room for ${what}. Run `, element("code", "", command));

/** @type {(word: string) => string} */
export const shellWord = (word) => `'${word.replaceAll("'", "'\\''")}'`;

/**
 * A printed term. A long one shows its first lines until it is unfolded.
 * @type {(printed: string) => HTMLElement}
 */
export function term(printed) {
  const lines = printed.split("\n");
  const hidden = lines.length - LINES_UNFOLDED;
  if (hidden <= 1) return element("pre", "", printed);
  const made = element("pre", "", `${lines.slice(0, LINES_UNFOLDED).join("\n")}\n`);
  made.append(button(`${counted(hidden, "more line")}`, () => made.replaceChildren(printed)));
  return made;
}

/**
 * A list that renders a few items at a time.
 * @type {<Item>(items: Item[], render: (item: Item, index: number) => Node, atOnce?: number)
 *   => HTMLElement}
 */
export function paged(items, render, atOnce = ITEMS_AT_ONCE) {
  const made = element("div", "paged");
  /** @type {(start: number) => void} */
  const showFrom = (start) => {
    const end = start + atOnce;
    made.append(...items.slice(start, end).map((item, index) => render(item, start + index)));
    if (end >= items.length) return;
    const more = button(`${number(items.length - end)} more`, () => {
      showFrom(end);
      more.nextElementSibling?.querySelector("a")?.focus();
      more.remove();
    });
    made.append(more);
  };
  showFrom(0);
  return made;
}

/**
 * A button that opens and closes a row of a tree.
 * @type {(isOpen: boolean, changed: (isOpen: boolean) => void) => HTMLElement}
 */
export function toggle(isOpen, changed) {
  const made = button("", () => {
    const opens = made.ariaExpanded !== "true";
    made.ariaExpanded = String(opens);
    changed(opens);
  });
  made.className = "toggle";
  made.ariaLabel = "What is under it";
  made.ariaExpanded = String(isOpen);
  return made;
}

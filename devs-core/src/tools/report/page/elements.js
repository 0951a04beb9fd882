// Building blocks of the page. Text only ever enters it as text nodes.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @param {string} tag
 * @param {Record<string, string | EventListener>} attributes functions listen for the event of that name
 * @param {...Child} children
 * @returns {HTMLElement}
 */
function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") made.addEventListener(name, value);
    else made.setAttribute(name, value);
  }
  made.append(...children.filter(Boolean));
  return made;
}

/** @type {(text: Child) => HTMLElement} */
const note = (text) => element("p", { class: "note" }, text);

/** @type {(text: string, click: () => void) => HTMLElement} */
const button = (text, click) => element("button", { type: "button", click }, text);

/** @type {(text: string, control: HTMLElement) => HTMLElement} */
const labelled = (text, control) => element("label", {}, text, control);

/** @type {(id: string, options: string[], change: () => void) => HTMLSelectElement} */
const choice = (id, options, change) =>
  element("select", { id, change }, ...options.map((option) => element("option", {}, option)));

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(text: string, query: string) => boolean} */
const matches = (text, query) =>
  query.toLowerCase().split(/\s+/).every((word) => text.toLowerCase().includes(word));

/** @type {(model: string, field: string) => string} */
const joined = (model, field) => [model, field].filter(Boolean).join(".") || "(top)";

/** @type {(value: number | null | undefined, digits?: number) => string} */
function figure(value, digits = 5) {
  if (value === null || value === undefined) return "none";
  const size = Math.abs(value);
  if (size >= 1e15 || (size < 1e-4 && size > 0)) return Number(value.toPrecision(digits)).toExponential();
  if (size >= 10 ** digits) return Math.round(value).toLocaleString("en");
  return value.toLocaleString("en", { maximumSignificantDigits: digits });
}

/** @type {(length: number) => string} */
const timeUnits = (length) => `${figure(length)} ${(calendar?.unit ?? "time units").slice(0, figure(length) === "1" ? -1 : undefined)}`;

/**
 * Adds a section to the page, and a link to it.
 * @type {(id: string, title: string, ...children: Child[]) => HTMLElement}
 */
function section(id, title, ...children) {
  const made = element("section", { id, "aria-label": title }, element("h2", {}, title), ...children);
  document.querySelector("main").append(made);
  document.querySelector("nav").append(element("a", { href: `#${id}` }, title));
  return made;
}

/** @type {(pairs: [string, string][]) => HTMLElement} */
const facts = (pairs) =>
  element("dl", {}, ...pairs.map(([name, value]) => element("div", {}, element("dt", {}, name), element("dd", {}, value))));

/**
 * @param {[string, string][]} columns each one's heading and class
 * @param {Child[][]} rows a row of one cell spans the table
 * @returns {HTMLElement}
 */
function table(columns, rows) {
  const headings = columns.map(([name, style]) => element("th", { scope: "col", class: style.replace("code", "") }, name));
  const cells = (row) =>
    row.length === 1
      ? [element("td", { class: "gap", colspan: `${columns.length}` }, row[0])]
      : row.map((cell, column) => element("td", { class: columns[column][1] }, cell));
  const body = element("tbody", {}, ...rows.map((row) => element("tr", {}, ...cells(row))));
  const head = element("thead", {}, element("tr", {}, ...headings));
  return element("div", { class: "scroll", tabindex: "0" }, element("table", { class: "list" }, head, body));
}

/**
 * A long list that shows its first items, and more on request.
 * @template T
 * @param {number} batch how many items a request adds
 * @param {string} noun
 * @param {(shown: T[]) => Child[]} render
 * @returns {{box: HTMLElement, show: (items: T[]) => void}}
 */
function listing(batch, noun, render) {
  const [content, status] = [element("div"), element("span", { class: "note", role: "status" })];
  let [items, limit] = [[], batch];
  const more = button("Show more", () => draw(limit + batch));
  function draw(newLimit) {
    limit = newLimit;
    content.replaceChildren(...(items.length ? render(items.slice(0, limit)).filter(Boolean) : []));
    more.hidden = items.length <= limit;
    status.textContent = more.hidden ? "" : `${limit} of ${counted(items.length, noun)}`;
    if (!items.length) status.textContent = `No ${noun} matches.`;
    status.parentElement.hidden = !status.textContent;
    tendPlots();
  }
  const show = (newItems) => {
    items = newItems;
    draw(batch);
  };
  return { box: element("div", {}, content, element("div", { class: "controls" }, more, status)), show };
}

/** Moves the diagram into a section. It shrinks to fit the window only as far as it stays legible. */
function diagramSection(/** @type {string} */ explanation) {
  const drawing = document.getElementById("drawing");
  const picture = drawing.querySelector("svg");
  if (!picture) return;
  const width = Number(picture.getAttribute("width"));
  picture.style.width = `clamp(${Math.round(width * 0.75)}px, 100%, ${width}px)`;
  Object.assign(drawing, { className: "scroll", tabIndex: 0 });
  section("structure", "Structure", note(explanation), drawing);
}

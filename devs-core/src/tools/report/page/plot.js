// What all plots share: colours, axes, sizing and the tip under the pointer.

const WHOLE_STEPS = Array.from({ length: 60 }, (_, step) => [1, 2, 5][step % 3] * 10 ** Math.floor(step / 3));

/** @type {(name: string) => string} */
const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** @type {(names: string[], hue?: (index: number) => string) => HTMLElement} */
const key = (names, hue = (index) => `c${index}`) =>
  element("span", { class: "key" }, ...names.map((name, index) =>
    element("span", {}, element("i", { style: `background:var(--${hue(index)})` }), name)));

/** @type {(title: string, extra: Child, ...children: Child[]) => HTMLElement} */
const captioned = (title, extra, ...children) =>
  element("figure", {}, element("figcaption", {}, element("h3", {}, title), extra), ...children);

/** @type {(items: HTMLElement[]) => HTMLElement[]} */
const figures = (items) => [element("div", { class: "figures" }, ...items)];

/** @type {(text: string, most: number) => string} */
const lastCharacters = (text, most) => (text.length > most ? `…${text.slice(1 - most)}` : text);

/** Labels with enough digits to tell neighbours apart. @type {(plot: uPlot, ticks: number[]) => string[]} */
function tickLabels(_plot, ticks) {
  const largest = Math.max(...ticks.map(Math.abs));
  const [unit, suffix] = [[1e9, "G"], [1e6, "M"], [1e3, "k"]].find(([size]) =>
    largest >= 10 * size && largest < 1e13 && ticks[1] - ticks[0] >= size / 10) ?? [1, ""];
  return ticks.map((tick) => (tick === 0 ? "0" : figure(tick / unit, 12) + suffix));
}

/** @type {(options?: uPlot.Axis) => uPlot.Axis} */
const axis = (options = {}) => ({
  stroke: () => colour("soft"),
  grid: { stroke: () => colour("grid"), width: 1 },
  ticks: { show: false },
  font: `11px ${getComputedStyle(document.body).fontFamily}`,
  values: tickLabels,
  size: 24,
  ...options,
});

/** An axis at the bottom whose labels keep apart however long they are. @type {(options?: uPlot.Axis) => uPlot.Axis} */
const bottomAxis = (options = {}) =>
  axis({ space: (_plot, _axis, low, high) => 64 + 8 * Math.max(0, Math.log10(Math.abs(high) / (high - low) || 1)), ...options });

/** An axis at the left that is as wide as its labels. @type {(options?: uPlot.Axis) => uPlot.Axis} */
const leftAxis = (options = {}) =>
  axis({ size: (_plot, labels) => 14 + 6.5 * Math.max(4, ...(labels ?? []).map((label) => `${label ?? ""}`.length)), ...options });

/** @type {(low: number, high: number) => [number, number]} */
function padded(low, high) {
  if (!(low <= high)) return [0, 1];
  const margin = Math.max((high - low) * 0.06, Math.abs(high) * (low === high ? 0.1 : 1e-9)) || 1;
  return [low >= 0 && low < margin ? 0 : low - margin, high + margin];
}

const tip = element("div", { class: "tip", hidden: "" });

/** @type {(text: string | undefined, event: MouseEvent) => void} */
function showTip(text, event) {
  Object.assign(tip, { hidden: !text, textContent: text ?? "" });
  tip.style.left = `${Math.max(4, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${Math.min(event.clientY + 16, innerHeight - tip.offsetHeight - 4)}px`;
}

/** @typedef {{box: HTMLElement, make: (width: number) => uPlot, plot?: uPlot}} Slot */

/** @type {Set<Slot>} */
const slots = new Set();

/**
 * A box that gets its plot from `tendPlots`, once it is on the page and has a width.
 * @param {string} label what it shows, for screen readers
 * @param {Partial<uPlot.Options>} options
 * @param {() => uPlot.AlignedData} data
 * @param {(x: number, y: number) => string | undefined} describe the tip for a place in it
 * @returns {HTMLElement}
 */
function plotBox(label, options, data, describe) {
  const box = element("div", { class: "plot", role: "img", "aria-label": label });
  const cursor = { y: false, points: { show: false }, drag: { x: false, setScale: false }, bind: { dblclick: () => null } };
  const make = (width) => {
    const defaults = { width, height: 170, padding: [8, hasDates ? 36 : 22, 0, 0], legend: { show: false } };
    const plot = new uPlot({ ...defaults, ...options, cursor: { ...cursor, ...options.cursor } }, data(), box);
    plot.over.addEventListener("mousemove", (event) => {
      const { left, top } = plot.over.getBoundingClientRect();
      showTip(describe(plot.posToVal(event.clientX - left, "x"), plot.posToVal(event.clientY - top, "y")), event);
    });
    plot.over.addEventListener("mouseleave", (event) => showTip(undefined, event));
    return plot;
  };
  slots.add({ box, make, data });
  return box;
}

/** Makes new plots, drops those that have left the page, and fits the others to their boxes. */
function tendPlots() {
  for (const slot of slots) {
    const width = slot.box.clientWidth;
    if (!slot.box.isConnected) {
      slot.plot?.destroy();
      slots.delete(slot);
    } else if (!slot.plot) slot.plot = slot.make(width);
    else if (slot.plot.width !== width) slot.plot.setSize({ width, height: slot.plot.height });
  }
}

function redrawPlots() {
  for (const { plot, data } of slots) plot?.setData(data());
}

/** A hook that paints inside a plot's axes. @type {(paint: (pen: CanvasRenderingContext2D, x: (value: number) => number, y: (value: number) => number, plot: uPlot) => void) => (plot: uPlot) => void} */
const painter = (paint) => (plot) => {
  const { ctx: pen, bbox } = plot;
  const x = (value) => Math.round(Math.max(-1e4, Math.min(1e5, plot.valToPos(value, "x", true))));
  pen.save();
  pen.beginPath();
  pen.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  pen.clip();
  paint(pen, x, (value) => Math.round(plot.valToPos(value, "y", true)), plot);
  pen.restore();
};

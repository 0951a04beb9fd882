// The stretch of time and the models that a run's page shows.

const view = {
  start: 0,
  end: 1,
  from: 0,
  to: 1,
  query: "",
  /** @type {(() => void)[]} */
  onZoom: [],
  /** @type {(() => void)[]} */
  onFilter: [],
};

/** Shows a stretch of time, as far as it lies within the run. @type {(from: number, to: number) => void} */
function zoomTo(from, to) {
  if (from < to) {
    const width = Math.min(Math.max(to - from, view.end * 1e-10), view.end - view.start);
    view.from = Math.max(view.start, Math.min(from, view.end - width));
    view.to = Math.min(view.end, view.from + width);
  }
  redrawPlots();
  view.onZoom.forEach((listener) => listener());
}

/** @type {(factor: number, centre?: number) => void} */
const zoomBy = (factor, centre = (view.from + view.to) / 2) =>
  zoomTo(centre - (centre - view.from) * factor, centre + (view.to - centre) * factor);

/** @type {(share: number) => void} */
const panBy = (share) => zoomTo(view.from + (view.to - view.from) * share, view.to + (view.to - view.from) * share);

const zoomReset = () => zoomTo(view.start, view.end);

/** @type {Record<string, () => void>} */
const KEYS = {
  "+": () => zoomBy(0.5),
  "=": () => zoomBy(0.5),
  "-": () => zoomBy(2),
  ArrowLeft: () => panBy(-0.25),
  ArrowRight: () => panBy(0.25),
  0: zoomReset,
};

/** @returns {HTMLElement} */
function toolbar() {
  const change = () => zoomTo(from.valueAsNumber, to.valueAsNumber);
  const [from, to] = ["from", "to"].map((id) => element("input", { id, type: "number", step: "any", change }));
  view.onZoom.push(() => {
    const digits = Math.min(15, 5 + Math.ceil(Math.log10(view.to / (view.to - view.from))));
    [from.value, to.value] = [view.from, view.to].map((time) => Number(time.toPrecision(digits)));
  });
  const input = (event) => {
    view.query = event.target.value;
    view.onFilter.forEach((listener) => listener());
  };
  return element("div", { class: "controls toolbar" },
    element("span", {}, button("Zoom in", KEYS["+"]), button("Zoom out", KEYS["-"]), button("Whole run", zoomReset)),
    element("span", {}, button("Earlier", KEYS.ArrowLeft), button("Later", KEYS.ArrowRight)),
    element("span", {}, labelled("From", from), labelled("to", to)),
    datesSwitch(),
    labelled("Filter", element("input", { id: "filter", type: "search", placeholder: "model or field", input })));
}

/**
 * A plot over the time in view, which the pointer and the keyboard can zoom.
 * @type {typeof plotBox}
 */
function timePlot(label, options, data, describe) {
  const setSelect = (plot) => {
    const { left, width } = plot.select;
    plot.setSelect({ left: 0, width: 0 }, false);
    if (width > 3) zoomTo(plot.posToVal(left, "x"), plot.posToVal(left + width, "x"));
  };
  const ready = (plot) =>
    plot.over.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      zoomBy(event.deltaY < 0 ? 0.8 : 1.25, plot.posToVal(plot.cursor.left, "x"));
    });
  const box = plotBox(label, {
    ...options,
    scales: { ...options.scales, x: { time: false, range: () => [view.from, view.to] } },
    cursor: { drag: { x: true, y: false, setScale: false } },
    hooks: { ...options.hooks, setSelect: [setSelect], ready: [ready, ...(options.hooks?.ready ?? [])] },
  }, data, describe);
  box.tabIndex = 0;
  box.addEventListener("dblclick", zoomReset);
  box.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(KEYS, event.key)) return;
    event.preventDefault();
    KEYS[event.key]();
  });
  return box;
}

/** The place of the last time that is no later than `time`, or -1. @type {(times: number[], time: number) => number} */
function placeAt(times, time) {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

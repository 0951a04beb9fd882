// Lanes of states over time, and the map of activity.

const LANE_HEIGHT = 46;
/** Where a lane's band lies below its label, as shares of the lane's height. */
const BAND = [0.48, 0.92];
/** A rarer value of a thinned lane is drawn this tall, so that it can be seen. */
const LEAST_SHARE = 0.2;

/**
 * The values of each field in the order of their colours, so that like models look alike.
 * @type {Map<string, Set<string>>}
 */
const palettes = new Map();

/** The first value that lasts is usually the resting one, so it comes first. @param {Signal} lane */
function extendPalette({ name, names, times, values }) {
  const rest = values[placeAt(times, times[0])] ?? 0;
  palettes.set(name, new Set([...(palettes.get(name) ?? []), ...names.slice(rest), ...names]));
}

/** @type {(lane: Signal, value: number) => string} */
function laneHue(lane, value) {
  if (lane.names[value] === "other") return "c9";
  const shared = [...palettes.get(lane.name)];
  const place = (shared.length > 10 ? lane.names : shared).indexOf(lane.names[value]);
  return place === 0 ? "rest" : `c${place - 1}`;
}

/**
 * A time plot of rows, which `paint` fills. Row n lies between the heights n and n + 1.
 * @param {string} label
 * @param {number} rows
 * @param {Partial<uPlot.Options>} options
 * @param {Parameters<typeof painter>[0]} paint
 * @param {(time: number, row: number) => string | undefined} describe
 */
function rowPlot(label, rows, options, paint, describe) {
  const scales = { y: { dir: -1, range: () => [0, rows] } };
  const hooks = { ...options.hooks, draw: [painter(paint)] };
  const data = () => [[view.from, view.to], [0, 0]];
  const describeRow = (time, height) => describe(time, Math.max(0, Math.min(rows - 1, Math.floor(height))));
  return timePlot(label, { ...options, scales, hooks, series: [{}, { paths: () => null, points: { show: false } }] }, data, describeRow);
}

/** Whether a lane has every change up to `time`. @type {(lane: Signal, time: number) => boolean} */
const isExact = (lane, time) => !lane.shares || time <= lane.times.at(-1);

/** The share of each value in one slice of time. @type {(lane: Signal, slice: number) => number[]} */
function sharesAt(lane, slice) {
  const parts = lane.shares.map((letters) => letters.charCodeAt(slice) - 65 || 0);
  const total = parts.reduce((sum, part) => sum + part, 0) || 1;
  return parts.map((part) => part / total);
}

/** The lowest and highest of a numeric signal. @type {(values: (number | null)[]) => [number, number]} */
const extremes = (values) =>
  values.reduce(([low, high], value) => (value === null ? [low, high] : [Math.min(low, value), Math.max(high, value)]), [Infinity, -Infinity]);

/** @type {(pen: CanvasRenderingContext2D, x: (time: number) => number, lane: Signal, top: number, height: number) => void} */
function paintLane(pen, x, lane, top, height) {
  const hues = (lane.names?.map((_, value) => laneHue(lane, value)) ?? ["rest", "c0"]).map(colour);
  if (!isExact(lane, view.to)) {
    for (let slice = 0; slice < lane.shares[0].length; slice++) {
      const [left, right] = [slice, slice + 1].map((edge) => x(view.start + edge * lane.slice));
      const heights = sharesAt(lane, slice).map((share) => share && Math.max(share, LEAST_SHARE));
      const total = heights.reduce((sum, share) => sum + share, 0);
      heights.map((share) => share / total).reduce((above, share, value) => {
        pen.fillStyle = hues[value];
        pen.fillRect(left, above, Math.max(1, right - left), share * height);
        return above + share * height;
      }, top);
    }
    return;
  }
  const [low, high] = lane.names ? [] : extremes(lane.values);
  // What is narrower than a pixel goes on top, so that a brief state or a peak still shows.
  for (const brief of [false, true]) {
    for (let at = Math.max(0, placeAt(lane.times, view.from) - 1); lane.times[at] <= view.to; at++) {
      const [value, left, right] = [lane.values[at], x(lane.times[at]), x(lane.times[at + 1] ?? view.end)];
      if ((left === right) !== brief || value === null) continue;
      const fill = (hue, share) => {
        pen.fillStyle = hue;
        pen.fillRect(left, top + height * (1 - share), Math.max(1, right - left), height * share);
      };
      if (lane.names || !brief) fill(hues[lane.names ? value : 0], 1);
      if (!lane.names) fill(hues[1], low === high ? 1 : (value - low) / (high - low));
    }
  }
}

/** @type {(lane: Signal, time: number) => string} */
function laneValue(lane, time) {
  if (!isExact(lane, view.to)) {
    const shares = sharesAt(lane, Math.floor((time - view.start) / lane.slice));
    return shares.flatMap((share, value) => (share ? [`${lane.names[value]} about ${Math.round(share * 100)}%`] : [])).join(", ");
  }
  const value = lane.values[placeAt(lane.times, time)];
  return lane.names ? lane.names[value] ?? "none" : figure(value, 7);
}

/** @type {(lanes: Signal[]) => HTMLElement} */
function lanePlot(lanes) {
  const label = (lane, row) =>
    element("div", { class: "lane", style: `top:${row * LANE_HEIGHT + 3}px` }, element("b", {}, joined(lane.model, lane.name)),
      lane.names ? key(lane.names, (value) => laneHue(lane, value)) : element("span", { class: "key" }, extremes(lane.values).map((end) => figure(end)).join(" to ")));
  const options = {
    height: lanes.length * LANE_HEIGHT + TIME_AXIS_HEIGHT,
    padding: hasDates ? [0, 36, 0, 36] : [0, 22, 0, 12],
    axes: [timeAxis(), { show: false }],
    hooks: { ready: [(plot) => plot.over.append(...lanes.map(label))] },
  };
  const paint = (pen, x, y) =>
    lanes.forEach((lane, row) => paintLane(pen, x, lane, y(row + BAND[0]), y(row + BAND[1]) - y(row + BAND[0])));
  const describe = (time, row) =>
    `${joined(lanes[row].model, lanes[row].name)}: ${laneValue(lanes[row], time)}\ntime ${timeText(time, 7)}`;
  return rowPlot("Timeline of states", lanes.length, options, paint, describe);
}

/** Each field with named values has a lane. A model without one shows its first number. @param {Run} run */
function timelineSection(run) {
  const covered = new Set(run.signals.filter((signal) => signal.names).map((signal) => signal.model));
  const lanes = run.signals.filter((signal) => signal.names || (!covered.has(signal.model) && covered.add(signal.model)));
  if (!lanes.length) return;
  lanes.filter((lane) => lane.names).forEach(extendPalette);
  const perPlot = 10;
  const list = listing(perPlot, "lane", (shown) =>
    Array.from({ length: Math.ceil(shown.length / perPlot) }, (_, part) => lanePlot(shown.slice(part * perPlot, (part + 1) * perPlot))));
  const thinned = lanes.filter((lane) => lane.shares);
  section("timeline", "Timeline",
    note("Drag across any plot to zoom, and double-click to see the whole run. With a plot in focus, + and − zoom, the arrow keys move and 0 resets."),
    thinned.length > 0 && note(`Thinned: a lane with too many changes shows each value's share of slices of ${timeUnits(thinned[0].slice)}, and a rare value is rounded up so that it stays visible. All lanes of named values are exact when zoomed in before time ${figure(Math.min(...thinned.map((lane) => lane.times.at(-1) ?? run.start)))}.`),
    list.box);
  view.onFilter.push(() => list.show(lanes.filter((lane) => matches(joined(lane.model, lane.name), view.query))));
}

/** @type {(rows: ActivityRow[], slice: number) => HTMLElement} */
function activityPlot(rows, slice) {
  const most = rows.reduce((high, row) => Math.max(high, ...row.counts), 1);
  const rowHeight = Math.max(2, Math.min(20, Math.floor(500 / rows.length)));
  const every = Math.ceil(16 / rowHeight) * (rows.length > 100 ? 2 : 1);
  const splits = () => rows.flatMap((_, row) => (row % every ? [] : [row + 0.5]));
  const values = (plot, ticks) => ticks.map((tick) => lastCharacters(joined(rows[tick - 0.5].model, ""), plot.width < 500 ? 14 : 32));
  const options = { height: rows.length * rowHeight + 8 + TIME_AXIS_HEIGHT, axes: [timeAxis(), leftAxis({ splits, values, space: 1, grid: { show: false } })] };
  const paint = (pen, x, y) => {
    pen.fillStyle = colour("c0");
    rows.forEach(({ counts }, row) => counts.forEach((count, at) => {
      if (!count) return;
      const [left, right] = [at, at + 1].map((edge) => x(view.start + edge * slice));
      pen.globalAlpha = 0.2 + (0.8 * count) / most;
      pen.fillRect(left, y(row), Math.max(1, right - left), y(row + 1) - y(row) - (rowHeight > 8 ? 3 : 0));
    }));
  };
  const describe = (time, row) => {
    const [{ model, last, counts }, at] = [rows[row], Math.floor((time - view.start) / slice) || 0];
    const models = joined(model, "") + (last === model ? "" : ` to ${last}`);
    return `${models}: ${counted(counts[at] ?? 0, "transition")}\nfrom time ${timeText(view.start + at * slice, 7)}`;
  };
  return rowPlot("Transitions of each model over time", rows.length, options, paint, describe);
}

/** @param {Run} run */
function activitySection({ activity: { rows, slice, perRow } }) {
  if (!slice) return;
  const list = listing(rows.length, "model", (shown) => [activityPlot(shown, slice)]);
  const sharing = perRow > 1 ? ` Each row holds ${counted(perRow, "atomic model")}.` : "";
  section("activity", "Activity", note(`Transitions in slices of ${timeUnits(slice)}; a stronger colour means more.${sharing}`), list.box);
  view.onFilter.push(() => list.show(rows.filter((row) => matches(`${row.model} ${row.last}`, view.query))));
}

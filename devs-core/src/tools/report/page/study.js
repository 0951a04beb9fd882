// The page of a study.

/**
 * @typedef {object} Estimate
 * @property {number | null} mean
 * @property {number | null} half the half-width of its interval
 * @property {number} count
 * @property {[number, number] | null} difference from the first point, paired: mean and half-width
 * @property {number[]} values those of the first replications
 *
 * @typedef {object} Point
 * @property {(number | string)[]} values one for each parameter
 * @property {number} replications
 * @property {boolean | null} precise
 * @property {(Estimate | null)[]} estimates one for each measure
 * @property {{name: string, bins: Bin[]}[]} histograms
 * @property {number} histogramsLeftOut
 *
 * @typedef {object} Study
 * @property {string} seed
 * @property {number | null} until
 * @property {number} warmUp
 * @property {number} confidence
 * @property {{name: string, swept: boolean}[]} parameters
 * @property {{name: string, main: boolean}[]} measures
 * @property {number} measuresLeftOut
 * @property {Point[]} points
 * @property {number} pointsLeftOut
 * @property {number} failed
 * @property {string[]} failures
 */

const MOST_CURVES = 10;

/** @type {(study: Study, point: Point, places: number[]) => string} */
const settings = (study, point, places) =>
  places.map((place) => `${study.parameters[place].name} = ${point.values[place]}`).join(", ");

/** A value to the third digit of a half-width. @type {(value: number | null, half: number | null) => string} */
function within(value, half) {
  const decimals = Math.max(0, 2 - Math.floor(Math.log10(half)));
  if (!(decimals <= 8 && Math.abs(value) < 1e15)) return figure(value);
  return value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/** @type {(mean: number | null, half: number | null) => string} */
const plusMinus = (mean, half) => within(mean, half) + (half === null ? "" : ` ± ${within(half, half)}`);

/** @type {(estimate: Estimate) => [number, number]} */
const bounds = ({ mean, half }) => [mean - (half ?? 0), mean + (half ?? 0)];

/** The replications as dots, over their interval and mean. @type {(estimate: Estimate) => Child} */
function strip(estimate) {
  if (estimate.mean === null) return null;
  const [left, right] = bounds(estimate);
  const [low, high] = extremes([left, right, ...estimate.values]);
  const at = (value) => (low < high ? 2 + (96 * (value - low)) / (high - low) : 50);
  return element("div", { class: "strip", "aria-hidden": "true" },
    element("b", { class: "interval", style: `left:${at(left)}%;width:${at(right) - at(left)}%` }),
    ...estimate.values.map((value) => element("i", { style: `left:${at(value)}%` })),
    element("b", { style: `left:${at(estimate.mean)}%` }));
}

/**
 * One measure against one parameter, with a curve for each combination of the others.
 * @type {(study: Study, measure: number, along: number, curves: [string, Point[]][]) => HTMLElement}
 */
function sweepFigure(study, measure, along, curves) {
  const [title, parameter] = [study.measures[measure].name, study.parameters[along].name];
  const levels = [...new Set(study.points.map((point) => point.values[along]))];
  const isNumeric = levels.every((level) => typeof level === "number");
  if (isNumeric) levels.sort((a, b) => a - b);
  const places = isNumeric ? levels : [...levels.keys()];
  const estimates = curves.map(([, points]) => {
    const byLevel = new Map(points.map((point) => [point.values[along], point.estimates[measure]]));
    return levels.map((level) => (byLevel.get(level)?.mean ?? null) === null ? null : byLevel.get(level));
  });
  const paint = (pen, x, y) => estimates.forEach((curve, index) => curve.forEach((estimate, at) => {
    if (!estimate?.half) return;
    const [[bottom, top], centre, unit] = [bounds(estimate).map(y), x(places[at]), Math.round(devicePixelRatio) || 1];
    pen.fillStyle = colour(`c${index}`);
    pen.fillRect(centre, top, unit, bottom - top);
    for (const end of [top, bottom]) pen.fillRect(centre - 4 * unit, end, 9 * unit, unit);
  }));
  const hue = (index) => () => colour(`c${index}`);
  const line = (_, index) => ({ stroke: hue(index), width: isNumeric ? 1.5 : 0, points: { show: true, size: 6, width: 1, fill: hue(index) } });
  const margin = isNumeric ? (places.at(-1) - places[0]) * 0.04 || 1 : 0.5;
  const names = (plot) => levels.map((level) => lastCharacters(`${level}`, Math.max(2, Math.floor(plot.width / levels.length / 8))));
  const wholes = places.length <= 10 && places.every(Number.isInteger) && places.at(-1) - places[0] <= 10 ? { splits: () => places } : {};
  const caption = { label: parameter, labelSize: 18, labelFont: axis().font };
  const options = {
    height: 220,
    series: [{}, ...curves.map(line)],
    scales: {
      x: { time: false, range: () => [places[0] - margin, places.at(-1) + margin] },
      y: { range: () => padded(...extremes(estimates.flat().filter(Boolean).flatMap(bounds))) },
    },
    axes: [bottomAxis({ ...caption, ...(isNumeric ? wholes : { splits: () => places, values: names, space: 1 }) }), leftAxis({ space: 28 })],
    hooks: { draw: [painter(paint)] },
  };
  const describe = (value) => {
    const at = places.reduce((best, place, index) => (Math.abs(place - value) < Math.abs(places[best] - value) ? index : best), 0);
    const lines = curves.map(([name], index) => estimates[index][at] && `${name || title}: ${plusMinus(estimates[index][at].mean, estimates[index][at].half)}`);
    return [`${parameter} = ${levels[at]}`, ...lines.filter(Boolean)].join("\n");
  };
  const data = () => [places, ...estimates.map((curve) => curve.map((estimate) => estimate?.mean ?? null))];
  return captioned(title, null, plotBox(`${title} against ${parameter}`, options, data, describe));
}

/** @type {(study: Study, swept: number[], wanted: () => number[]) => () => void} the function that updates it */
function sweepSection(study, swept, wanted) {
  const along = choice("along", swept.map((place) => study.parameters[place].name), update);
  const [legend, leftOut] = [element("span"), note("")];
  let curves = [];
  const list = listing(9, "measure", (shown) => figures(shown.map((measure) => sweepFigure(study, measure, swept[along.selectedIndex], curves))));
  function update() {
    const [others, groups] = [swept.filter((_, index) => index !== along.selectedIndex), new Map()];
    for (const point of study.points) {
      const name = settings(study, point, others);
      groups.set(name, [...(groups.get(name) ?? []), point]);
    }
    curves = [...groups].slice(0, MOST_CURVES);
    legend.replaceChildren(others.length ? key(curves.map(([name]) => name)) : "");
    leftOut.textContent = groups.size > MOST_CURVES ? `The first ${MOST_CURVES} of ${groups.size} curves. The table below has every point.` : "";
    list.show(wanted());
  }
  section("sweep", "Sweep", note("The mean of each measure, with its confidence interval."), leftOut,
    swept.length > 1 && element("div", { class: "controls" }, labelled("Against", along), legend), list.box);
  return update;
}

/** @type {(study: Study, swept: number[], wanted: () => number[]) => () => void} the function that updates it */
function estimatesSection(study, swept, wanted) {
  const chosen = choice("point", study.points.map((point) => settings(study, point, swept)), update);
  const [status, histograms] = [note(""), histogramListing()];
  const point = () => study.points[chosen.selectedIndex];
  const list = listing(25, "measure", (shown) => {
    const paired = (cell) => (chosen.selectedIndex > 0 ? [cell] : []);
    const row = (measure) => {
      const estimate = point().estimates[measure];
      const interval = estimate.half === null ? "" : bounds(estimate).map((end) => within(end, estimate.half)).join(" to ");
      const difference = estimate.difference ? plusMinus(...estimate.difference) : "";
      return [study.measures[measure].name, plusMinus(estimate.mean, estimate.half), interval, ...paired(difference), figure(estimate.count), strip(estimate)];
    };
    const columns = [["Measure", "code"], ["Mean", "number"], ["Interval", "number"], ...paired(["Less the first point", "number"]), ["Count", "number"], ["Replications (dots) and interval", "wide"]];
    return [table(columns, shown.map(row))];
  });
  function update() {
    const { replications, precise, histograms: all, histogramsLeftOut } = point();
    status.textContent = [
      `${counted(replications, "replication")}.`,
      precise !== null && `The precision asked for was ${precise ? "" : "not "}reached.`,
      all.length > 0 && "Histograms pool them all.",
      histogramsLeftOut > 0 && `Histograms left out: ${histogramsLeftOut}.`,
    ].filter(Boolean).join(" ");
    const distributions = all.filter(({ name }) => matches(name, view.query));
    histograms.box.hidden = !distributions.length;
    list.show(wanted().filter((measure) => point().estimates[measure]));
    histograms.show(distributions);
  }
  section("estimates", "Estimates", study.points.length > 1 && element("div", { class: "controls" }, labelled("Point", chosen)), status, list.box, histograms.box);
  return update;
}

/** @type {(study: Study, parameters: [string, string][]) => void} */
function showStudy(study, parameters) {
  const swept = [...study.parameters.keys()].filter((place) => study.parameters[place].swept);
  const levels = (place) => [...new Set(study.points.map((point) => point.values[place]))];
  const range = (all) => (all.length > 5 ? `${all[0]} … ${all.at(-1)} (${all.length} values)` : all.join(", "));
  const leftOut = [[study.pointsLeftOut, "point"], [study.measuresLeftOut, "measure"]].filter(([count]) => count);
  document.querySelector("nav").before(facts([
    [study.points.length > 1 ? "Replications in all" : "Replications", study.points.reduce((sum, point) => sum + point.replications, 0).toLocaleString("en")],
    ...calendarFacts(),
    ["Until", study.until === null ? "idle" : timeText(study.until, 8)],
    ["Warm-up", study.warmUp ? timeText(study.warmUp, 8) : "0"],
    ["Confidence", `${figure(study.confidence * 100)}%`],
    ["Seed", study.seed],
    ...study.parameters.map(({ name }, place) => [name, range(levels(place))]),
    ...parameters,
  ]), note(leftOut.length > 0 && `Left out to keep the page small: ${leftOut.map((what) => counted(...what)).join(" and ")}. The CSV and JSON results have them.`));
  if (study.failed) {
    const list = listing(5, "failure", (shown) => shown.map((failure) => element("pre", {}, failure)));
    section("failures", `${counted(study.failed, "replication")} failed`, note("They count towards no estimate."), list.box).className = "alarm";
    list.show(study.failures);
  }
  const updates = [];
  const input = () => {
    view.query = filter.value;
    updates.forEach((update) => update());
  };
  const filter = element("input", { id: "filter", type: "search", placeholder: "measure", input });
  const everything = element("input", { id: "everything", type: "checkbox", input });
  const wanted = () => [...study.measures.keys()].filter((place) =>
    (everything.checked || study.measures[place].main || view.query) && matches(study.measures[place].name, view.query));
  document.querySelector("main").append(
    element("div", { class: "controls toolbar" }, labelled("Filter", filter), element("label", {}, everything, "All measures, not only the main ones")));
  if (swept.length && study.points.length) updates.push(sweepSection(study, swept, wanted));
  if (study.points.length) updates.push(estimatesSection(study, swept, wanted));
  diagramSection("A dashed coupling has a condition or a filter.");
  input();
}

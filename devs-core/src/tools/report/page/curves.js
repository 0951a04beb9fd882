// Plots of numeric state and of statistics over time.

/** A signal's value at `time`, given the place of its last point until then. @type {(signal: Signal, place: number, time: number) => number | null} */
function valueAt({ times, values, isJoined }, place, time) {
  const [value, next] = [values[place] ?? null, values[place + 1] ?? null];
  if (!isJoined || value === null || next === null || time <= times[place]) return value;
  return value + (next - value) * ((time - times[place]) / (times[place + 1] - times[place]));
}

/**
 * The signals in view on shared times. Changes at one instant get a row each, so that no peak is lost.
 * @type {(signals: Signal[]) => uPlot.AlignedData}
 */
function aligned(signals) {
  const justBefore = view.from - Math.max(Number.MIN_VALUE, view.from * Number.EPSILON);
  const places = signals.map(({ times }) => placeAt(times, justBefore));
  const columns = [[], ...signals.map(() => [])];
  const addRow = (time) => {
    columns[0].push(time);
    signals.forEach((signal, index) => columns[index + 1].push(valueAt(signal, places[index], time)));
  };
  addRow(view.from);
  for (;;) {
    const next = signals.map(({ times }, index) => times[places[index] + 1] ?? Infinity);
    const time = Math.min(...next);
    if (time > view.to) break;
    next.forEach((due, index) => (places[index] += Number(due === time)));
    addRow(time);
  }
  addRow(view.to);
  return columns;
}

/** @type {(signals: Signal[]) => HTMLElement} */
function curveFigure(signals) {
  const title = joined(signals[0].model, signals[0].plot);
  const parts = signals.map(({ name, plot }) => name.slice(plot.length + 1));
  const line = ({ isJoined }, index) =>
    ({ stroke: () => colour(`c${index}`), width: 1.25, pxAlign: isJoined ? 0 : 1, paths: isJoined ? uPlot.paths.linear() : uPlot.paths.stepped({ align: 1 }), points: { show: false } });
  const isWhole = signals.every(({ values, isJoined }) => !isJoined && values.every((value) => value === null || Number.isSafeInteger(value)));
  const options = {
    series: [{}, ...signals.map(line)],
    scales: { y: { range: (_plot, low, high) => padded(low ?? 0, high ?? 0) } },
    axes: [timeAxis(), leftAxis(isWhole ? { incrs: WHOLE_STEPS, space: 24 } : { space: 24 })],
  };
  const describe = (time) =>
    [...signals.map((signal) => `${signal.name}: ${figure(valueAt(signal, placeAt(signal.times, time), time), 7)}`), `time ${timeText(time, 7)}`].join("\n");
  return captioned(title, parts[0] && key(parts), timePlot(`${title} over time`, options, () => aligned(signals), describe));
}

/** @param {Run} run */
function curvesSection(run) {
  const numeric = run.signals.filter((signal) => !signal.names);
  if (!numeric.length) return;
  /** @type {Map<string, Signal[]>} */
  const groups = new Map();
  for (const signal of numeric) {
    const title = joined(signal.model, signal.plot);
    groups.set(title, [...(groups.get(title) ?? []), signal]);
  }
  const list = listing(9, "plot", (shown) => figures(shown.map(([, signals]) => curveFigure(signals))));
  const slice = Math.max(...numeric.map((signal) => signal.slice));
  section("plots", "Plots",
    note("Each number that changed during the run."),
    slice > 0 && note(`Thinned: a long series keeps its lowest, highest and last value in each slice of at most ${timeUnits(slice)}, so peaks survive.`),
    list.box);
  view.onFilter.push(() => list.show([...groups].filter(([title]) => matches(title, view.query))));
}

// The page of a single run.

/**
 * @typedef {object} Signal one field of one model over time
 * @property {string} model
 * @property {string} name
 * @property {string} plot signals with the same one share a plot
 * @property {number[]} times
 * @property {(number | null)[]} values
 * @property {boolean} [isJoined] whether it moves along a line from each point to the next
 * @property {string[]} [names] what the values stand for, unless they are numbers
 * @property {string[]} [shares] of a thinned lane: for each value, a letter for its share of each slice
 * @property {number} [slice] the width of the slices by which it was thinned
 *
 * @typedef {{model: string, last: string, counts: number[]}} ActivityRow
 * @typedef {{message: string, model: string, state: string | null}} Fault
 *
 * @typedef {object} Run
 * @property {{time: number, steps: number, formalism: string, seed: string, replication: string, fault: Fault | null}} facts
 * @property {number} start
 * @property {number} end
 * @property {boolean} filtered
 * @property {number} atomics
 * @property {Signal[]} signals
 * @property {{slice: number, perRow: number, rows: ActivityRow[]}} activity
 * @property {[string, string][]} states
 * @property {{model: string, name: string, measures: [string, number | null][], bins: Bin[]}[]} statistics
 * @property {number} statisticsLeftOut
 * @property {{total: number, eachEnd: number, rows: EventRow[]}} events
 */

/** @param {Run} run */
function statisticsSection({ statistics, statisticsLeftOut }) {
  if (!statistics.length) return;
  const named = statistics.map((statistic) => ({ ...statistic, name: joined(statistic.model, statistic.name) }));
  const list = listing(15, "statistic", (shown) => {
    const measures = [...new Set(shown.flatMap((statistic) => statistic.measures.map(([name]) => name)))];
    const cell = (values, measure) => (values.has(measure) ? figure(values.get(measure)) : "");
    const rows = shown.map((statistic) => [statistic.name, ...measures.map((measure) => cell(new Map(statistic.measures), measure))]);
    return [table([["Statistic", "code"], ...measures.map((measure) => [measure, "number"])], rows)];
  });
  const histograms = histogramListing();
  const leftOut = statisticsLeftOut ? ` Another ${figure(statisticsLeftOut)} are left out.` : "";
  section("statistics", "Statistics", note(`As they stood at the end of the run.${leftOut}`), list.box, histograms.box);
  view.onFilter.push(() => {
    const wanted = named.filter(({ name }) => matches(name, view.query));
    const distributions = wanted.filter(({ bins }) => bins.length);
    histograms.box.hidden = !distributions.length;
    list.show(wanted);
    histograms.show(distributions);
  });
}

/** @param {Run} run */
function statesSection({ states }) {
  const row = ([model, state]) => [joined(model, ""), state];
  const list = listing(10, "model", (shown) => [table([["Model", "code"], ["State", "code wide"]], shown.map(row))]);
  section("states", "Final states", list.box);
  view.onFilter.push(() => list.show(states.filter((state) => matches(state.join(" "), view.query))));
}

/** @type {(run: Run, parameters: [string, string][]) => void} */
function showRun(run, parameters) {
  const { time, steps, formalism, seed, replication, fault } = run.facts;
  const followed = run.states.length;
  document.querySelector("nav").before(...[
    facts([
      ...calendarFacts(),
      ["End time", timeText(time, 8)],
      ["Steps", steps.toLocaleString("en")],
      ["Events", run.events.total.toLocaleString("en")],
      ["Formalism", `${formalism} DEVS`],
      ["Seed", seed],
      ...(replication === "0" ? [] : [["Replication", replication]]),
      ...parameters,
    ]),
    run.filtered && note("The run was recorded through a filter. Counts, plots and events show only what passed it."),
    followed < run.atomics && note(`The timeline, the plots and the final states follow ${followed} of ${counted(run.atomics, "atomic model")}. To follow others, run again with --filter-path.`),
  ].filter(Boolean));
  // A run in which no time passed still needs an axis.
  const end = run.end > run.start ? run.end : run.start + Math.max(1, run.start);
  Object.assign(view, { start: run.start, end, from: run.start, to: end });
  if (fault) faultSection(run);
  animationSections(run);
  diagramSection("Each box counts its transitions, and the number beside an output counts its messages. A dashed coupling has a condition or a filter.");
  document.querySelector("main").append(toolbar());
  for (const add of [timelineSection, curvesSection, activitySection, statisticsSection, statesSection, eventsSection]) add(run);
  view.onFilter.forEach((listener) => listener());
  view.onZoom.forEach((listener) => listener());
}

// The model's time as dates and clock times.

/**
 * @typedef {object} Calendar
 * @property {string} unit in the plural
 * @property {number} milliseconds in one unit
 * @property {string | null} origin time zero as text, if it is a date or a clock time
 * @property {number | null} start time zero in milliseconds since 1970
 * @property {number} offset from UTC in seconds, where there is no zone
 * @property {string | null} zone
 * @property {boolean} hasDays false if only clock times are known
 */

/** @type {Calendar | null} */
const calendar = JSON.parse(document.getElementById("calendar").textContent);
const hasDates = Boolean(calendar?.origin);
/** Whether the axes show dates. The toolbar switches it. */
let axesShowDates = hasDates;

const [SECOND, MINUTE, HOUR, DAY] = [1e3, 6e4, 36e5, 864e5];
/** The distances between the ticks of an axis of dates, in milliseconds. */
const DATE_STEPS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14, 28, 91, 182, 364, 1820, 3640, 18200, 36400].map((count) => count * DAY),
];

/** Names the offset of the calendar's zone at an instant, if the browser knows the zone. */
const zoneFormat = (() => {
  try {
    return calendar?.zone && new Intl.DateTimeFormat("en", { timeZone: calendar.zone, timeZoneName: "longOffset" });
  } catch {
    return null;
  }
})();

/** @type {(time: number) => number} */
const instantOf = (time) => calendar.start + time * calendar.milliseconds;

/** Whether a time lies within years of four digits. @type {(time: number) => boolean} */
const isDated = (time) => hasDates && instantOf(time) < 2.5e14;

/** How far the wall clock is ahead of UTC, in milliseconds. @type {(instant: number) => number} */
function offsetAt(instant) {
  if (!zoneFormat) return calendar.offset * SECOND;
  const [, sign, hours, minutes] = zoneFormat.format(instant).match(/GMT([+-])(\d+):(\d+)/) ?? [0, "+", 0, 0];
  return Number(`${sign}1`) * (hours * HOUR + minutes * MINUTE);
}

/** The day, and the clock time to the millisecond. @type {(time: number) => [string, string]} */
function dayAndClock(time) {
  const instant = Math.round(instantOf(time));
  const wall = instant + offsetAt(instant);
  const [day, clock] = new Date(wall).toISOString().slice(0, -1).split("T");
  return [calendar.hasDays ? day : `day ${Math.floor(wall / DAY) + 1}`, clock];
}

/** @type {(time: number) => string} */
const dateText = (time) => (isDated(time) ? dayAndClock(time).join(" ").replace(/\.000$/, "") : "");

/** A time, with its date if it has one. @type {(time: number, digits: number) => string} */
const timeText = (time, digits) => figure(time, digits) + (isDated(time) ? ` (${dateText(time)})` : "");

/** What the top of the page says of the calendar. @type {() => [string, string][]} */
const calendarFacts = () => [["Time unit", calendar?.unit], ["Time zero", calendar?.origin?.replace("T", " ")]].filter(([, value]) => value);

/** The axis of the model's time. Dates get ticks at round clock times. @returns {uPlot.Axis} */
function timeAxis() {
  if (!hasDates) return bottomAxis();
  const step = (plot) => {
    const least = ((view.to - view.from) * calendar.milliseconds * 90) / Math.max(90, plot.bbox.width / uPlot.pxRatio);
    return axesShowDates && isDated(view.to) && least > 0.2 && DATE_STEPS.find((size) => size >= least);
  };
  const splits = (plot, _axis, low, high, increment) => {
    const size = step(plot);
    if (!size) return Array.from({ length: Math.floor(high / increment) - Math.ceil(low / increment) + 1 }, (_, at) => (Math.ceil(low / increment) + at) * increment);
    const ticks = new Set();
    const first = Math.ceil((instantOf(low) + offsetAt(instantOf(low))) / size) * size;
    for (let wall = first; wall <= instantOf(high) + offsetAt(instantOf(high)) + HOUR * (size >= HOUR); wall += size) {
      ticks.add((wall - offsetAt(wall - offsetAt(wall)) - calendar.start) / calendar.milliseconds);
    }
    return [...ticks].filter((time) => time >= low && time <= high);
  };
  const values = (plot, ticks) => {
    const size = step(plot);
    if (!size) return tickLabels(plot, ticks);
    return ticks.map(dayAndClock).map(([day, clock], at, all) => {
      if (size >= DAY) return day;
      return clock.slice(0, size >= MINUTE ? 5 : size >= SECOND ? 8 : 12) + (day === all[at - 1]?.[0] ? "" : `\n${day}`);
    });
  };
  return bottomAxis({ splits, values, size: TIME_AXIS_HEIGHT });
}

/** An axis of dates has two lines. */
const TIME_AXIS_HEIGHT = hasDates ? 40 : 24;

/** Switches the axes between dates and the model's time. @returns {Child} */
function datesSwitch() {
  const change = (event) => {
    axesShowDates = event.target.checked;
    for (const { plot } of slots) plot?.redraw(false, true);
  };
  return hasDates && labelled("Dates", element("input", { id: "dates", type: "checkbox", checked: "", change }));
}

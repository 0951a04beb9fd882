// The table of events, and the last steps before a fault.

/** @typedef {[number, number, string, string, string, string, string]} EventRow step, time, model, kind, port, value, state */

const EVENTS_PER_PAGE = 25;
const STEPS_BEFORE_FAULT = 10;
const MOST_ROWS_BEFORE_FAULT = 100;

/** @type {(rows: (EventRow | [string])[]) => HTMLElement} */
function eventTable(rows) {
  const columns = [["Step", "number"], ["Time", "number"], ...(hasDates ? [["Date", "number"]] : []), ["Model", "code"], ["Kind", ""], ["Message", "code"], ["State after", "code wide"]];
  const cells = ([step, time, model, kind, port, value, state]) =>
    [step.toLocaleString("en"), figure(time, 6 + Math.min(9, Math.floor(Math.log10(Math.max(1, time))))), ...(hasDates ? [dateText(time)] : []), joined(model, ""), kind, value ? `${port}(${value})` : port, state];
  return table(columns, rows.map((row) => (row.length === 1 ? row : cells(row))));
}

/** @param {Run} run */
function faultSection({ facts: { fault }, events: { rows, total, eachEnd }, filtered }) {
  const tail = total > rows.length ? rows.slice(eachEnd) : rows;
  const steps = [...new Set(tail.map(([step]) => step))].slice(-STEPS_BEFORE_FAULT);
  const last = tail.filter(([step]) => step >= steps[0]).slice(-MOST_ROWS_BEFORE_FAULT);
  const lastSteps = last.length > 0 && eventTable(last);
  const made = section("fault", "Fault",
    element("p", { role: "alert" }, fault.message),
    fault.state && element("pre", {}, `${joined(fault.model, "")} was left in the state ${fault.state}`),
    note(last.length ? `The last steps before it${filtered ? " that passed the filter" : ""}. The step that failed has no records.` : "No step was recorded before it."),
    lastSteps);
  made.className = "alarm";
  if (!lastSteps) return;
  lastSteps.style.maxHeight = "420px";
  lastSteps.scrollTop = lastSteps.scrollHeight;
}

/** @param {Run} run */
function eventsSection({ events: { rows, total, eachEnd } }) {
  let [found, page] = [[], 0];
  const kinds = ["all", ...new Set(rows.map((row) => row[3]))];
  const search = element("input", { id: "search", type: "search", placeholder: "any text", input: find });
  const kind = choice("kind", kinds, find);
  const [content, status] = [element("div"), element("span", { role: "status", id: "found" })];
  const lastPage = () => Math.max(0, Math.ceil(found.length / EVENTS_PER_PAGE) - 1);
  const turns = { First: () => 0, Previous: () => Math.max(0, page - 1), Next: () => Math.min(lastPage(), page + 1), Last: lastPage };
  const buttons = Object.entries(turns).map(([name, target]) => button(name, () => turnTo(target())));
  const gap = [`${counted(total - rows.length, "event")} left out`];
  const firstOfTail = total > rows.length ? eachEnd : Infinity;

  function turnTo(/** @type {number} */ target) {
    page = target;
    const [first, end] = [page * EVENTS_PER_PAGE, Math.min(found.length, (page + 1) * EVENTS_PER_PAGE)];
    const followsGap = (at) => found[at - 1] < firstOfTail && found[at] >= firstOfTail;
    content.replaceChildren(eventTable(found.slice(first, end).flatMap((place, at) => (followsGap(first + at) ? [gap, rows[place]] : [rows[place]]))));
    status.textContent = found.length ? `${figure(first + 1)} to ${figure(end)} of ${counted(found.length, "event")}` : "No event matches.";
    Object.values(turns).forEach((turn, index) => buttons[index].setAttribute("aria-disabled", `${turn() === page}`));
  }

  function find() {
    const wanted = (row) =>
      row[1] >= view.from && row[1] <= view.to && (kind.selectedIndex === 0 || row[3] === kind.value) &&
      matches(`${row[2]} ${row[4]} ${row[6]}`, view.query) && matches(`${row.join(" ")} ${row[4]}(${row[5]}) ${search.value && dateText(row[1])}`, search.value);
    found = [...rows.keys()].filter((place) => wanted(rows[place]));
    turnTo(0);
  }

  const kept = `Thinned: the table holds the first and the last ${figure(eachEnd)} of ${counted(total, "event")}. A trace file has them all, and --filter-time makes a report of any stretch.`;
  section("events", "Events", note("The events in the time shown above."), total > rows.length && note(kept),
    element("div", { class: "controls" }, labelled("Search", search), labelled("Kind", kind), element("span", {}, ...buttons), status), content);
  view.onZoom.push(find);
  view.onFilter.push(find);
}

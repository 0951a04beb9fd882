// The player of a space over time. `animation.rs` makes its data, and `places.js` draws it.

/**
 * @typedef {object} AnimatedField
 * @property {string} name
 * @property {string[]} frames the changes of each frame
 * @property {number[]} values what the codes from 1 stand for
 * @property {string[]} labels
 * @property {[number, number, number][]} colours
 * @property {number[]} breaks
 *
 * @typedef {object} Animation
 * @property {string} model
 * @property {string} name the statistic that kept it
 * @property {number[]} shape
 * @property {number[]} origin
 * @property {number} stride
 * @property {boolean} hexagonal
 * @property {string[]} names
 * @property {[number, number][]} links
 * @property {number[]} times
 * @property {AnimatedField[]} fields
 * @property {string[]} notes
 */

const DIGIT_VALUES = new Uint8Array(128);
[..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"].forEach((digit, value) => (DIGIT_VALUES[digit.charCodeAt(0)] = value));

/** Visits the runs of places that one frame changes. @type {(text: string, visit: (from: number, to: number, code: number) => void) => void} */
function eachRun(text, visit) {
  let [at, end] = [0, 0];
  const number = () => {
    for (let [sum, weight] = [0, 1]; ; weight *= 32) {
      const digit = DIGIT_VALUES[text.charCodeAt(at++)];
      sum += (digit & 31) * weight;
      if (!(digit & 32)) return sum;
    }
  };
  while (at < text.length) {
    const head = number();
    const from = end + (head >> 1);
    end = from + (head & 1 ? number() : 1);
    visit(from, end, number());
  }
}

/** Gives every place's code in any frame. @type {(field: AnimatedField, places: number) => (frame: number) => Uint16Array} */
function seeker(field, places) {
  const codes = new Uint16Array(places);
  let reached = -1;
  return (frame) => {
    if (frame < reached) [reached] = [-1, codes.fill(0)];
    while (reached < frame) eachRun(field.frames[++reached] ?? "", (from, to, code) => codes.fill(code, from, to));
    return codes;
  };
}

/** @type {(colour: number[]) => string} */
const cssColour = (colour) => `rgb(${colour.join(" ")})`;

/** @type {(field: AnimatedField, value: number) => number[]} */
const colourOf = ({ colours, breaks }, value) => colours[Math.max(0, Math.min(placeAt(breaks, value), colours.length - 1))] ?? NO_VALUE;

/** @type {(names: string[], colours: number[][]) => HTMLElement} */
const swatches = (names, colours) =>
  element("span", { class: "key" }, ...names.map((name, index) =>
    element("span", {}, element("i", { style: `background:${cssColour(colours[index] ?? NO_VALUE)}` }), name)));

/** @param {AnimatedField} field */
function legend({ labels, colours, breaks }) {
  if (labels.length) return swatches(labels, colours);
  if (colours.length <= 12) return swatches(colours.map((_, index) => `${figure(breaks[index])} to ${figure(breaks[index + 1])}`), colours);
  const bar = element("i", { class: "ramp", style: `background:linear-gradient(to right,${colours.map(cssColour).join(",")})` });
  return element("span", { class: "key" }, figure(breaks[0]), bar, figure(breaks.at(-1)));
}

/**
 * The sum of a field over the places in each frame, or the count of each of its first labels.
 * @type {(animation: Animation, field: AnimatedField, places: number) => Signal[]}
 */
function fieldTotals({ times }, field, places) {
  const [codes, counts] = [new Uint16Array(places), new Float64Array(field.values.length + 1)];
  const names = field.labels.length ? field.labels.slice(0, 12) : [field.name];
  const signals = names.map((name) => ({ name, times, values: [] }));
  for (const text of field.frames) {
    eachRun(text, (from, to, code) => {
      for (let place = from; place < to; place++) counts[codes[place]]--;
      codes.fill(code, from, to);
      counts[code] += to - from;
    });
    const total = (weight) => field.values.reduce((sum, value, index) => sum + weight(value) * counts[index + 1], 0);
    signals.forEach(({ values }, label) => values.push(total((value) => (field.labels.length ? Number(value === label) : value))));
  }
  return signals;
}

/** A plot with a line at the time that is shown. A click goes to another. */
function totalsFigure(/** @type {string} */ title, /** @type {Signal[]} */ signals, /** @type {string[]} */ strokes, /** @type {Child} */ key, player) {
  const line = (_, index) => ({ stroke: strokes[index], width: 1.5, paths: uPlot.paths.stepped({ align: 1 }), points: { show: false } });
  const mark = element("div", { class: "moment" });
  const place = (plot) => (mark.style.left = `${plot.valToPos(player.time(), "x")}px`);
  const ready = (plot) => {
    plot.over.append(mark);
    plot.over.style.overflow = "hidden";
    plot.over.addEventListener("click", (event) => player.goTo(plot.posToVal(event.clientX - plot.over.getBoundingClientRect().left, "x")));
    mark.addEventListener("moved", () => place(plot));
  };
  const options = {
    height: 140,
    series: [{}, ...signals.map(line)],
    scales: { y: { range: (_plot, low, high) => padded(low ?? 0, high ?? 0) } },
    axes: [timeAxis(), leftAxis({ space: 24 })],
    hooks: { ready: [ready], draw: [place] },
  };
  const describe = (time) =>
    [...signals.map(({ name, times, values }) => `${name}: ${figure(values[placeAt(times, time)], 7)}`), `time ${timeText(time, 7)}`].join("\n");
  return captioned(title, key, timePlot(`${title} over time`, options, () => aligned(signals), describe));
}

/** @type {(animation: Animation, run: Run, id: string) => void} */
function playerSection(animation, run, id) {
  const { times, fields, model } = animation;
  const places = animation.shape.reduce((product, length) => product * length, 1);
  const seekers = fields.map((field) => seeker(field, places));
  const picture = placesPicture(animation, places);
  const slider = element("input", { type: "range", min: "0", max: `${times.length - 1}`, value: "0", "aria-label": "Frame", input: () => show() });
  const [status, key, ownTotals] = [element("output"), element("div", { class: "legend" }), element("div")];
  const select = choice(`${id}-field`, fields.map(({ name }) => name), () => choose());
  const [play, speed] = [button("Play", () => setPlaying(!timer)), choice(`${id}-speed`, ["2", "10", "30"], () => setPlaying(Boolean(timer)))];
  speed.value = "10";
  let [timer, pointer, palette] = [0, null, []];
  const go = (frame) => {
    slider.value = `${frame}`;
    show();
  };
  const player = { time: () => times[slider.valueAsNumber], goTo: (time) => go(Math.max(0, placeAt(times, time))) };

  function setPlaying(isPlaying) {
    clearInterval(timer);
    if (isPlaying && slider.valueAsNumber === times.length - 1) go(0);
    const advance = () => {
      go(slider.valueAsNumber + 1);
      if (slider.valueAsNumber === times.length - 1) setPlaying(false);
    };
    timer = isPlaying ? setInterval(advance, 1000 / Number(speed.value)) : 0;
    play.textContent = isPlaying ? "Pause" : "Play";
  }

  function hover() {
    const place = pointer && picture.placeUnder(pointer);
    if (place === null || place === undefined) return pointer && showTip(undefined, pointer);
    const text = ({ name, values, labels }, index) => {
      const value = values[seekers[index](slider.valueAsNumber)[place] - 1];
      return `${name}: ${labels[value] ?? figure(value, 7)}`;
    };
    showTip([picture.nameOf(place), ...fields.map(text)].join("\n"), pointer);
  }

  function show() {
    const frame = slider.valueAsNumber;
    const when = frame === 0 && times[1] === times[0] ? "Start" : `Time ${timeText(times[frame], 7)}`;
    status.textContent = `${when}, frame ${frame + 1} of ${times.length}`;
    slider.setAttribute("aria-valuetext", when);
    if (fields.length) picture.draw(seekers[select.selectedIndex](frame), palette);
    made.querySelectorAll(".moment").forEach((mark) => mark.dispatchEvent(new Event("moved")));
    hover();
  }

  function choose() {
    const field = fields[select.selectedIndex];
    if (field) {
      palette = [NO_VALUE, ...field.values.map((value) => colourOf(field, value))];
      key.replaceChildren(legend(field));
      const signals = fieldTotals(animation, field, places);
      const title = `${field.labels.length ? "Cells by" : "Sum of"} ${field.name}${animation.stride > 1 ? ", among the cells shown" : ""}`;
      const strokes = field.labels.length ? field.colours.map(cssColour) : [() => colour("c9")];
      ownTotals.replaceChildren(totalsFigure(title, signals, strokes, null, player));
    }
    tendPlots();
    show();
  }

  picture.canvas.addEventListener("mousemove", (event) => hover((pointer = event)));
  picture.canvas.addEventListener("mouseleave", (event) => showTip((pointer = undefined), event));
  const measures = run.signals.filter((signal) => signal.model === model && signal.plot.startsWith(`${animation.name}.`)).slice(0, 4);
  const measure = (signal, index) => {
    const name = signal.plot.slice(animation.name.length + 1);
    return totalsFigure(name, [{ ...signal, name }], [() => colour(`c${index}`)], null, player);
  };
  const made = section(id, model ? `Space: ${model}` : "Space",
    animation.notes.length > 0 && note(`Thinned: ${animation.notes.join(" ")}`),
    picture.remark && note(picture.remark),
    element("div", { class: "controls" }, play, slider, status, labelled("Field", select), labelled("Frames a second", speed)),
    element("div", { class: "stage" },
      element("div", {}, picture.canvas, key),
      element("div", {}, ...measures.map(measure), ownTotals)));
  made.classList.add("player");
  choose();
}

/** @param {Run & {animations?: Animation[], animationsLeftOut?: number}} run */
function animationSections(run) {
  run.animations?.forEach((animation, index) => playerSection(animation, run, `space-${index + 1}`));
  if (run.animationsLeftOut) section("spaces", "Further spaces", note(`The page has no room for ${counted(run.animationsLeftOut, "space")}. To see one, run again with --filter-path.`));
}

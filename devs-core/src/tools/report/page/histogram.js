// Histograms.

/** @typedef {[number | null, number | null, number]} Bin its edges, null where infinite, and its count */

const MOST_BARS = 60;

/**
 * Bars of one width. Bins of other widths share their counts out in proportion.
 * @type {(bins: Bin[]) => {bars: Bin[], isExact: boolean}}
 */
function evenBars(bins) {
  const [low, high] = [bins[0][0], Math.max(...bins.map((bin) => bin[1]))];
  const width = bins[0][1] - low;
  const isEven = width > 0 && bins.every(([left, right]) => Math.abs(right - left - width) < width * 1e-6);
  if (isEven || low === high) return { bars: bins, isExact: true };
  const step = (high - low) / MOST_BARS;
  const bars = Array.from({ length: MOST_BARS }, (_, bar) => [low + bar * step, low + (bar + 1) * step, 0]);
  const barAt = (value) => Math.min(MOST_BARS - 1, Math.floor((value - low) / step));
  for (const [left, right, count] of bins) {
    for (const bar of bars.slice(barAt(left), barAt(right) + 1)) {
      bar[2] += right > left ? (count * Math.max(0, Math.min(right, bar[1]) - Math.max(left, bar[0]))) / (right - left) : count;
    }
  }
  return { bars, isExact: false };
}

/** @type {(title: string, bins: Bin[]) => HTMLElement} */
function histogramFigure(title, bins) {
  const inner = bins.filter(([low, high]) => low !== null && high !== null);
  const outside = bins.filter((bin) => !inner.includes(bin)).map(([low, high, count]) =>
    `${count.toLocaleString("en")} ${low === null ? `below ${figure(high)}` : `from ${figure(low)} up`}`);
  const total = counted(bins.reduce((sum, bin) => sum + bin[2], 0), "sample");
  const summary = element("span", { class: "key" }, [total, ...outside].join(", "));
  if (!inner.length) return captioned(title, summary);
  const { bars, isExact } = evenBars(inner);
  const [low, high, tallest] = [bars[0][0], bars.at(-1)[1], Math.max(...bars.map((bar) => bar[2]))];
  const paint = (pen, x, y) => {
    pen.fillStyle = colour("c0");
    for (const [left, right, count] of bars.filter((bar) => bar[2] > 0)) {
      const [width, height] = [x(right) - x(left), Math.max(1, y(0) - y(count))];
      pen.fillRect(x(left), y(0) - height, Math.max(2, width - 1), height);
    }
  };
  const options = {
    series: [{}, { paths: () => null, points: { show: false } }],
    scales: { x: { time: false, range: () => (low < high ? [low, high] : padded(low, high)) }, y: { range: () => [0, tallest * 1.06] } },
    axes: [bottomAxis(), leftAxis({ space: 24, incrs: WHOLE_STEPS })],
    hooks: { draw: [painter(paint)] },
  };
  const describe = (value) => {
    const bar = bars.find(([left, right]) => left <= value && value < right);
    return bar && `${figure(bar[0])} to ${figure(bar[1])}: ${isExact ? "" : "about "}${counted(Math.round(bar[2]), "sample")}`;
  };
  return captioned(title, summary, plotBox(`Histogram of ${title}`, options, () => [[low, high], [0, 0]], describe));
}

/** @returns {ReturnType<typeof listing<{name: string, bins: Bin[]}>>} */
const histogramListing = () =>
  listing(9, "histogram", (shown) => figures(shown.map(({ name, bins }) => histogramFigure(name, bins))));

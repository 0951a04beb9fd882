import assert from "node:assert/strict";
import { test } from "node:test";
import { visit } from "./support.mjs";

test("a falling ball is drawn as a curve, also between the points of a zoomed plot", () =>
  visit("ball.html", async (page) => {
    await page.fill("#filter", "height");
    const plot = page.locator("#plots .plot").first();
    await plot.scrollIntoViewIfNeeded();
    // The line's height at each of some times, read from the canvas. Steps would be flat between events.
    const drawn = (times) => page.evaluate(`{
      const { plot } = [...slots].find(({ box }) => box.closest("#plots"));
      const { width, height: rows } = plot.ctx.canvas;
      const copy = new OffscreenCanvas(width, rows).getContext("2d", { willReadFrequently: true });
      copy.drawImage(plot.ctx.canvas, 0, 0);
      ${JSON.stringify(times)}.map((time) => {
        const { top, height } = plot.bbox;
        const { data } = copy.getImageData(Math.round(plot.valToPos(time, "x", true)), top, 1, height);
        const blueness = Array.from({ length: height }, (_, row) => (data[4 * row + 2] - data[4 * row]) * data[4 * row + 3]);
        return plot.posToVal(top + blueness.indexOf(Math.max(...blueness)), "y", true);
      });
    }`);
    const check = async (times, tolerance) =>
      (await drawn(times)).forEach((height, index) =>
        assert.ok(Math.abs(height - (1 - 4.905 * times[index] ** 2)) < tolerance, `${height} at ${times[index]}`));
    await check([0.1, 0.2, 0.3, 0.4], 0.03);
    await page.evaluate("zoomTo(0.3, 0.302)");
    await check([0.3005, 0.3015], 5e-4);
  }));

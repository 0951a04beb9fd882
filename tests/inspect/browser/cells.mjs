// The player of a space. `tests/cells/pages.rs` writes its pages.
import assert from "node:assert/strict";
import { test } from "node:test";
import { visit } from "./support.mjs";

/** @typedef {import("./support.mjs").Page} Page */

/** The colour of each pixel of the picture's first row. @type {(page: Page) => Promise<string[]>} */
const firstRow = (page) =>
  page.locator("canvas.space").evaluate((canvas) => {
    const copy = new OffscreenCanvas(canvas.width, 1).getContext("2d", { willReadFrequently: true });
    copy.drawImage(canvas, 0, 0);
    return Array.from({ length: canvas.width }, (_, x) => copy.getImageData(x, 0, 1, 1).data.slice(0, 3).join());
  });

/** The tip at a share of the picture's width and height. @type {(page: Page, x: number, y: number) => Promise<string>} */
async function tipAt(page, x, y) {
  const { width, height } = await page.locator("canvas.space").boundingBox();
  await page.locator("canvas.space").hover({ position: { x: x * width, y: y * height } });
  return page.locator(".tip").textContent();
}

/** @type {(page: Page, frame: number) => Promise<void>} */
const seek = (page, frame) => page.getByRole("slider").fill(`${frame}`);

test("a grid: the slider, the colours, the tip, the legend, the field and the totals", () =>
  visit("cells_grid.html", async (page) => {
    const [dry, low, high] = ["200,100,0", "0,200,200", "0,0,255"];
    await seek(page, 3);
    assert.equal(await page.textContent(".player output"), "Time 2, frame 4 of 9");
    assert.deepEqual(await firstRow(page), [high, high, low, low, dry, dry]);
    assert.match(await tipAt(page, 2.5 / 6, 1.5 / 4), /^\(2,1\)\nvalue: 6\ndelay: 1/);
    await seek(page, 0);
    assert.deepEqual(await firstRow(page), [high, dry, dry, dry, dry, dry]);
    assert.deepEqual(await page.locator(".legend .key > span").allTextContents(), ["0 to 0.5", "0.5 to 7.5", "7.5 to 9"]);
    await page.selectOption("#space-1-field", "delay");
    assert.deepEqual(await page.locator(".player h3").allTextContents(), ["sum", "wet", "Sum of delay"]);

    const plot = page.locator(".player .u-over").last();
    await plot.click({ position: { x: 0.45 * (await plot.boundingBox()).width, y: 20 } });
    assert.match(await page.textContent(".player output"), /^Time 4,/);
    assert.match(await page.textContent(".tip"), /^delay: 17\n/);
    await page.getByRole("button", { name: "Play" }).click();
    await page.getByText("Time 7, frame 9 of 9").waitFor();
    assert.equal(await page.getByRole("button", { name: "Play" }).count(), 1);
    await page.setViewportSize({ width: 360, height: 800 });
    await page.waitForFunction(() => document.documentElement.scrollWidth <= innerWidth);
  }));

for (const [name, frame, x, y, tip] of [
  ["hexagons", 1, 0.48, 0.55, /^\(0,0\)\nvalue: 5/],
  ["layers", 0, 1.5 / 26, 10.5 / 15, /^\(1,2,3\)\ns: 0.8\ni: 0.2\nr: 0\np: 100$/],
  ["graph", 2, 0.633, 0.808, /^=<\/script><b id="x">\nvalue: 8/],
  ["life", 0, 1.5 / 20, 0.5 / 20, /^\(1,0\)\nstate: true$/],
  ["noise", 9, 1.5 / 64, 2.5 / 64, /^\(2,4\)\nvalue: 0\./],
]) {
  test(`${name}: the tip names the cell under the pointer`, () =>
    visit(`cells_${name}.html`, async (page) => {
      await seek(page, frame);
      assert.match(await tipAt(page, x, y), tip);
      assert.equal(await page.locator(".player").getByText(/^Thinned: One cell in 2/).count(), Number(name === "noise"));
    }));
}

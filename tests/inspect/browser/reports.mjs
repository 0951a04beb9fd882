import assert from "node:assert/strict";
import { test } from "node:test";
import { AWKWARD_NAME, visit } from "./support.mjs";

/** @typedef {import("./support.mjs").Page} Page */

/** @type {(page: Page, selector: string) => Promise<string[]>} */
const texts = (page, selector) => page.locator(selector).allTextContents();

/** @type {(page: Page) => Promise<number[]>} */
const span = async (page) => [Number(await page.inputValue("#from")), Number(await page.inputValue("#to"))];

/** @type {(page: Page, section: string) => Promise<string>} */
const pixels = (page, section) => page.locator(`${section} canvas`).first().evaluate((canvas) => canvas.toDataURL());

for (const name of ["queue", "csma_cd", "ring", "thinned", "fault", "empty", "dated", "awkward", "study"]) {
  test(`${name}: loads cleanly, and fits a wide and a narrow window`, () =>
    visit(`${name}.html`, async (page) => {
      assert.ok((await page.locator("section").count()) >= 3);
      for (const width of [1280, 360]) {
        await page.setViewportSize({ width, height: 800 });
        await page.waitForFunction(() =>
          document.documentElement.scrollWidth <= innerWidth &&
          [...document.querySelectorAll(".plot")].every((box) => box.querySelector("canvas").clientWidth === box.clientWidth));
      }
    }));
}

test("warnings come first, and one time unit is singular", () =>
  visit("warned.html", async (page) => {
    assert.equal((await texts(page, "section h2"))[0], "Warnings");
    assert.match((await texts(page, "#warnings li"))[0], /1 input lies past the end/);
    assert.deepEqual(await page.evaluate("[1, 2].map(timeUnits)"), ["1 time unit", "2 time units"]);
  }));

test("a calendar gives dates to the facts, the axes and the events", () =>
  visit("dated.html", async (page) => {
    assert.ok((await texts(page, "dd")).includes("30 (2024-04-01 06:00:00)"));
    assert.deepEqual(await page.evaluate("[dateText(2.5), dateText(3), timeUnits(1)]"), ["2024-03-31 01:30:00", "2024-03-31 03:00:00", "1 hour"]);
    assert.match((await texts(page, "#events td:nth-child(3)"))[0], /^2024-03-3[01] \d\d:\d\d:\d\d$/);
    const dated = await pixels(page, "#timeline");
    await page.uncheck("#dates");
    assert.notEqual(await pixels(page, "#timeline"), dated);
    await page.check("#dates");
    assert.equal(await pixels(page, "#timeline"), dated);
  }));

test("buttons, keys, dragging and typing all zoom every plot and the events", () =>
  visit("queue.html", async (page) => {
    const whole = [await pixels(page, "#timeline"), await pixels(page, "#plots")];
    await page.getByRole("button", { name: "Zoom in" }).click();
    assert.deepEqual(await span(page), [25, 75]);
    assert.notEqual(await pixels(page, "#timeline"), whole[0]);
    assert.notEqual(await pixels(page, "#plots"), whole[1]);
    const first = Number((await texts(page, "#events td:nth-child(2)"))[0]);
    assert.ok(first >= 25 && first < 27);

    await page.locator("#filter").focus();
    await page.keyboard.press("Tab");
    for (const [key, expected] of [["ArrowRight", [37.5, 87.5]], ["+", [50, 75]], ["-", [37.5, 87.5]], ["0", [0, 100]]]) {
      await page.keyboard.press(key);
      assert.deepEqual(await span(page), expected);
    }
    assert.equal(await pixels(page, "#timeline"), whole[0]);

    const plot = page.locator("#timeline .u-over");
    const { width } = await plot.boundingBox();
    await plot.hover({ position: { x: width * 0.2, y: 30 } });
    await page.mouse.down();
    await plot.hover({ position: { x: width * 0.4, y: 30 } });
    await page.mouse.up();
    assert.deepEqual((await span(page)).map(Math.round), [20, 40]);
    await plot.dblclick();
    await page.fill("#to", "1");
    await page.keyboard.press("Enter");
    assert.deepEqual(await span(page), [0, 1]);
    assert.deepEqual(new Set(await texts(page, "#events td:nth-child(2)")), new Set(["1"]));
  }));

test("the filter narrows lanes and plots, and the search narrows events", () =>
  visit("fault.html", async (page) => {
    assert.deepEqual(await texts(page, ".lane b"), ["source.sent", "shop.workers[0].phase", "shop.workers[1].phase"]);
    await page.fill("#filter", "WORKERS[1]");
    assert.deepEqual(await texts(page, ".lane b"), ["shop.workers[1].phase"]);
    assert.deepEqual(await texts(page, "#plots h3"), ["shop.workers[1].phase.Busy.job"]);
    await page.fill("#filter", "");
    await page.fill("#search", "done(12)");
    assert.deepEqual(await texts(page, "#events td:nth-child(3)"), ["shop.workers[1]", "shop"]);
    await page.selectOption("#kind", "internal");
    assert.equal(await page.textContent("#found"), "No event matches.");
    await page.fill("#search", "");
    await page.getByRole("button", { name: "Next" }).click();
    assert.equal(await page.textContent("#found"), "26 to 40 of 40 events");
  }));

test("a fault comes first, with the last steps before it", () =>
  visit("fault.html", async (page) => {
    assert.match(await page.locator("section").first().textContent(), /at time 31\.5: job 20 is refused/);
    const steps = new Set(await texts(page, "#fault td:first-child"));
    assert.deepEqual([...steps].map(Number), [31, 32, 33, 34, 35, 36, 37, 38, 39, 40]);
  }));

test("a thinned page says so, and its plot still reaches the peak", () =>
  visit("thinned.html", async (page) => {
    for (const section of ["#timeline", "#plots", "#events"]) assert.match(await page.textContent(section), /Thinned/);
    const scale = await page.evaluate(() => [...slots].find(({ box }) => box.ariaLabel === "level over time").plot.scales.y);
    assert.ok(scale.min <= -500 && scale.max >= 1000);
  }));

test("names and values stay text", () =>
  visit("awkward.html", async (page) => {
    assert.equal(await page.locator("#x").count(), 0);
    assert.equal(await page.textContent("h1"), AWKWARD_NAME);
    assert.equal((await texts(page, "#events td:nth-child(3)"))[0], AWKWARD_NAME);
    assert.match((await texts(page, "dd")).at(-1), /^=1\+1 <\/script><b id="x">&amp;/);
  }));

test("a study's point, axis and measures can be chosen", () =>
  visit("study.html", async (page) => {
    await page.selectOption("#point", "size = 20, policy = first");
    assert.deepEqual((await texts(page, "#estimates td")).slice(0, 4), ["sum", "21.00 ± 2.48", "18.52 to 23.48", "10 ± 0"]);
    await page.selectOption("#along", "policy");
    assert.deepEqual(await texts(page, "#sweep .key > span"), ["size = 10", "size = 20"]);
    await page.fill("#filter", "max");
    assert.deepEqual(await texts(page, "#sweep h3"), ["values.max"]);
    assert.match(await page.textContent("#failures"), /replication 2 failed: too large/);
  }));

test("the page and its plots follow the dark theme", () =>
  visit("queue.html", async (page) => {
    const brightness = () => page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)));
    const light = await pixels(page, "#timeline");
    assert.ok((await brightness()) > 200);
    await page.emulateMedia({ colorScheme: "dark" });
    assert.ok((await brightness()) < 50);
    await page.waitForFunction((old) => document.querySelector("#timeline canvas").toDataURL() !== old, light);
  }));

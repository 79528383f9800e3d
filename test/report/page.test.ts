import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { beforeAll, expect, test } from "vitest";
import { ACTOR_COLOURS, EGO_COLOUR } from "../../src/record/look.js";
import { comparisonPage } from "../../src/report/comparison.js";
import { runPage } from "../../src/report/run-page.js";
import { crash, MARKUP, type Saved, savedRuns, stepsOf } from "../record/support.js";
import { browsing, DESKTOP, PHONE } from "../support/browser.js";
import { testFolder } from "../support/cli.js";
import { patchOf, shownAt, shownTime } from "./support.js";

const open = browsing();
const save = savedRuns();
let merge: Saved;
let crashed: Saved;

beforeAll(async () => {
  merge = await save("merge");
  const names = { name: MARKUP, description: MARKUP, plannerOptions: { word: MARKUP } };
  crashed = await save("merge", { ...crash(MARKUP), ...names });
});

const urlOf = ({ folder }: Saved): string => pathToFileURL(join(folder, "report.html")).href;
const collisionTime = (): number => crashed.summary.criteria.find(({ name }) => name === "no-collision")!.time!;
const overflow = (page: Page): Promise<number> => page.evaluate(() => document.body.scrollWidth - innerWidth);

function saved(html: string): string {
  const path = join(testFolder(), "page.html");
  writeFileSync(path, html);
  return pathToFileURL(path).href;
}

for (const [size, viewport] of Object.entries({ desktop: DESKTOP, phone: PHONE })) {
  for (const status of ["passed", "failed"]) {
    test(`the report of a run that ${status} opens on a ${size} with no complaint and no request`, async (context) => {
      const url = urlOf(status === "passed" ? merge : crashed);
      const { page, complaints, requests } = await open(context, url, viewport);
      await shownAt(page, status === "passed" ? 0 : collisionTime());
      expect(await page.textContent("h1 .badge")).toBe(status);
      expect((await patchOf(page, EGO_COLOUR)).pixels).toBeGreaterThan(50);
      expect(await page.locator("#charts canvas").count()).toBe(5);
      expect(await overflow(page)).toBeLessThanOrEqual(0);
      expect({ complaints, requests }).toEqual({ complaints: [], requests: [url] });
    });
  }
}

test("scrubbing moves the cars to where they were, and the charts with them", async (context) => {
  const { page } = await open(context, urlOf(merge));
  await shownAt(page, 0);
  await page.click("#follow");
  const before = { ego: await patchOf(page, EGO_COLOUR), others: await patchOf(page, ACTOR_COLOURS.car) };
  await page.locator("#scrub").fill("1.5");
  await shownAt(page, 1.5);
  const { record, actor } = stepsOf(merge.recording)[30]!;
  const next = stepsOf(merge.recording)[31]!.record;
  expect((await patchOf(page, EGO_COLOUR)).x - before.ego.x).toBeGreaterThan(150);
  expect((await patchOf(page, ACTOR_COLOURS.car)).x - before.others.x).toBeGreaterThan(150);
  expect(await positionOn(page)).toEqual([expect.closeTo(actor(0).x, 0.8), expect.closeTo(actor(0).y, 0.8)]);
  const readings = (await page.locator("#charts b").allTextContents()).map((text) => Number(text.replace("−", "-")));
  const wanted = [actor(0).speed, record.acceleration!, next.jerk!, record.headway!, record.planningMs];
  expect(readings).toEqual(wanted.map((value) => expect.closeTo(value, 0.9)));
  expect(await page.locator("#charts .cursor").evaluateAll((all) => all.map(({ style }) => style.left))).toEqual(
    Array(5).fill("15%"),
  );
});

async function positionOn(page: Page): Promise<number[]> {
  return (await page.textContent("#position"))!.match(/-?[\d.]+/g)!.map(Number);
}

test("an event, a failed criterion, a chart and the address each jump to a time", async (context) => {
  const { page } = await open(context, `${urlOf(crashed)}#t=0.5`);
  await shownAt(page, 0.5);
  await page.click("#events button:has(b:text-is('collision'))");
  await shownAt(page, collisionTime());
  expect(await page.textContent("#events [aria-current] b")).toBe("collision");
  await page.click("[data-series=jerk] .u-over");
  await shownAt(page, 2);
  await page.click(".criteria a");
  await shownAt(page, collisionTime());
});

test("dragging over one chart zooms them all, and a double click goes back", async (context) => {
  const { page } = await open(context, urlOf(merge));
  await shownAt(page, 0);
  const chart = page.locator("[data-series=speed] .u-over");
  await chart.scrollIntoViewIfNeeded();
  const { x, y, width } = (await chart.boundingBox())!;
  await page.mouse.move(x + 0.1 * width, y + 10);
  await page.mouse.down();
  await page.mouse.move(x + 0.3 * width, y + 10, { steps: 4 });
  await page.mouse.up();
  await shownAt(page, 2);
  const cursor = () =>
    page.locator("[data-series=headway] .cursor").evaluate(({ style }) => Number.parseFloat(style.left));
  expect(await cursor()).toBeCloseTo(50, -0.5);
  await chart.dblclick();
  await expect.poll(cursor).toBeCloseTo(20, 0);
});

test("the keys step, jump, zoom and play", async (context) => {
  const { page } = await open(context, urlOf(merge));
  const change = Number(await page.getAttribute("#events button", "data-time"));
  const moves = { ArrowRight: 1, ".": 1.05, End: 10, ",": 9.95, p: change, Home: 0, n: change };
  for (const [key, time] of Object.entries(moves)) {
    await page.keyboard.press(key);
    await shownAt(page, time);
  }
  const { pixels } = await patchOf(page, EGO_COLOUR);
  await page.keyboard.press("+");
  await expect.poll(async () => (await patchOf(page, EGO_COLOUR)).pixels).toBeGreaterThan(1.7 * pixels);
  await page.click("#zoom-out");
  for (const key of ["]", "]", "]", "Space"]) await page.keyboard.press(key);
  expect(await page.inputValue("#rate")).toBe("10");
  await shownAt(page, 10);
  await page.waitForSelector("#play[aria-label=Play]");
});

test("dragging the picture moves the road with the pointer, and lets go of the ego", async (context) => {
  const { page } = await open(context, urlOf(merge));
  await shownAt(page, 0);
  const before = await patchOf(page, EGO_COLOUR);
  const { x, y } = (await page.locator("#scene").boundingBox())!;
  await page.mouse.move(x + 300, y + 150);
  await page.mouse.down();
  await page.mouse.move(x + 400, y + 190);
  await page.mouse.up();
  await page.waitForSelector("#follow[aria-pressed=false]");
  expect(await patchOf(page, EGO_COLOUR)).toMatchObject({
    x: expect.closeTo(before.x + 100, 0),
    y: expect.closeTo(before.y + 40, 0),
  });
});

test("a planner's layers are drawn, and each can be switched off", async (context) => {
  const { page } = await open(context, `${urlOf(crashed)}#t=0`);
  await shownAt(page, 0);
  const picture = () => page.locator("#scene").evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  expect(await page.locator("#legend button").allTextContents()).toEqual([MARKUP, "cost"]);
  for (const button of await page.locator("#legend button").all()) {
    const before = await picture();
    await button.click();
    await expect.poll(picture, { timeout: 10_000 }).not.toBe(before);
  }
});

test("between the steps that a long run keeps, the ego is drawn where it really was", async (context) => {
  const { summary, recording } = await save("highway", { duration: 45 });
  const { page } = await open(context, saved(runPage({ ...summary, simulatedSeconds: 3600 }, recording).join("")));
  expect(await page.textContent(".note")).toContain("one step in 10");
  for (const { record, actor } of stepsOf(recording).filter((_, i) => i % 100 === 55)) {
    await page.locator("#scrub").fill(record.time.toFixed(2));
    await shownAt(page, record.time);
    // The readout has one decimal.
    expect(await positionOn(page)).toEqual([expect.closeTo(actor(0).x, 0.8), expect.closeTo(actor(0).y, 0.8)]);
  }
  expect(await shownTime(page)).toBeGreaterThan(40);
});

test("markup in the names of a scenario, an actor, a decision and a layer is shown as text", async (context) => {
  const { page } = await open(context, urlOf(crashed));
  await shownAt(page, collisionTime());
  for (const selector of ["h1", "header p", ".reason", "#events", "#decision", "#legend"]) {
    expect(await page.textContent(selector), selector).toContain(MARKUP);
  }
  expect(await page.title()).toContain(MARKUP);
  expect(await page.locator("img").count()).toBe(0);
});

test("a comparison has a column and a curve for each run, and links to their reports", async (context) => {
  const path = join(testFolder(), "comparison.html");
  writeFileSync(path, comparisonPage([merge, crashed], path));
  const { page, complaints, requests } = await open(context, pathToFileURL(path).href, PHONE);
  const row = (title: string) => page.locator(`tr:has(th:text-is("${title}")) td`).allTextContents();
  expect(await row("Verdict")).toEqual(["passed", "failed"]);
  expect(await row("Scenario")).toEqual(["merge", MARKUP]);
  expect(await row("no-collision")).toEqual(["✓ 0 (limit 0)", "✕ 1 (limit 0)"]);
  expect(await page.locator("svg[aria-label=Speed] polyline").count()).toBe(2);
  expect(await overflow(page)).toBeLessThanOrEqual(0);
  expect({ complaints, requests: requests.length }).toEqual({ complaints: [], requests: 1 });
  await page.click("thead a");
  expect(page.url()).toBe(urlOf(merge));
});

import { expect, test } from "vitest";
import { drive, failures } from "../../support/run.js";

const TIMEOUT = 120_000;

test.for([1, 2, 3])("urban-course passes on seed %d", { timeout: TIMEOUT }, async (seed) => {
  expect(failures(await drive("urban-course", { seed }))).toEqual([]);
});

test.for([1, 2, 3])("sharp-turn passes on seed %d", { timeout: TIMEOUT }, async (seed) => {
  expect(failures(await drive("sharp-turn", { seed }))).toEqual([]);
});

test("the course fails when its events do not happen", { timeout: TIMEOUT }, async () => {
  const keys = { "town.actors.4.steps": [], "town.actors.5.steps": [] };
  const failed = failures(await drive("urban-course", keys)).map((line) => line.split(" ")[0]);
  expect(failed).toEqual(expect.arrayContaining(["brakes-hard", "stops-for-pedestrian", "reverses"]));
});

test("tracking beats the paper's errors, and each expansion lowers them", { timeout: TIMEOUT }, async () => {
  let previous = Infinity;
  for (const [oneShot, purePursuit, paper] of [
    [false, false, 0.089],
    [true, false, 0.049],
    [true, true, 0.013],
  ] as const) {
    const summary = await drive("tracking", { urban: { oneShot, purePursuit } });
    expect(failures(summary)).toEqual([]);
    expect(summary.metrics.pathError!.mean).toBeLessThan(Math.min(paper, previous));
    previous = summary.metrics.pathError!.mean!;
  }
});

test("a search on a time budget drives too", { timeout: TIMEOUT }, async () => {
  const summary = await drive("sharp-turn", { "urban.timeBudget": 0.01 });
  expect(failures(summary)).toEqual([]);
});

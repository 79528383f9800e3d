import { dirname, join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseOverride } from "../../src/base/document.js";
import { loadScenario } from "../../src/scenario/load.js";
import { type Point, pointsOf } from "../../src/sweep/group.js";
import { bundledSweeps, loadSweep } from "../../src/sweep/load.js";
import { refusal, scratchFiles } from "../support/input.js";

const save = scratchFiles();

function points(text: string, ...sets: string[]): Point[] {
  return [...pointsOf(loadSweep(save("sweep.yaml", text), sets.map(parseOverride)))];
}

test("a grid has every combination, with the last axis changing fastest", () => {
  const all = points(
    "scenario: highway\ngrid: { planner: [felp, stlp], ego.speed: { from: 0.1, to: 0.3, step: 0.1 } }",
  );
  const found = all.map((point) => `${point.scenario().planner} ${point.scenario().ego.speed}`);
  expect(found).toEqual(["felp 0.1", "felp 0.2", "felp 0.3", "stlp 0.1", "stlp 0.2", "stlp 0.3"]);
  expect(all[4]!.parameters).toEqual({ planner: "stlp", "ego.speed": 0.2 });
});

test("a range includes both of its ends, whatever its step", () => {
  const property = fc.property(fc.nat(500), fc.integer({ min: 1, max: 99 }), fc.nat(30), (from, step, count) => {
    const range = `{ from: ${from / 100}, to: ${(from + step * count) / 100}, step: ${step / 100} }`;
    const found = points(`scenario: {}\ngrid: { x: ${range} }`).map(({ parameters }) => parameters.x);
    expect(found).toEqual(Array.from({ length: count + 1 }, (_, i) => (from + step * i) / 100));
  });
  fc.assert(property, { seed: 1 });
});

test("a run is the scenario that the same keys give `lanecraft run`", () => {
  const [tight, wide] = points(`
scenario: merge
set: { felp: { driver: { timeGap: 1.1 } } }
grid:
  speed: { keys: [ego.speed, ego.desiredSpeed], values: [12] }
  gap: { cases: { tight: { actors.1.ahead: 9, "actors[2].ahead": -9 }, wide: } }`);
  const shared = ["felp.driver.timeGap=1.1", "ego.speed=12", "ego.desiredSpeed=12"];
  const expected = (...sets: string[]): unknown => loadScenario("merge", [...shared, ...sets].map(parseOverride));
  expect(tight!.scenario()).toEqual(expected("actors.1.ahead=9", "actors.2.ahead=-9"));
  expect(wide!.scenario()).toEqual(expected());
});

test("groups add to the file's set and grid, and replace its other keys", () => {
  const all = points(`
scenario: highway
set: { duration: 7, seed: 3 }
grid: { planner: [felp, stlp] }
groups:
  - { name: a, set: { seed: 4 }, grid: { traffic.agents: [2] } }
  - { name: b, scenario: { map: on-ramp }, grid: { planner: [c-felp] } }`);
  const found = all
    .map((point) => point.scenario())
    .map((s) => [s.map, s.planner, s.duration, s.seed, s.traffic.agents]);
  expect(found).toEqual([
    ["loop", "felp", 7, 4, 2],
    ["loop", "stlp", 7, 4, 2],
    ["on-ramp", "c-felp", 7, 3, 8],
  ]);
});

test("a group's own set wins over an axis from the top, whose rules need not fit every group", () => {
  const all = points(`
scenario: highway
grid: { planner: [felp, stlp] }
mayFail: [{ where: { planner: stlp } }]
groups: [{ name: both }, { name: one, set: { planner: c-felp } }]`);
  expect(all.map((point) => [point.parameters.planner, point.scenario().planner].join())).toEqual([
    "felp,felp",
    "stlp,stlp",
    "c-felp,c-felp",
  ]);
});

test("paths are relative to the file that holds them", () => {
  const folder = dirname(dirname(save("parts/base.yaml", "map: road.xodr")));
  const [point] = points("scenario: parts\\base.yaml\ngrid: { planner: [./mine.js] }");
  expect(point!.scenario()).toMatchObject({ map: join(folder, "parts/road.xodr"), planner: join(folder, "mine.js") });
  expect(point!.parameters).toEqual({ planner: "./mine.js" });
});

test("the command line wins, and an axis that it overrides shrinks to one value", () => {
  const text = "scenario: highway\nset: { map: Town04 }\ngrid: { planner: [felp, stlp], seed: [1, 2] }";
  const all = points(text, "map=loop", "planner=r-felp");
  expect(all.map(({ parameters }) => parameters)).toEqual([1, 2].map((seed) => ({ planner: "r-felp", seed })));
  expect(all[0]!.scenario()).toMatchObject({ map: "loop", planner: "r-felp" });
});

test("a sample fills its ranges, gives each planner the same draws, and keeps them when it grows", () => {
  const draws = (count: number, seed: number): unknown[][] =>
    points(`
scenario: highway
grid: { planner: [felp, stlp] }
sample: { count: ${count}, seed: ${seed}, draw: { ego.speed: { min: 10, max: 20 }, traffic.agents: [4, 8] } }`).map(
      ({ parameters }) => [parameters["ego.speed"], parameters["traffic.agents"]],
    );
  const all = draws(400, 1);
  expect(all.slice(400)).toEqual(all.slice(0, 400));
  expect(draws(50, 1).slice(0, 50)).toEqual(all.slice(0, 50));
  expect(draws(50, 2).slice(0, 50)).not.toEqual(all.slice(0, 50));
  const quarters = all.slice(400).map(([speed, agents]) => `${Math.floor(((speed as number) - 10) / 5)} ${agents}`);
  for (const quarter of ["0 4", "0 8", "1 4", "1 8"]) {
    expect(Math.abs(quarters.filter((each) => each === quarter).length - 100)).toBeLessThan(30);
  }
});

test.each([
  ["grid:\n  ego.sped: [1]", ':3: unknown key "ego.sped". Did you mean "speed"?'],
  ["grid:\n  ego.speed:\n    - 5\n    - fast", ':5: ego.speed is "fast", but it must be a number'],
  ["grid: { seed: [] }", "grid.seed is a list of 0, but it must be a list of at least 1 item"],
  ["grid: { seed: 3 }", "grid.seed is 3, but it must be a list"],
  ["grid: { seed: [1, 1] }", 'the axis "seed" has 1 twice'],
  ["grid: { seed: { from: 1 } }", 'the axis "seed" must be a list, or have one of'],
  ["grid: { seed: { from: 1, too: 3 } }", 'Did you mean "to"?'],
  ["grid: { seed: { from: 5, to: 1 } }", "runs from 5 down to 1"],
  ["grid: { seed: { from: 1, to: 1e12 } }", "more than the limit of 100000 runs"],
  ["grid: { seed: { from: 1, to: 1000 }, duration: { from: 1, to: 1000 } }", "has 1000000 runs"],
  ["grid: { seed: { min: 1, max: 3 } }", "A grid needs from, to and step"],
  ["grid: { seed: [1] }\nsample: { count: 2, draw: { seed: [2] } }", "both the grid and the sample"],
  ["grid: { planner: [felp] }\nmayFail: [{ where: { planer: felp } }]", ':3: there is no axis "planer". Did you'],
  ["grid: { planner: [stlp] }\nmayFail: [{ where: { planner: stpl } }]", 'no value of planner "stpl". Did you'],
  ["grid: { seed: [1], again: { keys: [seed], values: [2] } }", 'two axes set "seed"'],
  ["grid: { seed: [1] }\nheatMap: [seed, gap]", 'there is no axis "gap"'],
  ["grid: { seed: [1] }\nheatMap: [seed, seed]", "heatMap needs two different axes"],
  ["figures: [jerk.p98]", 'Did you mean "jerk.p99"?'],
  ["tolerances: { jerk.p99: lots }", "a percentage such as 5%"],
  ["groups: [{ name: a }, { name: a }]", 'two groups are named "a"'],
  ["groups: [{ name: a, scenario: higway }]", ':2: There is no scenario "higway". Did you mean "highway"?'],
  ["formatVersion: 2", "formatVersion is 2, but it must be 1"],
])("%j is refused", (text, message) => {
  expect(refusal(() => points(`scenario: highway\n${text}`).map((point) => point.scenario()))).toContain(message);
});

test.each(bundledSweeps())("every run of the bundled sweep %s is a valid scenario", (name) => {
  const scenarios = [...pointsOf(loadSweep(name))].map((point) => JSON.stringify(point.scenario()));
  expect(new Set(scenarios).size).toBeGreaterThan(1);
});

import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { parseOverride } from "../../src/base/document.js";
import { loadMap } from "../../src/opendrive/load.js";
import { loadScenario } from "../../src/scenario/load.js";
import { stageScenario } from "../../src/scenario/staging.js";
import { refusal, scratchFiles } from "../support/input.js";

const save = scratchFiles();

test("paths in a file are relative to it, and those in flags to the working folder", () => {
  const file = save("suite/mine.yaml", "map: ..\\maps\\a.xodr\nplanner: own.js\n");
  expect(loadScenario(file)).toMatchObject({
    name: "mine",
    map: join(dirname(file), "../maps/a.xodr"),
    planner: join(dirname(file), "own.js"),
  });
  expect(loadScenario(file, [parseOverride("map=b.xodr")]).map).toBe(join(process.cwd(), "b.xodr"));
});

test.each([
  ["seed: 1\nduraton: 5\n", /bad\.yaml:2.*duraton.*Did you mean "duration"/],
  ["ego:\n  speed: fast\n", /bad\.yaml:2.*ego\.speed.*number/],
  ["formatVersion: 2\n", /bad\.yaml:1.*formatVersion/],
  ["traffic:\n  speed: { min: 30, max: 20 }\n", /bad\.yaml:2.*min above its max/],
  ["actors:\n  - { id: ego, ahead: 10 }\n", /bad\.yaml:2.*kept for the ego/],
  ["actors:\n  - { id: a, ahead: 10 }\n  - { id: a, ahead: 30 }\n", /id twice/],
  ["actors:\n  - { id: a, ahead: 10, kind: static, speed: 3 }\n", /bad\.yaml:2.*is static/],
  ["traffic: { agents: 100000 }\n", /traffic\.agents.*1000/],
])("the file %j is refused with its place and cause", (text, message) => {
  expect(refusal(() => loadScenario(save("bad.yaml", text)))).toMatch(message);
});

test.each([
  ["merge", "actors.0.ahead=3", /^Scenario "merge": actors.0: "leader" starts inside "ego"/],
  ["merge", "actors.1.lane=5", /nowhere has 6 lanes side by side/],
  ["highway", "traffic.agents=500", /window is 6250 m long, but the loop only 3000 m/],
  ["highway", "route.from={road: 99, lane: -1, s: 0}", /route\.from\.road.*no road "99"/],
  ["highway", "route.from={road: 1, lane: -9, s: 0}", /route\.from\.lane: is -9, but .* -1, -2/],
  ["highway", "route.from={road: 2, lane: -1, s: 900}", /route\.from\.s: is 900, but road "2" runs from 0 to 300/],
])("%s with %s does not fit the map, and is told why", (name, key, message) => {
  expect(refusal(() => stageScenario(loadScenario(name, [parseOverride(key)]), loadMap("loop")))).toMatch(message);
});

test("a given start is where the ego is put, no faster than its bend allows", () => {
  const scenario = loadScenario("highway", [parseOverride("route.from={road: 1, lane: -2, s: 780}")]);
  const { route, ego } = stageScenario(scenario, loadMap("loop"));
  const waypoint = route.locate(ego);
  expect(waypoint).toMatchObject({ road: "1", lane: -2, s: expect.closeTo(780, 1) });
  expect(ego.speed ** 2 * Math.abs(waypoint.curvature)).toBeCloseTo(2.5, 1);
});

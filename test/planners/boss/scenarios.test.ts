import { describe, expect, test } from "vitest";
import { sharedMap } from "../../support/needs.js";
import { drive, failures } from "../../support/run.js";

const SCENARIOS = ["lane-blocked", "u-turn", "three-point-turn", "wrong-way", "blocked-junction"];

test.each(SCENARIOS)("%s passes", async (name) => expect(failures(await drive(name))).toEqual([]));

test.for([
  ["three-point-turn", "carla/Town01.xodr"],
  ["lane-blocked", "netconvert/chatt.xodr"],
  ["wrong-way", "esmini/e6mini-lht.xodr"],
  ["blocked-junction", "carla/Town04.xodr"],
] as const)("%s finds its own stretch on %s", async ([name, file], context) => {
  expect(failures(await drive(name, { map: sharedMap(context, file) }))).toEqual([]);
});

test("a pass that ends shortly before a junction is not called off halfway", async () => {
  const { metrics } = await drive("lane-blocked", { seed: 45 });
  expect(metrics.acceleration!.min).toBeGreaterThan(-3);
});

test("after a turn, path error is measured from the lanes of the new route", async () => {
  const { metrics } = await drive("three-point-turn");
  expect(metrics.pathError!.p50).toBeLessThan(0.1);
  // The detour is most of the run.
  expect(metrics.pathError!.count).toBeGreaterThan(0.8 * metrics.speed!.count);
});

test("in a junction longer than the area of its recovery, Boss rejoins its route inside it", async () => {
  const events = [{ name: "stays at the first level", check: "decision", text: "level", max: 0 }];
  expect(failures(await drive("blocked-junction", { map: "loop", "town.events": events }))).toEqual([]);
});

test.each([
  { name: "lane-blocked", criterion: "changes-lane", keys: { "town.actors.0.offset": -5 } },
  { name: "u-turn", criterion: "turns-round", keys: { "town.actors.0.width": 0.2 } },
  { name: "wrong-way", criterion: "stands-off-the-road", keys: { "town.actors.0.offset": 3.5 } },
])("$name fails when its manoeuvre does not happen", async ({ name, criterion, keys }) => {
  expect(failures(await drive(name, keys)).join()).toContain(criterion);
});

test("Boss keeps off the kerb in corners that are too tight for the lane's centre", async () => {
  expect(failures(await drive("sharp-turn", { planner: "boss" }))).toEqual([]);
});

const place = (road: number, lane: number, s: number) => ({ road, lane, s });
const NARROW_STREET = { from: place(5, -1, 60), to: place(5, -1, 220) };
const AVENUE = { from: place(1, -2, 5), to: place(3, -2, 60) };
const wall = (at: number, width: number, offset: number) => ({
  id: "wall",
  kind: "static",
  length: 0.5,
  at,
  width,
  offset,
});
const never = (check: string, to?: number) => ({ name: `never ${check}`, check, max: 0, to });
const decides = (text: string) => ({ name: text, check: "decision", text });

const cases = [
  {
    title: "edges past a bin without leaving its lane or stopping",
    route: NARROW_STREET,
    actors: [wall(70, 0.8, -1.3)],
    events: [{ name: "in lane", check: "left-lane", min: 0.2, max: 0.9 }, never("stopped", 120)],
  },
  {
    title: "waits for oncoming traffic before it passes a parked car",
    route: NARROW_STREET,
    actors: [
      { id: "parked", at: 80 },
      { id: "oncoming", route: { from: place(5, 1, 215), to: place(5, 1, 20) }, steps: [{ do: "drive", speed: 9 }] },
    ],
    events: [decides("wait to pass"), { name: "passes", check: "passed", actor: "parked", min: 0.5 }],
  },
  {
    title: "backs away for a car that it meets in the oncoming lane, and passes afterwards",
    route: NARROW_STREET,
    actors: [
      { id: "parked", kind: "truck", at: 80 },
      {
        id: "oncoming",
        route: { from: place(5, 1, 158), to: place(5, 1, 20) },
        steps: [{ do: "drive", when: { egoPast: 64 }, speed: 9 }],
      },
    ],
    events: [
      { name: "backs away", check: "reversed", min: 3 },
      { name: "passes", check: "passed", actor: "parked", after: "backs away" },
    ],
  },
  {
    title: "edges along the shoulder past a wrong-way driver who halts beside it",
    route: NARROW_STREET,
    actors: [{ id: "lost", at: 130, steps: [{ do: "wrong-way", speed: 8, haltGap: 2 }] }],
    events: [{ name: "passes", check: "passed", actor: "lost", side: "right", min: 0.5 }, never("reversals")],
    maxOffRoad: 3,
  },
  {
    title: "overtakes a slow truck",
    route: { from: place(2, -2, 0), to: place(3, -2, 60) },
    actors: [{ id: "truck", kind: "truck", at: 40, steps: [{ do: "drive", speed: 3 }] }],
    events: [{ name: "passes", check: "passed", actor: "truck", min: 0.5 }],
  },
  {
    title: "stops for a pedestrian who crosses",
    route: NARROW_STREET,
    actors: [
      {
        id: "walker",
        kind: "pedestrian",
        at: 70,
        offset: -3,
        heading: Math.PI / 2,
        steps: [{ do: "walk", when: { egoWithin: 30 }, speed: 0.8, distance: 10 }],
      },
    ],
    events: [{ name: "brakes", check: "braked", actor: "walker", min: 1 }],
  },
  {
    title: "turns off before a closed road that it sees in time",
    route: AVENUE,
    actors: [wall(130, 13.6, 5.25)],
    events: [{ name: "reroutes", check: "rerouted", min: 150 }, never("reversals"), never("stopped", 75)],
  },
  {
    title: "shunts to turn round where three moves are not enough",
    route: { from: place(5, -1, 60), to: place(3, -2, 60) },
    actors: [wall(60, 13, 1.75)],
    events: [
      { name: "turns", check: "turned-round" },
      { name: "shunts", check: "reversals", min: 2 },
    ],
  },
  {
    title: "widens its recovery to the shoulder when no road is left",
    route: NARROW_STREET,
    actors: [wall(60, 7, 1.75)],
    events: [decides("level 3"), { name: "uses a shoulder", check: "left-lane", min: 2.5 }],
    maxOffRoad: 3,
  },
  {
    title: "never gives up, and drives on when the only road opens again",
    route: NARROW_STREET,
    actors: [{ ...wall(60, 14, 1.75), steps: [{ do: "vanish", when: { time: 25 } }] }],
    events: [decides("level 4")],
  },
  {
    title: "takes another exit from a junction whose far side is closed",
    route: { from: place(1, -2, 5), to: place(3, -2, 60) },
    actors: [wall(109, 20, 5.25)],
    events: [{ name: "reroutes", check: "rerouted", min: 150 }],
  },
];

describe("in the suburb, Boss", () => {
  test.each(cases)("$title", async ({ route, actors, events, maxOffRoad = 0.3 }) => {
    const keys = { route, "town.actors": actors, "town.events": events };
    const summary = await drive("three-point-turn", {
      ...keys,
      "criteria.maxStandstill": 40,
      "criteria.maxOffRoad": maxOffRoad,
    });
    expect(failures(summary)).toEqual([]);
  });
});

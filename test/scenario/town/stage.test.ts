import { expect, test } from "vitest";
import { loadMap } from "../../../src/opendrive/load.js";
import { touch } from "../../../src/run/collisions.js";
import { STEP } from "../../../src/scenario/schema.js";
import { stageTown } from "../../../src/scenario/town/stage.js";
import type { Actor } from "../../../src/vehicle/actor.js";
import { refusal } from "../../support/input.js";
import { sharedMap } from "../../support/needs.js";
import { drive, failures, scenarioWith } from "../../support/run.js";
import { actorOn } from "../../support/town.js";

const town = loadMap("town");
/** 140 m of straight street, eastwards along y = 128.25. */
const ROUTE = { from: { road: "5", lane: -1, s: 0 }, to: { road: "5", lane: -1, s: 140 } };

function stage(keys: Record<string, unknown>) {
  return stageTown(scenarioWith("town", keys), town);
}

/** One named actor, and a way to let time pass with the ego at a station. */
function cast(actor: object, seed = 1) {
  const { traffic, journey } = stage({
    seed,
    route: ROUTE,
    "traffic.agents": 0,
    "town.actors": [{ id: "it", ...actor }],
  });
  const wait = (seconds: number, station: number, speed = 0): void => {
    for (let time = 0; time < seconds; time += STEP) traffic.step(STEP, actorOn(journey.path, station, { speed }));
  };
  return { it: traffic.actors[0]!, traffic, wait, start: actorOn(journey.path, 0) };
}

test("a pedestrian waits for the ego, walks its distance and stands", () => {
  const { it, wait, start } = cast({
    kind: "pedestrian",
    at: 60,
    offset: -3,
    heading: Math.PI / 2,
    steps: [{ when: { egoWithin: 20 }, do: "walk", speed: 2, distance: 2.5 }],
  });
  wait(5, 30);
  expect(it.y - start.y).toBeCloseTo(-3, 6);
  wait(5, 45);
  expect([it.x - start.x, it.y - start.y, it.speed]).toEqual([expect.closeTo(60, 3), expect.closeTo(-0.5, 6), 0]);
});

test("a wrong-way driver halts at its gap, stays while the ego reverses, and takes its next step then", () => {
  const steps = [
    { do: "wrong-way", speed: 8, haltGap: 2 },
    { when: { egoReversed: 3 }, do: "vanish" },
  ];
  const { it, traffic, wait, start } = cast({ at: 100, steps });
  wait(20, 20);
  const gap = it.x - start.x - 20 - 4.7;
  expect([Math.cos(it.heading), it.speed, gap >= 2 && gap < 3]).toEqual([expect.closeTo(-1, 6), 0, true]);
  wait(2, 15, -1);
  expect(it.x - start.x - 20 - 4.7).toBe(gap);
  expect(traffic.actors).toHaveLength(1);
  wait(2, 15, -1);
  expect(traffic.actors).toHaveLength(0);
});

test("ranges are drawn from the seed, each by itself", () => {
  const placed = (seed: number, rest = {}) => cast({ at: { min: 40, max: 60 }, lane: "opposite", ...rest }, seed);
  const stations = [1, 2, 3].map((seed) => placed(seed).it.x - placed(seed).start.x);
  expect(new Set(stations).size).toBe(3);
  expect(stations.every((station) => station >= 40 && station <= 60)).toBe(true);
  expect(placed(1, { length: { min: 4, max: 5 } }).it.x).toBe(placed(1).it.x);
  expect(placed(1).it.y - placed(1).start.y).toBeCloseTo(3.5, 6);
});

test("agents keep their number, appear out of sight, never touch, and do the same for the same seed", () => {
  const minute = (): string => {
    const { traffic, journey, lightsAt } = stage({ "traffic.agents": 20 });
    const ego = actorOn(journey.path, 0, { offset: -8 });
    const known = new Set(traffic.actors);
    expect(known.size).toBe(20);
    for (let time = 0; time < 60; time += STEP) {
      traffic.step(STEP, ego, lightsAt!(time));
      const isWrong = (a: Actor): boolean =>
        (!known.has(a) && Math.hypot(a.x - ego.x, a.y - ego.y) < 100) ||
        traffic.actors.some((b) => a !== b && touch(a, b));
      expect(traffic.actors.filter(isWrong)).toHaveLength(0);
      for (const actor of traffic.actors) known.add(actor);
    }
    expect(known.size).toBeGreaterThan(20);
    expect(traffic.actors.length).toBeGreaterThan(17);
    return JSON.stringify(traffic.actors.map(({ id, x, y }) => [id, x, y]));
  };
  expect(minute()).toBe(minute());
});

test.for([
  [{ "town.routeLength": 50_000 }, /does not fit map .town.*no route of 50000 m/],
  [{ route: { ...ROUTE, to: { road: "99", lane: -1, s: 0 } } }, /does not fit map .*road ids.*route\.to\.road/],
  [{ "town.via": [ROUTE.to] }, /^town\.via: needs both/],
  [{ route: ROUTE, "town.startAt": 200 }, /^town\.startAt: is 200\.0, but the route is 140\.0 m/],
  [{ route: ROUTE, "town.actors": [{ id: "a", at: 900 }] }, /^town\.actors\.0\.at: is 900/],
  [{ route: ROUTE, "town.actors": [{ id: "a", at: 2 }] }, /starts inside .ego./],
  [{ "town.actors": [{ id: "a", at: { min: 9, max: 1 } }] }, /min above its max/],
  [{ "town.actors": [{ id: "a" }, { id: "a" }] }, /has an id twice/],
  [
    { "town.events": [{ name: "e", check: "passed", actor: "nobody" }] },
    /^town\.events\.0\.actor: town\.actors has no .nobody./,
  ],
  [{ "town.events": [{ name: "e", check: "stopped", after: "e" }] }, /^town\.events\.0\.after: no event above it/],
  [{ actors: [{ id: "a", ahead: 20 }] }, /list them in town\.actors/],
] as const)("%j is refused", ([keys, message]) => {
  expect(refusal(() => stage(keys))).toMatch(message);
});

test.for([
  ["carla/Town01", "boss"],
  ["netconvert/chatt", "urban"],
])("town passes on %s with %s", async ([name, planner], context) => {
  const summary = await drive("town", { map: sharedMap(context, `${name}.xodr`), planner });
  expect(failures(summary)).toEqual([]);
  expect(summary.distance).toBeGreaterThan(500);
});

import { expect, test } from "vitest";
import { boxesOverlap } from "../../../src/geometry/box.js";
import { loadMap } from "../../../src/opendrive/load.js";
import { TrajectoryGenerator } from "../../../src/planners/boss/generator/generator.js";
import { modelOf } from "../../../src/planners/boss/generator/vehicle-model.js";
import { CandidateSet, type LaneGoal } from "../../../src/planners/boss/road/candidates.js";
import { OnRoadPlanner } from "../../../src/planners/boss/road/on-road.js";
import { fastestRoute } from "../../../src/road/town/fastest-route.js";
import { emptyReferencePoint } from "../../../src/road/town/reference-path.js";
import { townMapOf } from "../../../src/road/town/town-map.js";
import type { Actor } from "../../../src/vehicle/actor.js";
import { emptyPoint, sampleTrajectory } from "../../../src/vehicle/trajectory.js";
import { SALOON } from "../../../src/vehicle/vehicle.js";

const STEP = 0.05;
const { network } = loadMap("suburb");
const outerLane = network.lanes.find(({ road, id }) => road.id === "2" && id === -2)!;
const path = fastestRoute(townMapOf(network), { lane: outerLane, s: 0 }, { lane: outerLane, s: 200 })!;
const cruise = {
  path,
  station: 0,
  offset: 0,
  lane: 0,
  leaving: undefined,
  speed: 10,
  acceleration: 1,
  stopDistance: Infinity,
};

function carAt(station: number, offset: number, speed: number): Actor {
  const { x, y } = path.pointAt(station, emptyReferencePoint());
  return { ...SALOON, id: `car at ${station}`, kind: "car", x, y: y + offset, z: 0, heading: 0, pitch: 0, speed };
}

/** Drives along the avenue at 10 m/s, with the car placed on its plan and no executive to slow it down. */
function drive(seconds: number, actors: Actor[], goalAt: (station: number) => Partial<LaneGoal> = () => ({})) {
  const planner = new OnRoadPlanner(SALOON, townMapOf(network).surface);
  const ego = carAt(0, 0, 10);
  const log = [];
  for (let step = 0; step * STEP < seconds; step++) {
    const position = path.project(ego.x, ego.y, 0, { station: 0, offset: 0 });
    const plan = planner.plan(
      { time: step * STEP, ego, actors },
      { ...cruise, ...position, ...goalAt(position.station) },
    );
    const { x, y, heading, speed, curvature } = sampleTrajectory(plan.trajectory, STEP, emptyPoint());
    Object.assign(ego, { x, y, heading, speed });
    expect(actors.filter((actor) => boxesOverlap(actor, ego))).toEqual([]);
    log.push({ ...position, speed, lateral: Math.abs(curvature) * speed ** 2, fallback: plan.fallback });
  }
  return { log, last: log.at(-1)!, planner };
}

test("takes an offset goal round a car that juts into the lane, without slowing, and comes back", () => {
  const { log, last } = drive(12, [carAt(50, -1.7, 0)]);
  expect(Math.max(...log.map(({ offset }) => offset))).toBeGreaterThan(0.4);
  expect(last.speed).toBeCloseTo(10, 1);
  expect(last.offset).toBeCloseTo(0, 1);
});

test("stops, and names the obstruction, when every trajectory collides", () => {
  const stalled = carAt(50, 0, 0);
  const { last, planner } = drive(12, [stalled]);
  expect(last.speed).toBe(0);
  expect(planner.obstruction).toBe(stalled);
});

test("stops at a stop line", () => {
  const { last } = drive(14, [], (station) => ({
    acceleration: station < 45 ? -0.6 : 1,
    stopDistance: Math.max(0, 60 - station),
  }));
  expect(last.speed).toBe(0);
  expect(last.station).toBeCloseTo(60, 0);
});

test("changes lanes gently, and hardly overshoots", () => {
  const { log, last } = drive(10, [], () => ({ lane: 3.5, leaving: 0 }));
  expect(last.offset).toBeCloseTo(3.5, 1);
  expect(Math.max(...log.map(({ offset }) => offset))).toBeLessThan(3.7);
  expect(Math.max(...log.map(({ lateral }) => lateral))).toBeLessThan(2.5);
});

test("keeps its lane while the one that it wants is taken", () => {
  const parked = [6, 12, 18, 24, 30, 36, 42, 48, 54, 60].map((station) => carAt(station, 3.5, 0));
  const { log, last } = drive(3, parked, () => ({ lane: 3.5, leaving: 0 }));
  expect(Math.max(...log.map(({ offset }) => offset))).toBeLessThan(0.1);
  expect(last.speed).toBeCloseTo(10, 1);
});

test("a lane change has no sharp trajectory back towards the lane that it leaves", () => {
  const start = { ...carAt(0, 3, 10), heading: 0.1, curvature: 0 };
  const sharpRight = (leaving: number | undefined): number =>
    new CandidateSet(SALOON)
      .generate(start, { ...cruise, offset: 3, lane: 3.5, leaving })
      .filter(({ kind, motion }) => kind === "sharp" && motion.k0 < 0).length;
  expect(sharpRight(undefined)).toBeGreaterThan(0);
  expect(sharpRight(0)).toBe(0);
});

test("tries a slower velocity profile when the wheels cannot turn fast enough", () => {
  const sluggish = new TrajectoryGenerator({ ...modelOf(SALOON), maxCurvatureRate: 0.022 }, { seeded: false });
  const [centre] = new CandidateSet(SALOON, sluggish).generate(
    { ...carAt(0, 0, 10), curvature: 0 },
    { ...cruise, lane: 3.5, leaving: 0 },
  );
  expect(centre).toMatchObject({ reached: true });
  expect(centre!.slowed).toBeGreaterThan(0);
});

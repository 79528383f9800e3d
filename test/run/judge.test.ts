import { describe, expect, test } from "vitest";
import { loadMap } from "../../src/opendrive/load.js";
import { isAtFault } from "../../src/run/collisions.js";
import { Judge } from "../../src/run/judge.js";
import { Samples } from "../../src/run/samples.js";
import { loadScenario } from "../../src/scenario/load.js";
import { stageScenario } from "../../src/scenario/staging.js";
import type { Actor } from "../../src/vehicle/actor.js";
import { SALOON } from "../../src/vehicle/vehicle.js";
import { car, straightRoad } from "../support/straight-road.js";

const map = loadMap("on-ramp");
const highway = loadScenario("highway");
const scenario = { ...highway, criteria: { ...highway.criteria, maxAvoidableCollisions: 0 } };

/** Judges a scene that is given as a formula of time, ego first, on three straight lanes. */
function judge(seconds: number, scene: (time: number) => Actor[]) {
  const stage = { ...stageScenario(scenario, map), route: straightRoad([{}, {}, {}]), ego: scene(0)[0]! };
  const referee = new Judge({ scenario, map, stage, vehicle: SALOON });
  for (let step = 0; step <= seconds * 20; step++) {
    const [ego, ...actors] = scene(step / 20);
    referee.step({ time: step / 20, ego: ego!, actors, plan: { trajectory: [] }, planningMs: 0, layers: () => [] });
  }
  const figures = referee.figures();
  return { ...figures, criterion: (name: string) => figures.criteria.find((each) => each.name === name)! };
}

const ramp = (time: number, from: number, to: number) => Math.min(1, Math.max(0, (time - from) / (to - from)));

test("percentiles are NumPy's, across chunks", () => {
  const samples = new Samples();
  expect(samples.summarise()).toBeNull();
  for (let i = 9999; i >= 0; i--) samples.add(i);
  expect(samples.summarise()).toEqual({
    count: 10_000,
    mean: 4999.5,
    min: 0,
    p1: 99.99,
    p50: 4999.5,
    p99: 9899.01,
    max: 9999,
  });
});

test("a step of 1 m/s² is a jerk of 10 m/s³ for two samples, as in the paper's STLP row", () => {
  const { metrics } = judge(2, (time) => [car("ego", 1, 100 + 10 * time, 10 + Math.max(0, time - 1))]);
  expect(metrics.acceleration).toMatchObject({ count: 40, min: 0, max: 1, mean: 0.5 });
  expect(metrics.jerk).toMatchObject({ count: 38, max: 10, mean: expect.closeTo(20 / 38, 5) });
});

test("headway needs a leader in the ego's lane within 100 m, and more than 1 m/s", () => {
  const headway = (lane: number, gap: number, speed: number) =>
    judge(0.1, () => [car("ego", 1, 100, speed), car("lead", lane, 104.7 + gap, speed)]).metrics.headway?.p50;
  expect([headway(1, 30, 20), headway(1, 99, 20), headway(1, 101, 20), headway(0, 30, 20), headway(1, 30, 1)]).toEqual([
    1.5,
    4.95,
    undefined,
    undefined,
    undefined,
  ]);
});

describe("a drift sideways", () => {
  const drifting = (lane: (time: number) => number) =>
    judge(10, (time) => [
      car("ego", lane(time), 100 + 20 * time, 20),
      car("new follower", 2, 60 + 10 * time, 25 - 2 * time),
      car("old follower", 1, 60 + 10 * time, 50 - 5 * time),
    ]);

  test("that crosses the line is a lane change from its first step to its last, and no path error", () => {
    const { laneChanges, metrics } = drifting((time) => 1 + ramp(time, 1, 4));
    expect(laneChanges).toBe(1);
    expect(metrics.inducedBrake).toMatchObject({ count: 60, min: 2, max: 2 });
    expect(metrics.pathError).toMatchObject({ count: 141, max: 0 });
  });

  test("that turns back is path error", () => {
    const { laneChanges, metrics, criterion } = drifting((time) => 1 + 0.4 * (ramp(time, 1, 3) - ramp(time, 3, 5)));
    expect([laneChanges, metrics.inducedBrake, metrics.pathError!.max]).toEqual([0, null, 1.4]);
    expect(criterion("path-error").passed).toBe(false);
  });

  test("that the end of the run cuts short is neither", () => {
    const { laneChanges, metrics } = drifting((time) => 1 + ramp(time, 9, 12));
    expect([laneChanges, metrics.inducedBrake, metrics.pathError!.max]).toEqual([0, null, 0]);
  });

  test("that crosses two lines is two changes", () => {
    const { laneChanges, metrics } = drifting((time) => 2 * ramp(time, 1, 7));
    expect([laneChanges, metrics.pathError!.max]).toEqual([2, 0]);
  });
});

test("a collision counts once for each pair, and not between levels", () => {
  const figures = judge(4, (time) => [
    car("ego", 1, 100 + 10 * time, 10),
    car("parked", 1, 115, 0),
    car("on a bridge", 1, 130, 0, { z: 6 }),
    car("a", 0, 100 + 5 * time, 5),
    car("b", 0, 110, 0),
  ]);
  expect(figures).toMatchObject({ collisions: 1, atFaultCollisions: 1, agentCollisions: 1 });
  expect(figures.criterion("no-collision")).toMatchObject({
    passed: false,
    time: 1.05,
    reason: expect.stringContaining("parked"),
  });
});

test.each([
  ["a standing ego", 0, car("other", 0, 4, -5), true, false],
  ["a standing other, even at the side", 10, car("other", 0.5, -1, 0), true, true],
  ["a car from behind", 10, car("other", 0, -4.5, 15), false, false],
  ["the front bumper", 10, car("other", 0, 4.5, 5), true, true],
  ["the side, within one lane", 10, car("other", 0.5, -1, 10), true, false],
  ["the side, across a line", 10, car("other", 0.5, -1, 10), false, true],
  ["the rear bumper, in reverse", -2, car("other", 0, -4.5, 1), true, true],
])("fault by nuPlan's rules: %s", (_, speed, other, withinOneLane, expected) => {
  expect(isAtFault(car("ego", 0, 0, speed), other, withinOneLane)).toBe(expected);
});

test("a cut-in is avoidable when UN R157 says so", () => {
  // At 6 m/s of closing speed the rule asks for more than 0.85 s, or 5.1 m, when the line is crossed.
  const hit = (gap: number) =>
    judge(3, (time) => [
      car("ego", 1, 100 + 16 * time, 16),
      car("other", time < 1 ? 0 : 0.6, 110.7 + gap + 10 * time, 10),
    ]);
  expect([5, 5.2].map((gap) => [hit(gap).collisions, hit(gap).criterion("no-avoidable-collision").value])).toEqual([
    [1, 0],
    [1, 1],
  ]);
});

test("creeping on the spot is being stuck, and crawling is not", () => {
  const stuck = (speed: number) =>
    judge(40, (time) => [car("ego", 1, 100 + speed * time, speed)]).criterion("not-stuck");
  expect(stuck(0.02)).toMatchObject({ passed: false, time: 30.05 });
  expect(stuck(0.2).passed).toBe(true);
});

test("a road departure is measured at the worst corner", () => {
  const stage = stageScenario({ ...scenario, traffic: { ...scenario.traffic, agents: 0 } }, map);
  const outside = (left: number) => {
    const referee = new Judge({ scenario, map, stage, vehicle: SALOON });
    const ego = car("ego", 0, 0, 0, { ...stage.ego, y: stage.ego.y + left });
    referee.step({ time: 0, ego, actors: [], plan: { trajectory: [] }, planningMs: 0, layers: () => [] });
    return referee.figures().criteria.find(({ name }) => name === "stays-on-road");
  };
  expect(outside(-2)).toMatchObject({ passed: true, value: 0 });
  expect(outside(1)).toMatchObject({ passed: true, value: expect.closeTo(0.2, 3) });
  expect(outside(1.2)).toMatchObject({ passed: false, value: expect.closeTo(0.4, 3) });
});

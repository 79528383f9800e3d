import { expect, test } from "vitest";
import { Tracker } from "../../../../src/control/tracker.js";
import { boxesOverlap } from "../../../../src/geometry/box.js";
import { boxCorners } from "../../../../src/geometry/polygon.js";
import type { Pose } from "../../../../src/geometry/pose.js";
import { createZoneDriver } from "../../../../src/planners/boss/lattice/driver.js";
import {
  FORBIDDEN,
  type ZoneDriver,
  type ZonePlan,
  type ZoneTask,
} from "../../../../src/planners/boss/lattice/zone.js";
import type { Actor } from "../../../../src/vehicle/actor.js";
import { SALOON } from "../../../../src/vehicle/vehicle.js";
import { Bicycle } from "../../../../src/world/embedded/bicycle.js";
import { saloonAt } from "../../../../src/world/embedded/embedded-world.js";

const STEP = 0.05;
const at = (x: number, y: number, heading = 0): Pose => ({ x, y, heading });
const carAt = (id: string, pose: Pose, speed = 0): Actor => ({ ...saloonAt({ ...pose, z: 0, pitch: 0, speed }), id });

function driverFor(goals: Pose[], { halfWidth = 9, goalSpeed = 0, costAt = () => 0 }: Options = {}): ZoneDriver {
  const bounds = { minX: -12, minY: -halfWidth, maxX: 50, maxY: halfWidth };
  return createZoneDriver(SALOON, { zone: { bounds, costAt }, goals, goalSpeed });
}
type Options = { halfWidth?: number; goalSpeed?: number; costAt?: ZoneTask["zone"]["costAt"] };
type Step = { time: number; ego: Actor; plan: ZonePlan };

/** From the origin with controls, until the car arrives or time is up. Any collision fails the test. */
function drive(driver: ZoneDriver, speed = 0, actorsAt: (time: number, ego: Actor) => Actor[] = () => []): Step[] {
  const ego = carAt("ego", at(0, 0), speed);
  const [bicycle, tracker] = [new Bicycle(SALOON), new Tracker(SALOON)];
  const steps: Step[] = [];
  for (let time = 0; time < 90 && steps.at(-1)?.plan.status !== "arrived"; time += STEP) {
    const actors = actorsAt(time, ego);
    if (actors.some((actor) => boxesOverlap(actor, ego))) expect.fail(`a collision at ${time} s`);
    const plan = driver.plan({ time, ego: { ...ego }, actors });
    steps.push({ time, ego: { ...ego }, plan });
    bicycle.advance(ego, tracker.follow(plan.trajectory, ego), STEP);
  }
  return steps;
}

function expectParked(steps: Step[], goal: Pose): void {
  const { ego, plan } = steps.at(-1)!;
  expect(plan.status).toBe("arrived");
  expect(Math.hypot(ego.x - goal.x, ego.y - goal.y)).toBeLessThan(0.08);
  expect(Math.cos(ego.heading - goal.heading)).toBeGreaterThan(Math.cos(0.02));
}

const abreast = (steps: Step[], x: (time: number) => number): Actor =>
  steps.find(({ time, ego }) => ego.x > x(time))!.ego;

test("it turns round in a street too narrow for a U-turn, and stops at each cusp", () => {
  const goal = at(-2, 1.5, Math.PI);
  const steps = drive(driverFor([goal], { halfWidth: 4 }), 2);
  expectParked(steps, goal);
  const gears = steps.map(({ ego }) => Math.sign(ego.speed)).filter((gear, i, all) => gear !== all[i - 1]);
  expect(gears.slice(0, 5)).toEqual([1, 0, -1, 0, 1]);
});

test("it shunts round in a street of 6.5 m without crossing a kerb, and leaves with straight wheels", () => {
  const costAt = (_: number, y: number): number => (y < -1.6 || y > 4.9 ? FORBIDDEN : 0);
  const steps = drive(driverFor([at(-6, 3.3, Math.PI)], { goalSpeed: 2, costAt }));
  expect(steps.at(-1)!.plan.status).toBe("arrived");
  expect(Math.abs(steps.at(-1)!.plan.trajectory[0]!.curvature)).toBeLessThan(0.02);
  expect(steps.flatMap(({ ego }) => boxCorners(ego)).filter(({ x, y }) => costAt(x, y) > 0)).toEqual([]);
});

test("of a goal set it takes the cheapest that is free, and drives through it when asked to", () => {
  const driver = driverFor([at(40, 0), at(14, 0), at(25, 4)], { goalSpeed: 3 });
  const { ego, plan } = drive(driver, 3, () => [carAt("stalled", at(14, 0))]).at(-1)!;
  expect(plan.status).toBe("arrived");
  expect(Math.hypot(ego.x - 25, ego.y - 4)).toBeLessThan(0.3);
  expect(ego.speed).toBeGreaterThan(1);
});

test.for([-1, 1])("it passes an obstacle that is seen late on the cheaper side (%i)", (side) => {
  const driver = driverFor([at(42, 0)], { costAt: (_, y) => (y * side < -0.5 ? 64 : 0) });
  const steps = drive(driver, 2, (_, ego) => (ego.x > 10 && ego.x < 30 ? [carAt("stalled", at(22, 0))] : []));
  expectParked(steps, at(42, 0));
  expect(abreast(steps, () => 22).y * side).toBeGreaterThan(2);
});

test.for([
  [0, 2],
  [-0.7, 3],
] as const)("it keeps right of an oncoming car at y = %f m that holds %f m/s", ([y, speed]) => {
  const x = (time: number): number => 55 - speed * time;
  const steps = drive(driverFor([at(42, 0)]), 2, (time) => [carAt("oncoming", at(x(time), y, Math.PI), speed)]);
  expectParked(steps, at(42, 0));
  expect(abreast(steps, x).y).toBeLessThan(y - 2.3);
});

test("it says that there is no path while the way is shut, and goes on when it opens", () => {
  const driver = driverFor([at(30, 0)], { halfWidth: 3.5 });
  const steps = drive(driver, 0, (time) =>
    time < 8 ? [carAt("across", at(15, 0, Math.PI / 2))] : [carAt("across", at(15, time, Math.PI / 2), 1)],
  );
  expect(steps.find(({ time }) => time > 5)!.plan).toMatchObject({ status: "no-path", fallback: expect.any(String) });
  expectParked(steps, at(30, 0));
});

test("it drives off forbidden ground that it starts on, and keeps off it from then on", () => {
  const steps = drive(driverFor([at(30, 3)], { costAt: (_, y) => (y < -0.5 ? FORBIDDEN : 0) }));
  expectParked(steps, at(30, 3));
  expect(Math.min(...steps.filter(({ ego }) => ego.x > 8).map(({ ego }) => ego.y))).toBeGreaterThan(0.45);
});

test("a plan made on the approach is improved to the optimum, and driven without slowing down", () => {
  const driver = driverFor([at(30, 3)]);
  for (let i = 0; i < 40; i++) driver.prepare(at(2, 0), { time: 0, ego: carAt("ego", at(-40, 0), 5), actors: [] });
  const layer = (name: string) => driver.layers().find((each) => each.name === name)!;
  expect(layer("plan improving").lines!.at(-1)!.kind).toBe("ε = 1");
  const steps = drive(driver, 2);
  expect(Math.min(...steps.slice(0, 60).map(({ ego }) => ego.speed))).toBeGreaterThan(1.5);
  expectParked(steps, at(30, 3));
});

test("after it has been held up and has planned afresh, it sets off, however soon the new plan was found", () => {
  const goal = at(9, 1);
  const steps = drive(driverFor([goal]), 0, (time, ego) => {
    if (time < 6) Object.assign(ego, at(0, 0), { speed: 0 });
    return [];
  });
  expectParked(steps, goal);
});

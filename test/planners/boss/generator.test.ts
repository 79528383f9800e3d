import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { followClothoid } from "../../../src/geometry/clothoid.js";
import { TrajectoryGenerator } from "../../../src/planners/boss/generator/generator.js";
import { emptyState, Motion } from "../../../src/planners/boss/generator/motion.js";
import { modelOf, speedControlLogic } from "../../../src/planners/boss/generator/vehicle-model.js";
import { VelocityProfile } from "../../../src/planners/boss/generator/velocity-profile.js";
import { SALOON } from "../../../src/vehicle/vehicle.js";

const model = modelOf(SALOON);
const generator = new TrajectoryGenerator(model);
const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000);
const SEEDED = { seed: 7, numRuns: 300 };

function driveStraight(speed: number, profile: VelocityProfile, length = 30): Motion {
  const motion = new Motion();
  const goal = { x: profile.direction * length, y: 0, heading: 0 };
  expect(generator.generate({ ...emptyState(), speed }, goal, profile, motion)).toBe(true);
  return motion;
}

describe("velocity profiles", () => {
  const { constant, linear, linearRamp, trapezoidal } = VelocityProfile;
  const cases = [
    { title: "constant", from: 6, profile: constant(6), seconds: 5, to: 6, metres: 30 },
    { title: "linear", from: 4, profile: linear(4, 8), seconds: 5, to: 8, metres: 30 },
    { title: "linear, to a stop", from: 6, profile: linear(6, 0), seconds: 10, to: 0, metres: 30 },
    { title: "linear ramp", from: 0, profile: linearRamp(2, 6), seconds: 6.5, to: 6, metres: 30 },
    { title: "linear ramp, to a stop", from: 6, profile: linearRamp(2, 0), seconds: 3, to: 0, metres: 9 },
    { title: "trapezoidal", from: 0, profile: trapezoidal(2, 4, 1, 0), seconds: 10.5, to: 0, metres: 30 },
    { title: "trapezoidal, in reverse", from: 0, profile: trapezoidal(2, -4, 1, 0), seconds: 10.5, to: 0, metres: 30 },
    { title: "trapezoidal, too fast", from: 8, profile: trapezoidal(2, 8, 1, 0, 10), seconds: 2.5, to: 0, metres: 10 },
  ];
  test.each(cases)("$title takes the time that kinematics says", ({ from, profile, seconds, to, metres }) => {
    const motion = driveStraight(from, profile);
    const end = motion.stateAt(motion.count - 1, emptyState());
    expect(motion.duration).toBeCloseTo(seconds, 1);
    expect(end.speed).toBeCloseTo(to, 2);
    expect(end.x).toBeCloseTo(profile.direction * metres, 1);
  });

  test("a trapezoid stops at its goal, however near", () => {
    const stops = fc.property(between(0.02, 12), between(0, 1), (length, share) => {
      const motion = driveStraight(share * Math.sqrt(4 * length), trapezoidal(1, 2, 1, 0), length);
      expect(motion.speed[motion.count - 1]).toBeLessThan(0.01);
      expect(motion.x[motion.count - 1]).toBeCloseTo(motion.length, 3);
    });
    fc.assert(stops, SEEDED);
  });
});

describe("the vehicle model", () => {
  test("slows for a curvature as Table A1 says, and never speeds up for one", () => {
    expect(speedControlLogic(20, -0.1)).toBeCloseTo(13.898, 3);
    expect(speedControlLogic(20, 0.19)).toBe(4);
    expect(speedControlLogic(1, 0.19)).toBe(1);
  });

  test("follows a clothoid to within a centimetre", () => {
    const motion = Object.assign(new Motion(), { k0: 0, k1: 0.05, k2: 0.1, length: 20 });
    generator.simulate({ ...emptyState(), speed: 5 }, VelocityProfile.constant(5), motion);
    const exact = emptyState();
    followClothoid(exact, 0, 0.1 / 20, 20, exact);
    const end = motion.stateAt(motion.count - 1, emptyState());
    expect(Math.hypot(end.x - exact.x, end.y - exact.y)).toBeLessThan(0.01);
    expect(end.heading).toBeCloseTo(exact.heading, 6);
  });

  test("keeps to the car's limits, whatever the goal", () => {
    const anywhere = between(-20, 20);
    const keeps = fc.property(anywhere, anywhere, between(-3, 3), between(0, 25), anywhere, (x, y, heading, v0, v) => {
      const motion = new Motion();
      generator.generate({ ...emptyState(), speed: v0 }, { x, y, heading }, VelocityProfile.constant(v), motion, 0.2);
      const { curvature, speed, time } = motion;
      for (let i = 1; i < motion.count; i++) {
        const dt = time[i]! - time[i - 1]!;
        const gain = Math.abs(speed[i]!) - Math.abs(speed[i - 1]!);
        const steering = Math.abs(curvature[i]! - curvature[i - 1]!) <= model.maxCurvatureRate * dt + 1e-9;
        const pedals = gain <= model.maxAccel * dt + 1e-6 && gain >= -model.maxBrake * dt - 1e-6;
        if (!(steering && pedals && Math.abs(curvature[i]!) <= model.maxCurvature)) return false;
      }
      return Number.isFinite(motion.error);
    });
    fc.assert(keeps, SEEDED);
  });
});

describe("the generator", () => {
  const knot = between(-0.08, 0.08);
  const reachable = fc
    .record({ k0: knot, k1: knot, k2: knot, length: between(8, 20), speed: between(1, 3), turn: between(-3, 3) })
    .chain((drawn) => fc.constantFrom(1, -1).map((direction) => ({ ...drawn, speed: direction * drawn.speed })))
    .map(({ speed, turn, ...spline }) => {
      const start = { x: 40, y: -7, heading: turn, curvature: spline.k0, speed };
      const profile = VelocityProfile.constant(speed);
      const known = Object.assign(new Motion(), spline);
      generator.simulate(start, profile, known);
      return { start, profile, goal: known.stateAt(known.count - 1, emptyState()) };
    });

  test("reaches every goal that some spline reaches, forwards and in reverse", () => {
    const reaches = fc.property(reachable, ({ start, goal, profile }) => {
      const motion = new Motion();
      expect(generator.generate(start, goal, profile, motion)).toBe(true);
      const end = motion.stateAt(motion.count - 1, emptyState());
      expect(Math.hypot(end.x - goal.x, end.y - goal.y)).toBeLessThan(0.01);
      expect(Math.abs(end.heading - goal.heading)).toBeLessThan(0.004);
    });
    fc.assert(reaches, SEEDED);
  });

  test("needs less than half the iterations with the seed table", () => {
    const problems = fc.sample(reachable, SEEDED);
    const iterations = (solver: TrajectoryGenerator): number =>
      problems.reduce((sum, { start, goal, profile }) => {
        const motion = new Motion();
        solver.generate(start, goal, profile, motion);
        return sum + motion.iterations;
      }, 0);
    expect(iterations(generator)).toBeLessThan(iterations(new TrajectoryGenerator(model, { seeded: false })) / 2);
  });

  test("rejects a goal that is too fast to steer to, and reaches it more slowly", () => {
    const goal = { x: 12, y: 2, heading: 0 };
    const at = (speed: number): boolean =>
      generator.generate({ ...emptyState(), speed }, goal, VelocityProfile.constant(speed), new Motion());
    expect([at(15), at(2)]).toEqual([false, true]);
  });

  test("a sharp trajectory turns sooner than a smooth one to the same goal", () => {
    const [smooth, sharp] = [0, 0.03].map((k0) => {
      const motion = new Motion();
      const start = { ...emptyState(), speed: 8 };
      expect(generator.generate(start, { x: 25, y: 2, heading: 0 }, VelocityProfile.constant(8), motion, k0)).toBe(
        true,
      );
      return motion.y[8]!;
    });
    expect(sharp).toBeGreaterThan(1.5 * smooth!);
  });
});

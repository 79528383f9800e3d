import fc from "fast-check";
import { expect, test } from "vitest";
import { boxesOverlap } from "../../../src/geometry/box.js";
import { TrajectoryGenerator } from "../../../src/planners/boss/generator/generator.js";
import { emptyState, Motion, toTrajectory } from "../../../src/planners/boss/generator/motion.js";
import { modelOf } from "../../../src/planners/boss/generator/vehicle-model.js";
import { VelocityProfile } from "../../../src/planners/boss/generator/velocity-profile.js";
import { Obstacles } from "../../../src/planners/boss/obstacles.js";
import type { Actor } from "../../../src/vehicle/actor.js";
import { SALOON } from "../../../src/vehicle/vehicle.js";

const ego: Actor = { ...SALOON, id: "ego", kind: "car", x: 0, y: 0, z: 0, heading: 0, pitch: 0, speed: 8 };
const motion = new Motion();
new TrajectoryGenerator(modelOf(SALOON)).generate(
  { ...emptyState(), speed: 8 },
  { x: 22, y: 4, heading: 0.3 },
  VelocityProfile.constant(8),
  motion,
);

function firstCollision(...actors: Partial<Actor>[]): number {
  const obstacles = new Obstacles(SALOON);
  obstacles.update({ time: 0, ego, actors: actors.map((actor, i) => ({ ...ego, id: `car ${i}`, ...actor })) });
  return obstacles.check(motion).time;
}

test("the hierarchy finds the same first collision as testing every pair of boxes", () => {
  const between = (min: number, max: number) =>
    fc.integer({ min: min * 100, max: max * 100 }).map((n) => n / 100 + 1e-4);
  const speed = fc.oneof(fc.constant(0), between(1, 12));
  const car = fc.record({ x: between(-10, 40), y: between(-15, 15), heading: between(-3, 3), speed });
  let collisions = 0;
  const agrees = fc.property(fc.array(car, { maxLength: 5 }), (cars) => {
    const hit = toTrajectory([motion], SALOON).find((point) =>
      cars.some(({ x, y, heading, speed }) => {
        const gone = speed * point.time;
        const other = { ...SALOON, x: x + gone * Math.cos(heading), y: y + gone * Math.sin(heading), heading };
        return boxesOverlap({ ...SALOON, ...point }, other);
      }),
    );
    if (hit) collisions++;
    expect(firstCollision(...cars)).toBe(hit?.time ?? Infinity);
  });
  fc.assert(agrees, { seed: 3, numRuns: 400 });
  expect(collisions).toBeGreaterThan(50);
});

test("a car on a bridge is no obstacle", () => {
  expect(firstCollision({ x: 10, speed: 0 })).toBeLessThan(1);
  expect(firstCollision({ x: 10, speed: 0, z: 6 })).toBe(Infinity);
});

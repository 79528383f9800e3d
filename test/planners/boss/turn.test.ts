import fc from "fast-check";
import { expect, test } from "vitest";
import { wrapAngle } from "../../../src/geometry/angle.js";
import { boxCorners } from "../../../src/geometry/polygon.js";
import type { Pose } from "../../../src/geometry/pose.js";
import { modelOf } from "../../../src/planners/boss/generator/vehicle-model.js";
import { countCusps } from "../../../src/planners/boss/lattice/path.js";
import { planTurn, type Turn } from "../../../src/planners/boss/recovery/turn.js";
import { SALOON } from "../../../src/vehicle/vehicle.js";

/** A straight road along x. `side` is 1 where the oncoming lanes are on the left. */
function turnOn(width: number, side: number, heading = 0): Turn | undefined {
  const isFree = (axle: Pose): boolean => {
    const x = axle.x + SALOON.rearAxle * Math.cos(axle.heading);
    const y = axle.y + SALOON.rearAxle * Math.sin(axle.heading);
    return boxCorners({ ...SALOON, x, y, heading: axle.heading }).every((corner) => Math.abs(corner.y) < width / 2);
  };
  const start = { x: 0, y: side * (1.75 - width / 2), heading };
  return planTurn({ start, lane: { x: 0, y: (side * width) / 4, heading: Math.PI }, isFree }, SALOON);
}

test.each([
  { width: 14, kind: "U-turn", cusps: 0 },
  { width: 10.5, kind: "three-point turn", cusps: 2 },
  { width: 7, kind: "many-point turn", cusps: 4 },
])("a road of $width m takes a $kind, in right-hand and left-hand traffic", ({ width, kind, cusps }) => {
  for (const side of [1, -1]) {
    const turn = turnOn(width, side)!;
    expect([turn.kind, countCusps(turn.path)]).toEqual([kind, cusps]);
  }
});

test("a road of 5 m is left to the lattice planner", () => {
  expect(turnOn(5, 1)).toBeUndefined();
});

test("a turn is unbroken, within the car's lock, and ends facing the other way", () => {
  const widths = fc.integer({ min: 65, max: 300 }).map((tenths) => tenths / 10);
  const headings = fc.integer({ min: -10, max: 10 }).map((hundredths) => hundredths / 100);
  const holds = fc.property(widths, fc.constantFrom(1, -1), headings, (width, side, heading) => {
    const { path } = turnOn(width, side, heading)!;
    expect(wrapAngle(path.at(-1)!.heading - Math.PI)).toBeCloseTo(0, 6);
    return path.slice(1).every((point, i) => {
      const stride = Math.hypot(point.x - path[i]!.x, point.y - path[i]!.y);
      return (
        stride < 0.21 && Math.abs(point.heading - path[i]!.heading) <= modelOf(SALOON).maxCurvature * stride + 1e-9
      );
    });
  });
  fc.assert(holds, { seed: 1, numRuns: 60 });
});

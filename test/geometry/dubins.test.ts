import fc from "fast-check";
import { expect, test } from "vitest";
import { wrapAngle } from "../../src/geometry/angle.js";
import { followClothoid } from "../../src/geometry/clothoid.js";
import { type DubinsSegment, dubinsLength, shortestDubins } from "../../src/geometry/dubins.js";
import type { Pose } from "../../src/geometry/pose.js";

const RADIUS = 4;
const thousandths = (min: number, max: number) => fc.integer({ min: min * 1000, max: max * 1000 }).map((n) => n / 1000);
const poses = fc.record({ x: thousandths(-15, 15), y: thousandths(-15, 15), heading: thousandths(-7, 7) });

function drive(from: Pose, segments: readonly DubinsSegment[]): Pose {
  const pose = { ...from };
  for (const { curvature, length } of segments) followClothoid(pose, curvature, 0, length, pose);
  return pose;
}

test.each([
  { title: "nowhere", to: { x: 0, y: 0, heading: 0 }, length: 0 },
  { title: "straight ahead", to: { x: 9, y: 0, heading: 0 }, length: 9 },
  { title: "a half circle", to: { x: 0, y: 8, heading: Math.PI }, length: 4 * Math.PI },
  { title: "straight behind", to: { x: -20, y: 0, heading: 0 }, length: 20 + 8 * Math.PI },
  { title: "about on the spot", to: { x: 0, y: 0, heading: Math.PI }, length: (28 * Math.PI) / 3 },
])("the length to go $title is the known one", ({ to, length }) => {
  expect(dubinsLength({ x: 0, y: 0, heading: 0 }, to, RADIUS)).toBeCloseTo(length, 5);
});

test("the segments end at the goal", () => {
  const property = fc.property(poses, poses, (from, to) => {
    const end = drive(from, shortestDubins(from, to, RADIUS));
    expect(Math.hypot(end.x - to.x, end.y - to.y, wrapAngle(end.heading - to.heading))).toBeLessThan(1e-4);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("no drivable path is shorter", () => {
  const segment = fc.record({ curvature: fc.constantFrom(-0.25, -0.1, 0, 0.25), length: thousandths(0, 20) });
  const property = fc.property(poses, fc.array(segment, { maxLength: 4 }), (from, segments) => {
    const driven = segments.reduce((sum, { length }) => sum + length, 0);
    expect(dubinsLength(from, drive(from, segments), RADIUS)).toBeLessThan(driven + 1e-4);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

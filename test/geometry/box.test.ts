import fc from "fast-check";
import { expect, test } from "vitest";
import { type Box, boxesOverlap } from "../../src/geometry/box.js";

const between = (min: number, max: number) => fc.integer({ min: min * 997, max: max * 997 }).map((n) => n / 997);
const box = fc.record({
  x: between(-5, 5),
  y: between(-5, 5),
  heading: between(-7, 7),
  length: between(1, 12),
  width: between(1, 3),
});

type Point = [number, number];

function corners({ x, y, heading, length, width }: Box): Point[] {
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  const signs: Point[] = [
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
  ];
  return signs.map(([a, b]) => [
    x + (a * length * cos - b * width * sin) / 2,
    y + (a * length * sin + b * width * cos) / 2,
  ]);
}

/** Sutherland and Hodgman's clipping, which has nothing in common with a separating axis. */
function shareArea(a: Box, b: Box): boolean {
  let polygon = corners(a);
  for (const [i, [px, py]] of corners(b).entries()) {
    const [qx, qy] = corners(b)[(i + 1) % 4]!;
    const depth = ([x, y]: Point) => (qx - px) * (y - py) - (qy - py) * (x - px);
    polygon = polygon.flatMap((from, k): Point[] => {
      const to = polygon[(k + 1) % polygon.length]!;
      const t = depth(from) / (depth(from) - depth(to));
      const crossing: Point[] =
        t > 0 && t < 1 ? [[from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])]] : [];
      return depth(from) >= 0 ? [from, ...crossing] : crossing;
    });
  }
  return polygon.length >= 3;
}

test("boxes overlap exactly when clipping one by the other leaves an area", () => {
  const grown = (each: Box, by: number) => ({ ...each, length: each.length + by, width: each.width + by });
  fc.assert(
    fc.property(box, box, (a, b) =>
      boxesOverlap(a, b) ? shareArea(grown(a, 1e-6), b) : !shareArea(grown(a, -1e-6), b),
    ),
    { seed: 1, numRuns: 2000 },
  );
});

test("boxes that only touch do not overlap", () => {
  const a = { x: 0, y: 0, heading: 0, length: 4, width: 2 };
  expect([4, 3.999].map((x) => boxesOverlap(a, { ...a, x }))).toEqual([false, true]);
});

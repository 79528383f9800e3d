import fc from "fast-check";
import { expect, test } from "vitest";
import { RoadClearance } from "../../src/road/clearance.js";
import { RoadSurface } from "../../src/road/surface.js";
import { between, streetNetwork } from "../planners/urban/streets.js";

// Two lanes of 3 m, whose middle is a quarter circle of 10 m about (20, 10).
const path = [
  { x: 0, y: 0 },
  { x: 30, y: 0, radius: 10 },
  { x: 30, y: 30 },
];
const surface = new RoadSurface(streetNetwork({ path, laneWidth: 3 }));
const wayAt = (z: number) => path.map(({ x, y }) => ({ x, y, z, heading: 0 }));

test("clearance in a bend is the distance to the nearer edge, with no seam between the lanes", () => {
  const clearance = new RoadClearance(surface);
  clearance.cover(wayAt(0), 8);
  const property = fc.property(between(0, Math.PI / 2), between(6.9, 13.1), (angle, radius) => {
    const found = clearance.at(20 + radius * Math.sin(angle), 10 - radius * Math.cos(angle));
    expect(Math.abs(found - Math.min(1.3, 3 - Math.abs(radius - 10)))).toBeLessThan(0.13);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("a road under a bridge is no part of the bridge", () => {
  const clearance = new RoadClearance(surface);
  clearance.cover(wayAt(6), 8);
  expect(clearance.at(10, 0)).toBeLessThan(0);
});

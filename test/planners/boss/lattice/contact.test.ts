import fc from "fast-check";
import { expect, test } from "vitest";
import { alongArc, biarc } from "../../../../src/geometry/arc.js";
import { Frame } from "../../../../src/geometry/frame.js";
import { boxCorners, signedDistance } from "../../../../src/geometry/polygon.js";
import { Contact } from "../../../../src/planners/boss/lattice/contact.js";
import { CostMap } from "../../../../src/planners/boss/lattice/cost-map.js";
import { drivingCar } from "../../../../src/planners/boss/lattice/driver.js";
import { FORBIDDEN } from "../../../../src/planners/boss/lattice/zone.js";
import { SALOON } from "../../../../src/vehicle/vehicle.js";
import { polygonsOverlap, rectangle, saloonAtAxle } from "./support.js";

const car = drivingCar(SALOON);
/** Evenly spread, where fast-check's doubles crowd about 0. */
const within = (limit: number) => fc.noBias(fc.integer({ min: -1e6, max: 1e6 })).map((n) => (n * limit) / 1e6);
const poses = (limit: number) => fc.record({ x: within(limit), y: within(limit), heading: within(Math.PI) });
/** Corners in any order, so most are concave or cross themselves. */
const polygons = fc
  .tuple(poses(6), fc.array(fc.record({ x: within(2), y: within(2) }), { minLength: 3, maxLength: 6 }))
  .map(([place, corners]) => corners.map((corner) => new Frame(place).worldPoint(corner)));
const curvatures = fc.oneof(within(car.maxCurvature), fc.constantFrom(0, 1e-9, -2e-6));

test("the car is free right up to the contact that is found, and overlaps just beyond it", () => {
  let contacts = 0;
  const property = fc.property(poses(1), polygons, curvatures, (pose, polygon, curvature) => {
    const contact = new Contact(car, [polygon], []);
    const overlapsAfter = (travel: number): boolean =>
      polygonsOverlap(boxCorners(saloonAtAxle(alongArc(pose, curvature, travel, { ...pose }), 0.1)), polygon);
    expect(contact.fits(pose, 0.1)).toBe(!overlapsAfter(0));
    if (overlapsAfter(0)) return;
    contact.place(pose, 3, 0.1);
    contact.sweep(curvature);
    for (const [sign, room] of [
      [1, contact.ahead],
      [-1, contact.behind],
    ] as const) {
      for (let i = 1; i <= 30; i++) if (overlapsAfter((sign * Math.min(room - 1e-5, 3) * i) / 30)) return false;
      if (room < 3 && !overlapsAfter(sign * (room + 1e-5))) return false;
      if (room < 3) contacts++;
    }
    return true;
  });
  fc.assert(property, { numRuns: 1000, seed: 7 });
  expect(contacts).toBeGreaterThan(150);
});

test("a car wholly inside an obstacle does not fit", () => {
  expect(new Contact(car, [rectangle(-9, 9, -9, 9)], []).fits({ x: 0, y: 0, heading: 0 }, 0)).toBe(false);
});

test("a biarc ends on its goal, in either gear", () => {
  let joined = 0;
  const property = fc.property(poses(5), poses(5), fc.constantFrom<1 | -1>(1, -1), (from, to, direction) => {
    const arcs = biarc(from, to, direction, 1);
    if (!arcs) return true;
    joined++;
    const end = arcs.reduce((pose, { curvature, travel }) => alongArc(pose, curvature, travel, pose), { ...from });
    const { x, y, heading } = new Frame(to).localPose(end);
    return Math.hypot(x, y, heading) < 1e-9 && arcs.every(({ travel }) => travel * direction > 0);
  });
  fc.assert(property, { numRuns: 500, seed: 7 });
  expect(joined).toBeGreaterThan(50);
});

test("an obstacle blocks the cells that it touches and no others, and taking it off restores the constrained map", () => {
  const property = fc.property(polygons, (polygon) => {
    const map = new CostMap({ minX: -5, minY: -5, maxX: 5, maxY: 5 }, (x) => (x > 0 ? 30 : 0));
    const { grid } = map;
    const [cells, runs] = [grid.cells.slice(), map.freeRun.slice()];
    const patch = { polygon, cost: FORBIDDEN };
    map.replace([], [patch]);
    for (const [cell, cost] of grid.cells.entries()) {
      const distance = signedDistance(polygon, grid.centreX(cell), grid.centreY(cell));
      if (distance < 0.124 ? cost !== FORBIDDEN : distance > 0.177 && cost !== cells[cell]) return false;
      if ((map.freeRun[cell] === 0) !== (cost === FORBIDDEN)) return false;
    }
    map.replace([patch], []);
    return Buffer.compare(grid.cells, cells) === 0 && Buffer.compare(map.freeRun, runs) === 0;
  });
  fc.assert(property, { numRuns: 100, seed: 7 });
});

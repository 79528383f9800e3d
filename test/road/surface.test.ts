import fc from "fast-check";
import { expect, test } from "vitest";
import { clamp } from "../../src/geometry/scalar.js";
import { RoadSurface } from "../../src/road/surface.js";
import { cubic, lane, read, road, section, width } from "../opendrive/xodr.js";

test("the distance outside a ring road is the distance from its circles", () => {
  const lanes = section(0, [lane(1), lane(-1), lane(-2, "", 'type="sidewalk"')]);
  const surface = new RoadSurface(
    read(road({ y: -20, length: 40 * Math.PI, shape: '<arc curvature="0.05"/>', lanes })),
  );
  const property = fc.property(fc.nat(3500), fc.nat(6283), (centimetres, milliradians) => {
    const [radius, angle] = [centimetres / 100, milliradians / 1000];
    const distance = surface.distanceOutside(radius * Math.cos(angle), radius * Math.sin(angle), 0);
    expect(distance).toBeCloseTo(clamp(Math.abs(radius - 20) - 4, 0, 5), 2);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("a bridge is no road for what is under it", () => {
  const surface = new RoadSurface(
    read(road({ inner: `<elevationProfile>${cubic("elevation", 's="0"', 6)}</elevationProfile>` })),
  );
  expect([6, 0].map((z) => surface.distanceOutside(50, 1, z))).toEqual([0, 5]);
});

test("a lane that has closed is no road", () => {
  const surface = new RoadSurface(read(road({ lanes: section(0, [lane(-1, width(4, -0.1) + width(0, 0, 40))]) })));
  expect([10, 80].map((x) => surface.distanceOutside(x, -0.1, 0))).toEqual([0, 5]);
});

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { wrapAngle } from "../../src/geometry/angle.js";
import { norm } from "../../src/geometry/scalar.js";
import { emptyLanePoint, type LanePoint } from "../../src/opendrive/network.js";
import { centre, cubic, lane, laneOf, type RoadSketch, read, road, section, width } from "./xodr.js";

/** Puts the centre of lane −1 on the reference line. */
const ON_THE_LINE = cubic("laneOffset", 's="0"', 2) + section(0, [lane(-1)]);
/** Of v = u²/100 from u = 0 to 50. */
const PARABOLA_LENGTH = 25 * (Math.SQRT2 + Math.asinh(1));
const PARABOLA_END = { x: 50, y: 25, heading: Math.PI / 4, curvature: 0.02 / 2 ** 1.5 };
/** The Fresnel integrals C(1) and S(1), from Abramowitz and Stegun's table 7.7. */
const FRESNEL = [0.7798934, 0.4382591] as const;

function paramPoly3(u: readonly number[], v: readonly number[], range = ""): string {
  const terms = [..."abcd"].map((name, i) => `${name}U="${u[i] ?? 0}" ${name}V="${v[i] ?? 0}"`);
  return `<paramPoly3 ${terms.join(" ")} ${range}/>`;
}

const elevation = (...terms: [number, number]): string =>
  `<elevationProfile>${cubic("elevation", 's="0"', ...terms)}</elevationProfile>`;
const banking = (...terms: [number, number]): string =>
  `<lateralProfile>${cubic("superelevation", 's="0"', ...terms)}</lateralProfile>`;

function expectPoint(actual: LanePoint, wanted: Partial<LanePoint>): void {
  expect(actual).toMatchObject(
    Object.fromEntries(Object.entries(wanted).map(([key, value]) => [key, expect.closeTo(value, 4)])),
  );
}

describe("the reference line", () => {
  const L = PARABOLA_LENGTH;
  test.each<[string, RoadSketch, number, Partial<LanePoint>]>([
    ["line", { x: 1, y: 2, heading: Math.PI / 6 }, 10, { x: 1 + 5 * Math.sqrt(3), y: 7, curvature: 0 }],
    [
      "arc",
      { shape: '<arc curvature="-0.05"/>' },
      10 * Math.PI,
      { x: 20, y: -20, heading: -Math.PI / 2, curvature: -0.05 },
    ],
    ["arc of no curvature", { shape: '<arc curvature="0"/>' }, 30, { x: 30, y: 0 }],
    [
      "spiral",
      { shape: `<spiral curvStart="0" curvEnd="${Math.PI / 100}"/>` },
      100,
      { x: 100 * FRESNEL[0], y: 100 * FRESNEL[1], heading: Math.PI / 2 },
    ],
    ["spiral that is an arc", { shape: '<spiral curvStart="0.05" curvEnd="0.05"/>' }, 10 * Math.PI, { x: 20, y: 20 }],
    ["poly3", { shape: cubic("poly3", "", 0, 0, 0.01) }, L, PARABOLA_END],
    [
      "paramPoly3 by arc length",
      { length: L, shape: paramPoly3([0, 50 / L], [0, 0, 25 / L ** 2], 'pRange="arcLength"') },
      L,
      PARABOLA_END,
    ],
    ["paramPoly3, normalised by default", { length: L, shape: paramPoly3([0, 50], [0, 0, 25]) }, L, PARABOLA_END],
    ["paramPoly3 whose p is not proportional to s", { shape: paramPoly3([0, 20, 80], []) }, 30, { x: 30, y: 0 }],
    [
      "paramPoly3 that starts at rest",
      { shape: paramPoly3([0, 0, 60], [0, 0, 80]) },
      0,
      { x: 0, heading: Math.atan2(4, 3) },
    ],
  ])("%s", (_, sketch, s, wanted) => {
    expectPoint(centre(read(road({ ...sketch, lanes: ON_THE_LINE })), "1/-1", s), wanted);
  });
});

describe("lanes", () => {
  const two = (first: string, second: string): RoadSketch => ({
    lanes: section(0, [lane(-1, first), lane(-2, second)]),
  });
  const border = (t: number, slope = 0): string => cubic("border", 'sOffset="0"', t, slope);
  const level = section(0, [lane(-1), lane(-2, "", 'type="driving" level="true"')]);
  const offsets = cubic("laneOffset", 's="10"', 1) + cubic("laneOffset", 's="9.99999999"', 3) + section(0, [lane(-1)]);
  test.each<[string, RoadSketch, string, number, Partial<LanePoint>]>([
    ["on the right run with s", {}, "1/-1", 10, { x: 10, y: -2, heading: 0, width: 4 }],
    ["on the left run against it", { heading: 1 }, "1/1", 0, { heading: 1 - Math.PI }],
    ["swap directions in left-hand traffic", { attributes: 'rule="LHT"' }, "1/1", 10, { y: 2, heading: 0 }],
    [
      "may be reversed one by one",
      { lanes: section(0, [lane(1, "", 'type="driving" direction="reversed"')]) },
      "1/1",
      10,
      { heading: 0 },
    ],
    ["curve by their own radius", { shape: '<arc curvature="0.05"/>' }, "1/1", 10, { curvature: -1 / 18 }],
    ["move out as an inner one widens", two(width(4, 0.1), ""), "1/-2", 10, { y: -7, heading: -Math.atan(0.1) }],
    [
      "take widths from the start of their section",
      { lanes: section(0, [lane(-1)]) + section(40, [lane(-1, width(3) + width(3, 0.1, 20))]) },
      "1/-1/1",
      70,
      { y: -2, width: 4 },
    ],
    ["may be given by borders", two(border(-3), border(-5, -0.1)), "1/-2", 20, { y: -5, width: 4 }],
    ["prefer a width to a border", two(width(3) + border(-9), ""), "1/-1", 20, { y: -1.5, width: 3 }],
    ["have no offset before the first", { lanes: offsets }, "1/-1", 5, { y: -2 }],
    ["take the later of two offsets at one place", { lanes: offsets }, "1/-1", 20, { y: 1 }],
    ["climb", { inner: elevation(5, 0.1) }, "1/1", 10, { z: 6, pitch: -Math.atan(0.1) }],
    [
      "lie along a banked surface",
      { inner: banking(Math.PI / 6, 0) },
      "1/-1",
      10,
      { y: -Math.sqrt(3), z: -1, roll: Math.PI / 6 },
    ],
    [
      "stay flat on it when level",
      { inner: banking(Math.PI / 6, 0), lanes: level },
      "1/-2",
      10,
      { y: -2 * Math.sqrt(3) - 2, z: -2, roll: 0 },
    ],
    [
      "run on through a section of the other side",
      {
        lanes:
          section(0, [lane(1), lane(-1, width(2, 0.02))]) +
          section(50, [lane(1), lane(2)], { attributes: 'singleSide="true"' }),
      },
      "1/-1/1",
      100,
      { width: 4 },
    ],
  ])("%s", (_, sketch, name, s, wanted) => {
    expectPoint(centre(read(road(sketch)), name, s), wanted);
  });
});

describe("on any road", () => {
  const within = (limit: number) => fc.integer({ min: -1000, max: 1000 }).map((n) => (n * limit) / 1000);
  const shapes = fc.oneof(
    within(0.03).map((k) => `<arc curvature="${k}"/>`),
    fc.tuple(within(0.03), within(0.03)).map(([from, to]) => `<spiral curvStart="${from}" curvEnd="${to}"/>`),
    fc.tuple(within(0.01), within(5e-5)).map(([c, d]) => cubic("poly3", "", 0, 0, c, d)),
    fc.tuple(within(20), within(30), within(15)).map(([u, c, d]) => paramPoly3([0, 90, u], [0, 0, c, d])),
  );
  const roads = fc
    .tuple(shapes, within(Math.PI), within(0.03), within(3e-4), within(0.1), within(0.004))
    .map(([shape, heading, widening, drift, slope, twist]) =>
      read(
        road({
          shape,
          heading,
          inner: elevation(0, slope) + banking(0.1, twist),
          lanes:
            cubic("laneOffset", 's="0"', 0, 0, drift) +
            section(0, [lane(1, width(4, widening)), lane(-1, width(4, -widening))]),
        }),
      ),
    );
  const places = [roads, fc.constantFrom("1/1", "1/-1"), fc.integer({ min: 1, max: 99 })] as const;

  test("heading, curvature and pitch are those of the line through the positions", () => {
    const property = fc.property(...places, (network, name, s) => {
      const step = 0.01 * laneOf(network, name).direction;
      const [p, here, q] = [centre(network, name, s - step), centre(network, name, s), centre(network, name, s + step)];
      const run = norm(q.x - p.x, q.y - p.y);
      expect(wrapAngle(Math.atan2(q.y - p.y, q.x - p.x) - here.heading)).toBeCloseTo(0, 5);
      expect(wrapAngle(q.heading - p.heading) / run).toBeCloseTo(here.curvature, 6);
      expect(Math.atan2(q.z - p.z, run)).toBeCloseTo(here.pitch, 5);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test("a lane's edges are its width apart, with its centre half way", () => {
    const property = fc.property(...places, (network, name, s) => {
      const subject = laneOf(network, name);
      const [p, q] = [subject.innerEdgeAt(s, emptyLanePoint()), subject.outerEdgeAt(s, emptyLanePoint())];
      const across = Math.hypot(q.x - p.x, q.y - p.y, q.z - p.z);
      expectPoint(centre(network, name, s), {
        x: (p.x + q.x) / 2,
        y: (p.y + q.y) / 2,
        z: (p.z + q.z) / 2,
        width: across,
      });
    });
    fc.assert(property, { seed: 1 });
  });
});

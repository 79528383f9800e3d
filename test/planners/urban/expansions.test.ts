import fc from "fast-check";
import { expect, test } from "vitest";
import { followClothoid } from "../../../src/geometry/clothoid.js";
import { Configuration } from "../../../src/planners/urban/configuration.js";
import { VehicleModel } from "../../../src/planners/urban/model.js";
import { OneShot } from "../../../src/planners/urban/one-shot.js";
import { pursuitCurvature } from "../../../src/planners/urban/pure-pursuit.js";
import { MAX_LATERAL_ACCELERATION } from "../../../src/planners/urban/settings.js";
import { SALOON } from "../../../src/vehicle/vehicle.js";
import { arcCorridor, between } from "./streets.js";

const model = new VehicleModel(SALOON);
const steer = (curvature: number): number => Math.atan(curvature * SALOON.wheelbase);

function configuration(y: number, heading: number, curvature: number, speed: number): Configuration {
  return Object.assign(new Configuration().place({ x: 0, y, heading, curvature }), { speed, offset: y });
}

test("an arc by series ends where quadrature says, forward and in reverse", () => {
  const curvatures = between(-0.25, 0.25);
  const property = fc.property(
    between(-4, 4),
    curvatures,
    curvatures,
    between(0.1, 3),
    fc.boolean(),
    (heading, from, to, size, back) => {
      const length = back ? -size : size;
      const at = configuration(0, heading, from, 1);
      const expected = { x: 0, y: 0, heading };
      at.advance(length, to);
      followClothoid(expected, from, (to - from) / length, length, expected);
      expect(Math.hypot(at.x - expected.x, at.y - expected.y)).toBeLessThan(1e-4);
      expect(Math.hypot(at.cos - Math.cos(expected.heading), at.sin - Math.sin(expected.heading))).toBeLessThan(1e-6);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test("a feasible curvature keeps the steering angle, its rate and the lateral acceleration all along the arc", () => {
  const property = fc.property(between(-1, 1), between(-1, 1), between(1, 17), (share, wanted, speed) => {
    const from = share * model.maxCurvatureAt(speed);
    const to = model.feasibleCurvature(from, wanted, 3, speed, speed);
    expect(Math.abs(steer(to))).toBeLessThan(SALOON.maxSteer);
    expect(Math.abs(to) * speed * speed).toBeLessThan(MAX_LATERAL_ACCELERATION);
    for (let i = 0; i < 30; i++) {
      const turned = steer(from + ((to - from) * (i + 1)) / 30) - steer(from + ((to - from) * i) / 30);
      expect(Math.abs(turned) / (0.1 / speed)).toBeLessThan(SALOON.maxSteerRate);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("one-shots reach either lane to the paper's accuracy, and nearly always converge", () => {
  let connected = 0;
  const starts = fc.tuple(between(-1, 1), between(-0.1, 0.1), between(-0.01, 0.01), between(1, 5));
  const property = fc.property(
    between(-0.04, 0.04),
    starts,
    fc.constantFrom(0, 3.5),
    (bend, [y, heading, error, speed], lane) => {
      const corridor = arcCorridor(bend);
      const goal = corridor.place(corridor.indexOf(30), lane, new Configuration());
      const start = configuration(y, heading, bend + error, speed);
      const shot = new OneShot(model, corridor);
      if (!shot.connect(start, goal)) return;
      connected++;
      const end = { x: 0, y, heading };
      let { curvature } = start;
      for (const next of shot.curvatures.subarray(0, shot.arcs)) {
        followClothoid(end, curvature, (next - curvature) / shot.arcLength, shot.arcLength, end);
        curvature = next;
      }
      expect(Math.hypot(end.x - goal.x, end.y - goal.y)).toBeLessThan(0.1001);
      expect(Math.abs(end.heading - goal.heading)).toBeLessThan(Math.PI / 180);
      expect(Math.abs(curvature - goal.curvature)).toBeLessThan(1e-5);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
  expect(connected).toBeGreaterThan(490);
});

test("a one-shot that the car cannot steer at its speed fails, and succeeds more slowly", () => {
  const corridor = arcCorridor(0);
  const goal = corridor.place(corridor.indexOf(15), 3.5, new Configuration());
  const shot = new OneShot(model, corridor);
  expect(shot.connect(configuration(0, 0, 0, 14), goal)).toBe(false);
  expect(shot.connect(configuration(0, 0, 0, 2), goal)).toBe(true);
});

test("pure pursuit holds an arc that the car is on", () => {
  expect(pursuitCurvature(arcCorridor(0.05), configuration(0, 0, 0.05, 5))).toBeCloseTo(0.05, 3);
});

test.each([2, 8, 14])("pure pursuit returns to the path at %d m/s without swinging past it", (speed) => {
  const corridor = arcCorridor(0);
  const at = configuration(1, 0, 0, speed);
  for (let metre = 0; metre < 40; metre++) {
    at.advance(1, model.feasibleCurvature(at.curvature, pursuitCurvature(corridor, at), 1, speed, speed));
    corridor.locate(at);
    expect(at.offset).toBeGreaterThan(-0.2);
  }
  expect(Math.abs(at.offset)).toBeLessThan(0.03);
});

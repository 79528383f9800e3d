import fc from "fast-check";
import { expect, test } from "vitest";
import { acc, CAR_FOLLOWING, distanceCovered, idm, NOMINAL_DRIVER } from "../../src/traffic/car-following.js";

// What the model in the repository of FELP's authors returns.
test.each([
  [15, 20, 0, Infinity, 1.0254],
  [24, 20, 0, Infinity, -0.886],
  [15, 20, 15, 15, -1.3134],
  [15, 20, 20, 15, 0.9551],
  [20, 20, 15, 15, -3.7855],
  [20, 20, 20, 26, 0],
  [20, 20, 5, 25, -6.842],
  [20, 20, 20, 10, -3.0425],
])("ACC at %d m/s, wanting %d, behind %d m/s at %d m, gives %d m/s²", (speed, wish, lead, gap, expected) => {
  expect(acc(NOMINAL_DRIVER, speed, wish, gap, lead, 0)).toBeCloseTo(expected, 3);
});

test("plain IDM is at rest in its equilibrium gap, and panics at the merge", () => {
  expect(idm(NOMINAL_DRIVER, 15, 20, 21 / Math.sqrt(1 - 0.75 ** 4), 15, 0)).toBeCloseTo(0, 10);
  expect(idm(NOMINAL_DRIVER, 20, 20, 15, 15, 0)).toBe(-8);
});

test.each(Object.entries(CAR_FOLLOWING))("%s stops behind a leader that brakes at up to 8 m/s²", (_, model) => {
  fc.assert(
    fc.property(fc.integer({ min: 3, max: 35 }), fc.integer({ min: 1, max: 8 }), (start, brake) => {
      let [speed, lead, gap] = [start, start, 6 + start];
      for (let step = 0; step < 1200 && gap > 0; step++) {
        const acceleration = model(NOMINAL_DRIVER, speed, start, gap, lead, lead > 0 ? -brake : 0);
        gap += distanceCovered(lead, -brake, 0.05) - distanceCovered(speed, acceleration, 0.05);
        [speed, lead] = [Math.max(0, speed + acceleration * 0.05), Math.max(0, lead - brake * 0.05)];
      }
      return gap > 0 && speed < 0.1;
    }),
    { seed: 1 },
  );
});

import { expect, test } from "vitest";
import { type Controls, SALOON } from "../../src/vehicle/vehicle.js";
import { Bicycle } from "../../src/world/embedded/bicycle.js";
import { car } from "../support/straight-road.js";

const COAST = { steer: 0, acceleration: 0, reverse: false };

/** The car after a step straight ahead and then some seconds of one command, and its last yaw rate. */
function after(speed: number, seconds: number, controls: Partial<Controls>) {
  const ego = car("ego", 0, 0, speed);
  const bicycle = new Bicycle(SALOON);
  bicycle.advance(ego, COAST, 0.05);
  bicycle.advance(ego, { ...COAST, ...controls }, seconds);
  const { heading } = ego;
  const result = { ...ego };
  bicycle.advance(ego, { ...COAST, ...controls }, 0.001);
  return { ...result, yawRate: (ego.heading - heading) / 0.001 };
}

test("it turns by its wheelbase until the tyres run out of grip", () => {
  expect(after(5, 2, { steer: 0.2 }).yawRate).toBeCloseTo((5 * Math.tan(0.2)) / 2.85, 4);
  expect(after(25, 2, { steer: 0.2 }).yawRate * 25).toBeCloseTo(9, 4);
});

test("the steering has a rate limit and a lock", () => {
  const steer = (seconds: number) => Math.atan(after(1, seconds, { steer: 2 }).yawRate * 2.85);
  expect(steer(0.5)).toBeCloseTo(0.3, 2);
  expect(steer(3)).toBeCloseTo(0.6, 3);
});

test("the engine lags, and braking never starts the car backwards", () => {
  expect(after(10, 2, { acceleration: 2 }).speed).toBeCloseTo(10 + 2 * (2 - 0.15), 1);
  expect(after(10, 5, { acceleration: -20 })).toMatchObject({ speed: 0, x: expect.closeTo(0.5 + 6.25 + 1.3, 0) });
  expect(after(0, 2, { acceleration: 1, reverse: true }).speed).toBeCloseTo(-1.85, 1);
});

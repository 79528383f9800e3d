import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bends, driveCourse, PARKING } from "./course.js";
import { embeddedCar, unknownCar } from "./test-car.js";

function forUnknownCars(check: (seed: number) => void): void {
  fc.assert(fc.property(fc.nat(), check), { seed: 1, numRuns: 12, endOnFailure: true });
}

describe("the embedded car", () => {
  test.for([8, 18, 28])("keeps to bends without transitions at %d m/s", (speed) => {
    const { offPath, lateral } = driveCourse(embeddedCar(speed), bends(speed));
    expect(offPath).toBeLessThan(0.1);
    expect(lateral).toBeLessThan(2.6);
  });

  test("parks, in reverse and through cusps", () => {
    const { offPath, offStop, seconds } = driveCourse(embeddedCar(0), PARKING);
    expect(offPath).toBeLessThan(0.03);
    expect(offStop).toBeLessThan(0.04);
    expect(seconds).toBeLessThan(25);
  });
});

describe("a car that the controller has never driven", () => {
  test.for([8, 18])("keeps to bends without transitions at %d m/s", (speed) => {
    forUnknownCars((seed) => {
      const { offPath, lateral } = driveCourse(unknownCar(seed, speed), bends(speed));
      expect(offPath).toBeLessThan(0.3);
      expect(lateral).toBeLessThan(4);
    });
  });

  test.for([0, 0.05])("parks on a slope of %d", (slope) => {
    forUnknownCars((seed) => {
      const { offPath, offStop, seconds } = driveCourse(unknownCar(seed, 0, slope), PARKING);
      expect(offPath).toBeLessThan(0.1);
      expect(offStop).toBeLessThan(0.06);
      expect(seconds).toBeLessThan(32);
    });
  });

  test.for([
    { speed: 5, acceleration: 1.2 },
    { speed: 20, acceleration: 0 },
    { speed: 25, acceleration: -0.8 },
    { speed: 25, acceleration: -4 },
  ])("gives $acceleration m/s² from $speed m/s after two seconds", ({ speed, acceleration }) => {
    forUnknownCars((seed) => {
      const car = unknownCar(seed, speed);
      const speeds = Array.from({ length: 60 }, () => {
        car.step({ steer: 0, acceleration, reverse: false });
        return car.actor.speed;
      });
      expect(Math.abs(speeds[59]! - speeds[39]! - acceleration)).toBeLessThan(0.15);
    });
  });

  test("stops before it goes into reverse, and stays stopped on the brake", () => {
    const car = unknownCar(1, 4, 0.05);
    for (let i = 0; i < 100; i++) car.step({ steer: 0, acceleration: -1, reverse: true });
    expect(car.actor.speed).toBeCloseTo(0, 9);
    expect(car.actor.x).toBeLessThan(7);
  });
});

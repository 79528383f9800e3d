import { expect, test } from "vitest";
import { Random } from "../../src/base/random.js";

const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;

test("draws have the mean and spread of their distribution", () => {
  const random = new Random(1, "test");
  const normal = Array.from({ length: 40_000 }, () => random.normal());
  expect(Math.abs(mean(normal))).toBeLessThan(0.02);
  expect(mean(normal.map((value) => value * value))).toBeCloseTo(1, 1);
  expect(mean(Array.from({ length: 40_000 }, () => random.uniform(16, 24)))).toBeCloseTo(20, 1);
});

test("neighbouring seeds and purposes give unrelated streams from their first draw", () => {
  const first = (seed: number, purpose: string) => new Random(seed, purpose).next() - 0.5;
  const seeds = Array.from({ length: 5000 }, (_, seed) => seed);
  // A product's standard deviation is 1/12, so 0.005 is four standard errors.
  expect(Math.abs(mean(seeds.map((seed) => first(seed, "a") * first(seed + 1, "a"))))).toBeLessThan(0.005);
  expect(Math.abs(mean(seeds.map((seed) => first(seed, "a") * first(seed, "b"))))).toBeLessThan(0.005);
});

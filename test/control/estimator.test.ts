import fc from "fast-check";
import { Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { Random } from "../../src/base/random.js";
import { Estimator } from "../../src/control/estimator.js";

const FREE = { guess: 0, doubt: 100, drift: 0, min: -1000, max: 1000 };

test("without drift it finds the least-squares fit", () => {
  const property = fc.property(fc.nat(), (seed) => {
    const random = new Random(seed, "samples");
    const rows = Array.from({ length: 40 }, () => [1, random.uniform(-2, 2), random.uniform(0, 5)]);
    const measured = rows.map(([a, b, c]) => 3 * a! - 2 * b! + 0.5 * c! + random.uniform(-0.1, 0.1));
    const estimator = new Estimator([FREE, FREE, FREE]);
    rows.forEach((row, i) => {
      estimator.features.set(row);
      estimator.learn(measured[i]!, 0.2, 0.05);
    });
    const fit = solve(new Matrix(rows), Matrix.columnVector(measured)).to1DArray();
    expect([...estimator.values]).toEqual(fit.map((value) => expect.closeTo(value, 4)));
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test("one wild measurement moves it little, and a lasting change is followed up to the bound", () => {
  const estimator = new Estimator([{ guess: 1, doubt: 1, drift: 0.1, min: 0, max: 2 }]);
  estimator.features[0] = 1;
  for (let i = 0; i < 100; i++) estimator.learn(1, 0.1, 0.05);
  estimator.learn(500, 0.1, 0.05);
  expect(estimator.predict()).toBeLessThan(1.1);
  for (let i = 0; i < 100; i++) estimator.learn(5, 0.1, 0.05);
  expect(estimator.predict()).toBe(2);
});

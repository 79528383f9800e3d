import { expect, test } from "vitest";
import { PassRate, percent } from "../../src/sweep/pass-rate.js";

// From SciPy: binomtest(passed, runs).proportion_ci(method="wilson").
test.each([
  [81, 263, 0.2553, 0.3662],
  [15, 148, 0.0624, 0.1605],
  [0, 20, 0, 0.1611],
  [1, 29, 0.0061, 0.1718],
  [29, 29, 0.883, 1],
])("%i of %i has Wilson's interval", (passed, runs, low, high) => {
  const rate = new PassRate();
  for (let i = 0; i < runs; i++) rate.add(i < passed);
  expect(rate.toJSON()).toEqual({ runs, passed, interval: [low, high] });
});

test("one failure in 10,000 is not shown as 100%", () => {
  expect([0, 0.0001, 0.5, 0.9999, 1].map(percent)).toEqual(["0%", "0.1%", "50%", "99.9%", "100%"]);
});

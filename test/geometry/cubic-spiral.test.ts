import fc from "fast-check";
import { Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { CubicSpiral } from "../../src/geometry/cubic-spiral.js";
import { solve3 } from "../../src/geometry/linear.js";

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

test("the closed-form 3 by 3 solve agrees with ml-matrix, and refuses a singular system", () => {
  const out = new Float64Array(3);
  fc.assert(
    fc.property(fc.array(between(-1, 1), { minLength: 12, maxLength: 12 }), (values) => {
      const matrix = values.slice(0, 9).map((value, i) => value + (i % 4 === 0 ? 3.5 : 0));
      const rhs = values.slice(9);
      expect(solve3(Float64Array.from(matrix), Float64Array.from(rhs), out)).toBe(true);
      const expected = solve(Matrix.from1DArray(3, 3, matrix), Matrix.columnVector(rhs)).to1DArray();
      for (const [i, value] of expected.entries()) expect(out[i]).toBeCloseTo(value, 10);
    }),
    { seed: 1 },
  );
  expect(solve3(Float64Array.of(1, 2, 3, 2, 4, 6, 0, 1, 1), Float64Array.of(1, 1, 1), out)).toBe(false);
});

test("driving a spiral's curvature in small steps ends at its goal", () => {
  const ends = fc.record({
    x: between(15, 90),
    y: between(-4, 4),
    headings: fc.tuple(between(-0.2, 0.2), between(-0.2, 0.2)),
    curvatures: fc.tuple(between(-0.02, 0.02), between(-0.02, 0.02)),
  });
  fc.assert(
    fc.property(ends, ({ x, y, headings, curvatures }) => {
      const spiral = new CubicSpiral();
      const at = { x: 0, y: 0, heading: headings[0], curvature: curvatures[0] };
      expect(spiral.connect(at, { x, y, heading: headings[1], curvature: curvatures[1] })).toBe(true);
      const steps = 2000;
      const step = spiral.length / steps;
      for (let i = 0; i < steps; i++) {
        const turn = spiral.curvatureAt((i + 0.5) / steps) * step;
        at.x += step * Math.cos(at.heading + turn / 2);
        at.y += step * Math.sin(at.heading + turn / 2);
        at.heading += turn;
      }
      expect(Math.hypot(at.x - x, at.y - y)).toBeLessThan(0.005);
      expect(at.heading).toBeCloseTo(headings[1], 4);
      expect(spiral.curvatureAt(0)).toBeCloseTo(curvatures[0], 12);
      expect(spiral.curvatureAt(1)).toBeCloseTo(curvatures[1], 12);
    }),
    { seed: 1, numRuns: 200 },
  );
});

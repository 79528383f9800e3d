import fc from "fast-check";
import { expect, test } from "vitest";
import { type Box, boxesOverlap } from "../../src/geometry/box.js";
import { DistanceField } from "../../src/geometry/distance-field.js";
import { Grid } from "../../src/geometry/grid.js";
import { IntervalGrids } from "../../src/geometry/interval-grids.js";

const BOUNDS = { minX: -5.1, minY: -4, maxX: 5, maxY: 4.2 };
const between = (min: number, max: number) =>
  fc.integer({ min: 1, max: 9972 }).map((n) => min + ((max - min) * n) / 9973);
const boxes = fc.record({
  x: between(-7, 7),
  y: between(-7, 7),
  heading: between(-4, 4),
  length: between(0.1, 6),
  width: between(0.1, 3),
});
const dot = (x: number, y: number): Box => ({ x, y, heading: 0, length: 0, width: 0 });
const indices = (grid: { columns: number; rows: number }) => [...Array(grid.columns * grid.rows).keys()];

test("a box is scanned as exactly the cells whose centres it holds", () => {
  const grid = new Grid(0.25, Uint8Array);
  const property = fc.property(boxes, (box) => {
    grid.cover(BOUNDS);
    grid.scanBox(box, 0, (start, end) => grid.cells.fill(1, start, end));
    const inside = indices(grid).filter((i) => boxesOverlap(box, dot(grid.centreX(i), grid.centreY(i))));
    expect(indices(grid).filter((i) => grid.cells[i] === 1)).toEqual(inside);
  });
  fc.assert(property, { seed: 1 });
});

test("the distance transform agrees with trying every blocked cell", () => {
  const field = new DistanceField(0.5, 3);
  const property = fc.property(fc.array(fc.nat(350), { maxLength: 12 }), (blocked) => {
    field.clear(BOUNDS);
    for (const i of blocked) field.cells[i] = 0;
    field.transform();
    const errors = indices(field).map((i) => {
      const to = (j: number) => Math.hypot(field.centreX(i) - field.centreX(j), field.centreY(i) - field.centreY(j));
      return Math.abs(field.cells[i]! - Math.min(3, ...blocked.map(to)));
    });
    expect(Math.max(...errors)).toBeLessThan(1e-5);
  });
  fc.assert(property, { seed: 1 });
});

test("a field gives the distance to a box between its cells, and 0 off the grid", () => {
  const field = new DistanceField(0.2, 3);
  field.clear(BOUNDS);
  field.addBox({ x: 0, y: 0, heading: Math.PI / 2, length: 4, width: 2 });
  expect(field.at(2.33, 0.71)).toBeCloseTo(1.33, 4);
  expect(field.at(-1.6, 2.8)).toBeCloseTo(1, 2);
  expect(field.at(4.7, 0)).toBe(3);
  expect(field.at(40, 0)).toBe(0);
});

test("interval grids hold every point of a box, and only at its time", () => {
  const grids = new IntervalGrids(0.4, 0.25);
  const property = fc.property(boxes, between(-4, 4), between(-4, 4), between(0, 8), (box, x, y, time) => {
    grids.cover(BOUNDS);
    grids.addBox(box, 1, grids.during(time, time));
    const near = boxesOverlap({ ...box, length: box.length + 2, width: box.width + 2 }, dot(x, y));
    if (near) expect(grids.isOccupied(x, y, grids.during(time - 1, time + 20))).toBe(true);
    expect(grids.isOccupied(x, y, grids.during(time + 0.25, 99) | grids.during(-1, time - 0.25))).toBe(false);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

import { expect, test } from "vitest";
import { norm } from "../../src/geometry/scalar.js";
import { laneOutlines, markLines } from "../../src/opendrive/outline.js";
import { lane, read, road, section } from "./xodr.js";

test("a straight lane is its four corners", () => {
  const [outline] = laneOutlines(read(road({ lanes: section(0, [lane(1)]) })));
  expect(outline!.polygon).toEqual([
    [0, 0, 0],
    [100, 0, 0],
    [100, 4, 0],
    [0, 4, 0],
  ]);
});

test("a mark round a whole circle stays within 3 cm of it, with few vertices", () => {
  const lanes = section(0, [lane(-1, '<roadMark sOffset="0" type="solid"/>')]);
  const [mark] = markLines(read(road({ length: 100 * Math.PI, shape: '<arc curvature="0.02"/>', lanes })));
  const { line } = mark!;
  const radii = line.slice(1).map(([x, y], i) => norm((x + line[i]![0]) / 2, (y + line[i]![1]) / 2 - 50));
  expect(Math.min(...radii)).toBeGreaterThan(54 - 0.03);
  expect(Math.max(...radii)).toBeLessThanOrEqual(54);
  expect(line.length).toBeLessThan(200);
});

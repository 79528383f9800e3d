import fc from "fast-check";
import { expect, test } from "vitest";
import { endOf, join } from "../../maps/alignment.js";
import { type JunctionPlan, street, withJunctions } from "../../maps/streets.js";
import { writeOpenDrive } from "../../maps/write-opendrive.js";
import { wrapAngle } from "../../src/geometry/angle.js";
import { parseOpenDrive } from "../../src/opendrive/parse.js";
import { nameOf } from "../opendrive/xodr.js";

test("a side street gives way to a main road, and may turn either way", () => {
  const cross: JunctionPlan = { junction: 100, x: 0, y: 0, sign: "yield", main: [1, 2] };
  const streets = [
    street({ id: 1, name: "west", path: [{ x: -200, y: 0 }, cross] }),
    street({ id: 2, name: "east", path: [cross, { x: 100, y: 0, radius: 30 }, { x: 100, y: 150 }] }),
    street({ id: 3, name: "side", path: [{ x: 0, y: -100 }, cross], limitKmh: 30 }),
  ];
  const { signals, warnings } = parseOpenDrive(writeOpenDrive("tee", withJunctions(streets, [cross])), "tee");
  expect(warnings).toEqual([]);
  expect(signals.map(({ kind, places }) => [kind, places.map(({ lane }) => nameOf(lane))])).toEqual([
    ["yield", ["3/-1"]],
  ]);
  expect(signals[0]!.places[0]!.lane.successors.flatMap((way) => way.successors.map(nameOf))).toEqual(["1/1", "2/-1"]);
});

test("a join reaches its goal with no jump in curvature", () => {
  const goals = fc.record({
    x: fc.integer({ min: 8, max: 40 }),
    y: fc.integer({ min: -20, max: 20 }),
    heading: fc.integer({ min: -15, max: 15 }).map((tenths) => tenths / 10),
  });
  const property = fc.property(goals, (goal) => {
    const { start, segments } = join({ x: 0, y: 0, heading: 0 }, goal);
    const { x, y, heading } = endOf(segments, start);
    expect(Math.hypot(x - goal.x, y - goal.y, wrapAngle(heading - goal.heading))).toBeLessThan(1e-5);
    expect([...segments.map(({ from }) => from), 0]).toEqual([0, ...segments.map(({ to }) => to)]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

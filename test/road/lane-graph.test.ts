import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { obeysTrafficRules, shortestPaths } from "../../src/road/graph-paths.js";
import { wayOut } from "../../src/road/lane-ends.js";
import { LaneGraph } from "../../src/road/lane-graph.js";
import { nowhere, relocate } from "../../src/road/locator.js";
import { gapBetween, leaderOf, Registry } from "../../src/road/registration.js";
import { car, straightRoad } from "../support/straight-road.js";

const interval = fc.tuple(fc.nat(300), fc.nat(150)).map(([from, length]) => [from, from + length] as const);
const solid = fc.option(interval, { nil: undefined });
/** Two through lanes, and a third that comes and goes. */
const roads = fc
  .tuple(solid, solid, interval)
  .map(([a, b, [from, to]]) => straightRoad([{ solid: a }, { solid: b }, { from, to }]));

/** Every vertex with its place and its sideways edges. */
function vertices(graph: LaneGraph): string[] {
  const pose = { x: 0, y: 0, z: 0, heading: 0, pitch: 0 };
  const all = [];
  for (let row = graph.firstRow; row <= graph.lastRow; row++) {
    for (const lane of graph.lanesAt(row)) {
      const { x, y } = lane.poseAt(row, 0, pose);
      all.push(`${x} ${y} ${lane.changeRun("left", row) > 0} ${lane.changeRun("right", row) > 0}`);
    }
  }
  return all;
}

test("a graph that was shifted is the graph that would be built there", () => {
  fc.assert(
    fc.property(roads, fc.array(fc.nat(60), { maxLength: 8 }), (road, shifts) => {
      let station = 20;
      const graph = new LaneGraph(road, station, 20, 100);
      for (const shift of shifts) {
        station += shift;
        graph.shift(station);
      }
      expect(vertices(graph)).toEqual(vertices(new LaneGraph(road, station, 20, 100)));
    }),
    { seed: 1, numRuns: 50 },
  );
});

test("a shift asks the map for the new rows alone", () => {
  const road = straightRoad([{}, {}, {}]);
  const asked: number[] = [];
  const front: typeof road.front = (waypoint, distance) => {
    asked.push(waypoint.station + distance);
    return road.front(waypoint, distance);
  };
  const graph = new LaneGraph({ ...road, front }, 50, 50, 150);
  asked.length = 0;
  graph.shift(52);
  expect(asked).toEqual([201, 201, 201, 202, 202, 202]);
  expect([graph.firstRow, graph.lastRow]).toEqual([2, 202]);
});

describe("d and φ", () => {
  const [left, middle, right] = new LaneGraph(straightRoad([{}, { solid: [60, 70] }, {}]), 0, 0, 200).lanesAt(0);
  const paths = (lane: typeof left, row: number) => shortestPaths({ lane: left!, row: 0 }, { lane: lane!, row });

  test("count the ways to place the sideways edges among the rows", () => {
    expect(paths(left, 50)).toEqual({ forward: 50, sideways: 0, count: 1 });
    expect(paths(middle, 50)).toEqual({ forward: 50, sideways: 1, count: 51 });
    expect(paths(right, 50)).toEqual({ forward: 50, sideways: 2, count: (52 * 51) / 2 });
  });

  test("lose a path for each row of solid line, and never lead backwards", () => {
    expect(shortestPaths({ lane: middle!, row: 50 }, { lane: right!, row: 100 })?.count).toBe(51 - 11);
    expect(shortestPaths({ lane: middle!, row: 60 }, { lane: right!, row: 70 })).toBeUndefined();
    expect(shortestPaths({ lane: left!, row: 10 }, { lane: left!, row: 9 })).toBeUndefined();
  });

  test("Eq. 9 and 10 refuse two lanes at once", () => {
    const from = { lane: left!, row: 0 };
    expect([left, middle, right].map((lane, over) => obeysTrafficRules(from, { lane: lane!, row: 50 }, over))).toEqual([
      true,
      true,
      false,
    ]);
  });
});

test("the planner's constant-time test of a lane change is Eq. 9 and 10", () => {
  const outcomes = new Set<boolean>();
  fc.assert(
    fc.property(roads, fc.nat(350), fc.integer({ min: 15, max: 80 }), (road, row, length) => {
      for (const lane of new LaneGraph(road, 0, 0, 500).lanesAt(row)) {
        for (const side of ["left", "right"] as const) {
          const target = lane.neighbour(side, row);
          const byPaper =
            target !== undefined && obeysTrafficRules({ lane, row }, { lane: target, row: row + length }, 1);
          expect(lane.permitsChange(side, row, row + length)).toBe(byPaper);
          outcomes.add(byPaper);
        }
      }
    }),
    { seed: 1, numRuns: 60 },
  );
  expect(outcomes.size).toBe(2);
});

test("a car on a line is in both lanes, with gaps that are not whole metres", () => {
  const graph = new LaneGraph(straightRoad([{}, {}, {}]), 0, 0, 200);
  const registry = new Registry(graph);
  const [own] = [car("own", 0, 10, 0), car("astride", 0.5, 30.25, 0), car("inside", 2, 20, 0)].map((actor) => {
    const position = nowhere(0);
    relocate(graph, actor, position);
    return registry.add(actor, position.lane!, position);
  });
  const lanes = graph.lanesAt(0);
  expect(lanes.map(({ occupants }) => occupants.map(({ actor }) => actor.id))).toEqual([
    ["astride", "own"],
    ["astride"],
    ["inside"],
  ]);
  expect(gapBetween(lanes[0]!, own!, leaderOf(lanes[0]!, 10)!)).toBeCloseTo(15.55, 9);
});

test("a car on a bridge is on no lane below it", () => {
  const graph = new LaneGraph(straightRoad([{}]), 0, 0, 200);
  expect([0, 6].map((z) => relocate(graph, car("a", 0, 50, 0, { z }), nowhere(0)))).toEqual([true, false]);
});

test("the way out of a lane is taken before a solid line, and in time for the next change", () => {
  const graph = new LaneGraph(straightRoad([{ solid: [280, 400] }, { to: 320 }, { to: 300 }]), 0, 0, 500);
  const [through, middle, outer] = graph.lanesAt(0).map((lane) => wayOut(graph, lane));
  expect(through).toBeUndefined();
  expect(middle).toMatchObject({ side: "left", changes: 1, leaveBy: 279 });
  expect(outer).toMatchObject({ side: "left", changes: 2 });
  expect(outer!.leaveBy).toBeLessThan(middle!.waitAt);
});

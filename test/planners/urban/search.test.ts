import { expect, test } from "vitest";
import { type Box, boxesOverlap } from "../../../src/geometry/box.js";
import { Configuration } from "../../../src/planners/urban/configuration.js";
import { Corridor } from "../../../src/planners/urban/corridor.js";
import { Footprint } from "../../../src/planners/urban/footprint.js";
import { Grids } from "../../../src/planners/urban/grids.js";
import { VehicleModel } from "../../../src/planners/urban/model.js";
import { Path } from "../../../src/planners/urban/path.js";
import { type Query, Search } from "../../../src/planners/urban/search.js";
import { INTERVAL, INTERVALS, URBAN_DEFAULTS, type UrbanSettings } from "../../../src/planners/urban/settings.js";
import { ONE_SHOT, PURE_PURSUIT, REGULAR, ROOT } from "../../../src/planners/urban/tree.js";
import { RoadClearance } from "../../../src/road/clearance.js";
import { SALOON } from "../../../src/vehicle/vehicle.js";
import { plainGuide, streetNetwork } from "./streets.js";

// The reference path is the x axis, with another lane 3.5 m to its left.
const streetWith = (laneWidth: number) =>
  plainGuide(
    streetNetwork({
      path: [
        { x: -30, y: laneWidth / 2 },
        { x: 100, y: laneWidth / 2 },
      ],
      laneWidth,
      overtaking: true,
    }),
    10,
  );
const street = streetWith(3.5);
const BOUNDS = { minX: -20, minY: -10, maxX: 60, maxY: 10 };
const PLAIN = { oneShot: false, purePursuit: false };
const car = (x: number, y: number): Box => ({ x, y, heading: 0, length: 4.5, width: 1.9 });

interface Case extends Partial<UrbanSettings>, Partial<Pick<Query, "reversing" | "patience">> {
  readonly speed: number;
  readonly offset?: number;
  readonly obstacles?: Box[];
  readonly mover?: (time: number) => Box;
  readonly guide?: typeof street;
}

function solve({ speed, offset = 0, obstacles = [], mover, guide = street, ...rest }: Case) {
  const { reversing = "from a standstill", patience = 2000, ...settings } = rest;
  const model = new VehicleModel(SALOON);
  const corridor = new Corridor();
  corridor.sample(guide.path, 20, () => 10);
  const grids = new Grids(model, new RoadClearance(guide.surface));
  grids.road.cover(
    [-10, 50].map((x) => ({ x, y: 0, z: 0, heading: 0 })),
    10,
  );
  grids.drawObstacles(BOUNDS, obstacles);
  grids.drawMoving(BOUNDS, mover ? [Array.from({ length: INTERVALS }, (_, i) => mover(i * INTERVAL))] : []);
  const root = Object.assign(new Configuration(), { y: offset, offset, station: 20, speed });
  const search = new Search(model, corridor, grids, { ...URBAN_DEFAULTS, ...settings });
  const arcs = search.run({ root, goal: corridor.indexOf(50), lastPlan: [], reversing, patience });
  return { search, arcs: arcs ?? [], samples: arcs ? new Path(root, arcs, corridor).samples : [] };
}

test.each([
  { state: "driving", speed: 8, speeds: { 8: 9, 7: 9 } },
  { state: "standing", speed: 0, speeds: { 1: 9, "-1": 5 } },
])("a $state node has the paper's children", ({ speed, speeds }) => {
  const { tree } = solve({ speed, ...PLAIN, guide: streetWith(12) }).search;
  const found: Record<number, number> = {};
  for (let node = 1; node < tree.size; node++) {
    if (tree.parent(node) !== ROOT) continue;
    const child = tree.read(node, new Configuration());
    found[child.speed] = (found[child.speed] ?? 0) + 1;
    expect(Math.abs(tree.length(node))).toBe(3);
  }
  expect(found).toEqual(speeds);
});

test.each([
  { settings: PLAIN, kinds: [REGULAR] },
  { settings: { purePursuit: false }, kinds: [REGULAR, ONE_SHOT] },
  { settings: { oneShot: false }, kinds: [REGULAR, PURE_PURSUIT] },
  { settings: {}, kinds: [REGULAR, ONE_SHOT, PURE_PURSUIT] },
])("with $settings the tree has only the edges that are switched on", ({ settings, kinds }) => {
  const { tree } = solve({ speed: 5, offset: 0.5, ...settings }).search;
  expect(new Set(Array.from({ length: tree.size }, (_, node) => tree.kind(node)))).toEqual(new Set(kinds));
});

test("on a free road the first expansion's one-shot is the solution", () => {
  const { search, samples } = solve({ speed: 8 });
  expect(search.expansions).toBe(1);
  expect(samples.at(-1)!.at.x).toBeCloseTo(30, 1);
});

test("more expansions find a cheaper solution", () => {
  const costs = [0, 30, 300].map(
    (expansions) => solve({ speed: 5, obstacles: [car(18, 0)], expansions }).search.bestCost,
  );
  expect(costs[1]).toBeLessThanOrEqual(costs[0]!);
  expect(costs[2]).toBeLessThan(costs[0]! - 0.1);
});

test.each([PLAIN, {}])("with %o a solution may end in the next lane, beside a blocked goal", (settings) => {
  const end = solve({ speed: 5, obstacles: [car(28, 0), car(33, 0)], ...settings }).samples.at(-1)!.at;
  expect(end.x).toBeGreaterThan(25.4);
  expect(end.y).toBeGreaterThan(2.1);
  expect(Math.abs(end.heading)).toBeLessThan(0.2);
});

test("a standing car reverses to get round a close obstacle, and a driving one does not", () => {
  const obstacles = [car(7.5, 0)];
  const directions = solve({ speed: 0, obstacles }).arcs.map(({ length }) => (length < 0 ? "r" : "f"));
  expect(directions.join("")).toMatch(/^r+f+$/);
  expect(solve({ speed: 1, obstacles }).arcs).toEqual([]);
});

test("a road that is blocked across is given up without an expansion", () => {
  const { search, arcs } = solve({ speed: 5, obstacles: [car(20, 0), car(20, 3.5)] });
  expect([arcs.length, search.expansions]).toEqual([0, 0]);
});

test("a mover is avoided where it is at the time, and not where it has been", () => {
  const crossing = (arrival: number) => (time: number) => ({
    x: 20,
    y: 1.5 * (time - arrival),
    heading: 0,
    length: 1,
    width: 1,
  });
  expect(solve({ speed: 8, mover: crossing(0) }).search.bestCost).toBeCloseTo(30, 1);
  const mover = crossing(2.3);
  const { samples, search } = solve({ speed: 8, mover });
  expect(search.bestCost).toBeGreaterThan(31);
  expect(samples.length).toBeGreaterThan(50);
  const footprint = new Footprint(SALOON, 0, 0);
  let time = 0;
  for (const [i, { at, distance }] of samples.entries()) {
    const before = samples[i - 1];
    if (before) time += (2 * (distance - before.distance)) / (at.speed + before.at.speed);
    expect(boxesOverlap(footprint.at(at.x, at.y, at.heading), mover(time))).toBe(false);
  }
});

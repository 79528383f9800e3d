import fc from "fast-check";
import { expect, test } from "vitest";
import { street, withJunctions } from "../../../maps/streets.js";
import { Random } from "../../../src/base/random.js";
import { wrapAngle } from "../../../src/geometry/angle.js";
import { loadMap } from "../../../src/opendrive/load.js";
import { fastestRoute, postponeChange } from "../../../src/road/town/fastest-route.js";
import { drawPlace, randomRoute } from "../../../src/road/town/random-route.js";
import { emptyReferencePoint } from "../../../src/road/town/reference-path.js";
import type { RoutePath } from "../../../src/road/town/route-path.js";
import { type TownMap, townMapOf } from "../../../src/road/town/town-map.js";
import { isHairpin, trackOf } from "../../../src/road/town/track.js";
import { sharedMap } from "../../support/needs.js";
import { avenueOf, bundledTown, mapOf, placeOn } from "../../support/town.js";

const roadsOf = (path: RoutePath): string[] => [
  ...new Set(path.lanes.filter(({ road }) => !road.junction).map(({ road }) => road.id)),
];
const pointAt = (path: RoutePath, station: number) => path.pointAt(station, emptyReferencePoint());

function someRoute(map: TownMap, seed: number): RoutePath {
  const random = new Random(seed, "test");
  for (;;) {
    const from = drawPlace(map, random);
    const path = from && randomRoute(map, from, 500, {}, random);
    if (path) return path;
  }
}

/** Road 1 leads to a fork, from which the straight road 2 and the longer road 3 both lead to road 4. */
function bypass(straightKmh: number): TownMap {
  const fork = { junction: 100, x: 0, y: 0 };
  const join = { junction: 200, x: 400, y: 0 };
  const round = [
    { x: 0, y: 80, radius: 40 },
    { x: 400, y: 80, radius: 40 },
  ];
  const streets = [
    street({ id: 1, name: "in", path: [{ x: -100, y: 0 }, fork] }),
    street({ id: 2, name: "straight", path: [fork, join], limitKmh: straightKmh }),
    street({ id: 3, name: "bypass", path: [fork, ...round, join], limitKmh: 50 }),
    street({ id: 4, name: "out", path: [join, { x: 500, y: 0 }] }),
  ];
  return mapOf(withJunctions(streets, [fork, join]));
}
const through = (map: TownMap, options = {}) =>
  fastestRoute(map, placeOn(map, 1, -1, 10), placeOn(map, 4, -1, 40), { speed: 14, ...options });

test("the fastest route is the shortest only where the limits make it so", () => {
  expect(roadsOf(through(bypass(50))!)).toEqual(["1", "2", "4"]);
  expect(roadsOf(through(bypass(20))!)).toEqual(["1", "3", "4"]);
});

test("a route goes round a closure and by its checkpoints, and there is none when every way is closed", () => {
  const map = bypass(50);
  const closed = (id: string) => ({ road: map.network.roads.get(id)!, s: 100 });
  expect(roadsOf(through(map, { closures: [closed("2")] })!)).toEqual(["1", "3", "4"]);
  expect(roadsOf(through(map, { via: [placeOn(map, 3, -1, 200)] })!)).toEqual(["1", "3", "4"]);
  expect(through(map, { closures: [closed("2"), closed("3")] })).toBeUndefined();
});

test("a destination just behind the start is reached round the block", () => {
  const path = fastestRoute(bundledTown, placeOn(bundledTown, 5, -1, 52), placeOn(bundledTown, 5, -1, 51))!;
  expect(path.goal).toBeGreaterThan(400);
  expect(path.placeAt(path.goal).s).toBeCloseTo(51, 0);
});

const avenue = mapOf([avenueOf(200, [2, 1])]);
const changing = fastestRoute(avenue, placeOn(avenue, 1, -2, 0), placeOn(avenue, 1, -1, 150))!;

test("a path knows the lanes beside it, before and after a lane change", () => {
  expect(changing.changes).toHaveLength(1);
  expect(pointAt(changing, 5)).toMatchObject({
    y: -5.25,
    leftEdge: 8.75,
    rightEdge: -1.75,
    oppositeLane: 7,
    passingLane: 3.5,
  });
  expect(pointAt(changing, 140)).toMatchObject({
    y: -1.75,
    leftEdge: 5.25,
    rightEdge: -5.25,
    oppositeLane: 3.5,
    passingLane: -3.5,
  });
});

test("a lane change is put off for as long as it still ends before the destination", () => {
  const starts: number[] = [];
  for (let path: RoutePath | undefined = changing; path; path = postponeChange(path, path.changes[0]!, 20, 10)) {
    starts.push(path.changes[0]!.start);
    expect(pointAt(path, path.goal).x).toBeCloseTo(150, 1);
    expect(pointAt(path, path.goal).y).toBeCloseTo(-1.75, 3);
  }
  expect(starts.map(Math.round)).toEqual([16, 36, 56, 76, 96, 116]);
});

function expectDrivable(map: TownMap, path: RoutePath): void {
  const worst = { gap: 0, kink: 0, outside: 0, foot: 0 };
  for (let station = 0; station < path.goal; station += 1) {
    const [a, b] = [pointAt(path, station), pointAt(path, station + 1)];
    const foot = path.project(a.x - 0.5 * Math.sin(a.heading), a.y + 0.5 * Math.cos(a.heading), station + 2, {
      station: 0,
      offset: 0,
    });
    worst.gap = Math.max(worst.gap, Math.abs(Math.hypot(b.x - a.x, b.y - a.y) - 1));
    worst.kink = Math.max(worst.kink, Math.abs(wrapAngle(Math.atan2(b.y - a.y, b.x - a.x) - a.heading)));
    worst.outside = Math.max(worst.outside, map.surface.distanceOutside(a.x, a.y, a.z));
    worst.foot = Math.max(worst.foot, Math.hypot(foot.station - station, foot.offset - 0.5));
  }
  expect(path.goal).toBeGreaterThanOrEqual(500);
  expect(path.lanes.some(isHairpin)).toBe(false);
  expect(worst.gap).toBeLessThan(0.03);
  expect(worst.kink).toBeLessThan(0.3);
  expect(worst.outside).toBeLessThan(0.05);
  expect(worst.foot).toBeLessThan(0.03);
}

test("random routes are long enough, unbroken and on the road, and points project back onto them", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => expectDrivable(bundledTown, someRoute(bundledTown, seed))),
    { seed: 1, numRuns: 12 },
  );
});

test.for(["carla/Town03", "netconvert/chatt"])("so are those on %s", (name, context) => {
  const map = townMapOf(loadMap(sharedMap(context, `${name}.xodr`)).network);
  for (const seed of [1, 2, 3, 4]) expectDrivable(map, someRoute(map, seed));
});

test("on Town01 no chain of lanes is quicker than the route, by Bellman and Ford's algorithm", (context) => {
  const map = townMapOf(loadMap(sharedMap(context, "carla/Town01.xodr")).network);
  const { lanes } = map.network;
  const costs = new Map(
    lanes.map((lane) => [lane, trackOf(lane).timeBetween(0, Infinity, 10) + (lane.road.junction ? 3 : 0)]),
  );
  for (const seed of [1, 2, 3, 4, 5]) {
    const path = someRoute(map, seed);
    const driven = path.lanes.slice(1, path.lanes.lastIndexOf(path.placeAt(path.goal).lane) + 1);
    const best = new Map(path.lanes[0]!.successors.map((lane) => [lane, costs.get(lane)!]));
    for (const _ of lanes) {
      for (const [lane, time] of best) {
        for (const next of lane.successors)
          best.set(next, Math.min(best.get(next) ?? Infinity, time + costs.get(next)!));
      }
    }
    expect(driven.reduce((sum, lane) => sum + costs.get(lane)!, 0)).toBeCloseTo(best.get(driven.at(-1)!)!, 6);
  }
});

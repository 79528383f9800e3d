import { expect, test } from "vitest";
import { loadMap } from "../../src/opendrive/load.js";
import { LaneGraph } from "../../src/road/lane-graph.js";
import { findRoute } from "../../src/road/route-search.js";
import { findPlace } from "../../src/scenario/places.js";
import { sharedMap } from "../support/needs.js";

test("Town04's route is its figure of eight, with three lanes that close and a fourth that breaks off", (context) => {
  const map = loadMap(sharedMap(context, "carla/Town04.xodr"));
  const own = findRoute(map.network)!;
  expect(own.closed).toBe(true);
  expect(own.length).toBeCloseTo(3049.9, 0);

  const route = findRoute(map.network, findPlace(map, { road: "6", lane: -1, s: 0 }, "from"))!;
  const roads = "6 45 145 46 1072 47 774 48 901 49 1173 50 42 267 43 35 861 36 760 37 1602 38 1091 39 1184 40 1401 41";
  expect([...new Set(route.lanes.map(({ road }) => road.id))].join(" ")).toBe(roads);
  const graph = new LaneGraph(route, 0, 0, 3100);
  expect(graph.lanesAt(1).map((lane) => graph.ends(lane))).toEqual([false, false, false, true]);
  const inner = graph.lanesAt(1)[0]!.poseAt(route.length, 0, { x: 0, y: 0, z: 0, heading: 0, pitch: 0 });
  expect(Math.hypot(inner.x + 503.73, inner.y + 177.59)).toBeLessThan(0.02);
});

test("a route to a goal takes the exit, and there is none against the traffic", () => {
  const map = loadMap("loop");
  const at = (road: string, lane: number, s: number) => findPlace(map, { road, lane, s }, "place");
  const route = findRoute(map.network, at("1", -1, 1500), at("3", -1, 100))!;
  expect(route.closed).toBe(false);
  expect(route.at(route.end)).toMatchObject({ road: "3", lane: -1, s: expect.closeTo(100, 6) });
  expect(findRoute(map.network, at("1", -1, 1500), at("1", 1, 1600))).toBeUndefined();
});

import { expect, test } from "vitest";
import { loadMap } from "../../../src/opendrive/load.js";
import { emptyReferencePoint } from "../../../src/road/town/reference-path.js";
import { STEP } from "../../../src/scenario/schema.js";
import { stageTown } from "../../../src/scenario/town/stage.js";
import { refusal } from "../../support/input.js";
import { scenarioWith } from "../../support/run.js";
import { actorOn } from "../../support/town.js";

const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];
const maps = { suburb: loadMap("suburb"), town: loadMap("town"), winding: loadMap("winding") };

const stage = (name: string, map: keyof typeof maps, keys = {}) => stageTown(scenarioWith(name, keys), maps[map]);

test("the seed picks the site, and picks the same one again", () => {
  const startOf = (seed: number) => JSON.stringify(stage("u-turn", "town", { seed }).ego);
  expect(new Set(SEEDS.map(startOf)).size).toBeGreaterThan(4);
  expect(startOf(3)).toBe(startOf(3));
});

test.each(SEEDS)("a barrier across all lanes closes a street of the wanted width, with seed %i", (seed) => {
  const { journey, traffic } = stage("three-point-turn", "suburb", { seed });
  const barrier = traffic.actors[0]!;
  const { offset } = journey.path.project(barrier.x, barrier.y, 90, { station: 0, offset: 0 });
  // The suburb's only such street has two lanes of 5.25 m.
  expect([barrier.width, offset]).toEqual([expect.closeTo(10.1, 3), expect.closeTo(2.625, 3)]);
  expect(journey.path.crossings.every(({ start }) => start > 125)).toBe(true);
  expect(journey.path.goal).toBeGreaterThan(158);
});

test.each(SEEDS)("the junction's middle is at the wanted station, with seed %i", (seed) => {
  const { start, movement } = stage("blocked-junction", "town", { seed }).journey.path.crossings[0]!;
  expect(Math.abs(start + movement.length / 2 - 102)).toBeLessThan(1.1);
});

test("the checkpoint lies before the destination", () => {
  const { path, via } = stage("u-turn", "suburb").journey;
  const { lane, s } = path.placeAt(path.goal - 40);
  expect(via.map((place) => [place.lane === lane, place.s])).toEqual([[true, expect.closeTo(s, 0)]]);
});

test("a car that drives in the passing lane goes by an ego that stands in its own", () => {
  const { journey, traffic } = stage("lane-blocked", "suburb");
  const ego = actorOn(journey.path, 100);
  for (let time = 0; time < 20; time += STEP) traffic.step(STEP, ego);
  const { x, y } = traffic.actors.find(({ id }) => id === "neighbour")!;
  const { station, offset } = journey.path.project(x, y, 150, { station: 0, offset: 0 });
  expect(station).toBeGreaterThan(150);
  expect(offset).toBeCloseTo(journey.path.pointAt(station, emptyReferencePoint()).passingLane, 1);
});

test("that car may start inside a junction, where the route has no lane beside it", () => {
  const route = { from: { road: 1, lane: -2, s: 0 }, to: { road: 3, lane: -2, s: 40 } };
  const { start, movement } = stage("lane-blocked", "suburb", { route }).journey.path.crossings[0]!;
  const at = start + movement.length / 2;
  const { journey, traffic } = stage("lane-blocked", "suburb", { route, "town.actors.1.at": at });
  const { x, y } = traffic.actors[1]!;
  expect(journey.path.project(x, y, at, { station: 0, offset: 0 }).offset).toBeCloseTo(3.5, 2);
});

test.for([
  ["u-turn", "winding", { "town.routeLength": 9000 }, /no way of 9000 m straight on in a kerbside lane\.$/],
  ["blocked-junction", "winding", {}, /does not fit map .winding.*have a junction amid them\.$/],
  ["lane-blocked", "suburb", { "town.site.lanes": 3 }, /3 lanes that run the same way\.$/],
  ["u-turn", "suburb", { "town.site.width": { min: 20 } }, /a width of 20 m or more\.$/],
  ["wrong-way", "suburb", { "town.site.shoulder": 5 }, /a shoulder of 5 m\.$/],
  ["u-turn", "suburb", { "town.site.detour": 50 }, /a way round of at most 50 m/],
  ["u-turn", "suburb", { "town.site.to": 190 }, /^town\.site: .* do not fit into town\.routeLength/],
  ["u-turn", "suburb", { "town.site.from": 130 }, /from below its to/],
] as const)("%s on %s with %j is told what is lacking", ([name, map, keys, message]) => {
  expect(refusal(() => stage(name, map, keys))).toMatch(message);
});

test.each(["journey", "sharp-turn", "urban-course"])("%s refuses another map, where its road ids may exist", (name) => {
  expect(refusal(() => scenarioWith(name, { map: "town" }))).toMatch(
    /does not fit map "town": its course is built into/,
  );
  expect(scenarioWith(name, { map: `maps/${name}.xodr` }).route).toBeDefined();
  expect(scenarioWith(name, { map: "town", "route.from.s": 1 }).map).toBe("town");
});

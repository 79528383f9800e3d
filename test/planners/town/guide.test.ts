import { expect, test } from "vitest";
import { createGuide } from "../../../src/planners/town/guide.js";
import { fastestRoute } from "../../../src/road/town/fastest-route.js";
import type { RoutePath } from "../../../src/road/town/route-path.js";
import type { Actor } from "../../../src/vehicle/actor.js";
import { across, actorOn, bundledTown, crossroads, placeOn } from "../../support/town.js";

const guideOn = (path: RoutePath) =>
  createGuide({ desiredSpeed: 10 }, { map: path.map, path, via: [], to: path.placeAt(path.goal) });

const lit = crossroads({ sign: "light", main: [1, 3] });
const path = across(lit, "west", "east", 100);
const red = new Map(lit.network.signals.map(({ id }) => [id, "red" as const]));
const green = new Map([...red.keys()].map((id) => [id, "green" as const]));

function leaderAmong(actors: Actor[], seconds = 0, isRed = (_: number) => true) {
  const guide = guideOn(path);
  const observe = (time: number) =>
    guide.update({ time, ego: actorOn(path, 40), actors, lights: isRed(time) ? red : green });
  for (let time = 0; time < seconds; time++) observe(time);
  return observe(seconds).leader;
}

test("the ego is told to stop short of a red light, and is found in mid-route", () => {
  const guidance = guideOn(path).update({
    time: 50,
    ego: actorOn(path, 80, { speed: 10, offset: 0.4 }),
    actors: [],
    lights: red,
  });
  expect(guidance).toMatchObject({
    station: expect.closeTo(80, 6),
    offset: expect.closeTo(0.4, 6),
    stop: { reason: "red light" },
  });
  expect(guidance.stop!.station).toBeGreaterThan(97);
  expect(guidance.stop!.station).toBeLessThan(100);
  expect(guidance.acceleration).toBeLessThan(-2);
});

test("a parked car is an obstacle, and a queue at a red light is traffic however long it waits", () => {
  expect(leaderAmong([actorOn(path, 60, { id: "parked" })])).toMatchObject({
    gap: expect.closeTo(15.3, 1),
    queueing: false,
  });
  const queue = [96, 89, 82, 75].map((station) => actorOn(path, station, { id: `at-${station}` }));
  expect(leaderAmong(queue, 100)).toMatchObject({ actor: { id: "at-75" }, queueing: true });
});

test("a car that stands at the line through two greens is parked, whatever the reds between them", () => {
  const isRed = (time: number): boolean => time % 30 >= 13;
  const atLine = [actorOn(path, 96, { id: "parked" })];
  expect(leaderAmong(atLine, 29, isRed)).toMatchObject({ queueing: true });
  expect(leaderAmong(atLine, 50, isRed)).toMatchObject({ queueing: false });
});

test("a pedestrian is in the way when walking towards the lane, and neither one who stands by nor oncoming cars are", () => {
  const atKerb = { id: "walker", kind: "pedestrian", offset: -3, heading: Math.PI / 2 } as const;
  expect(leaderAmong([actorOn(path, 60, { ...atKerb, speed: 1.4 })])).toMatchObject({ queueing: true });
  expect(leaderAmong([actorOn(path, 60, atKerb)])).toBeUndefined();
  expect(
    leaderAmong([actorOn(path, 60, { id: "oncoming", offset: 3.5, heading: Math.PI, speed: 10 })]),
  ).toBeUndefined();
});

test("a car is predicted to follow its lane round a bend", () => {
  const ring = fastestRoute(bundledTown, placeOn(bundledTown, 4, -1, 50), placeOn(bundledTown, 4, -1, 200))!;
  const guide = guideOn(ring);
  const other = actorOn(ring, 20, { id: "other", speed: 10 });
  guide.update({ time: 0, ego: actorOn(ring, 0), actors: [other] });
  const { x, y, heading } = actorOn(ring, 100);
  expect(Math.abs(heading - other.heading)).toBeGreaterThan(1);
  expect(guide.predict(other, 8, { x: 0, y: 0, heading: 0 })).toEqual({
    x: expect.closeTo(x, 1),
    y: expect.closeTo(y, 1),
    heading: expect.closeTo(heading, 2),
  });
});

test("a blocked road leaves no way ahead, and one from the opposite lane", () => {
  const first = fastestRoute(bundledTown, placeOn(bundledTown, 5, -1, 10), placeOn(bundledTown, 6, -1, 60))!;
  const guide = guideOn(first);
  guide.block(80);
  expect(guide.reroute(actorOn(first, 60))).toBe(false);
  expect(guide.path).toBe(first);
  expect(guide.reroute(actorOn(first, 60, { offset: 3.5, heading: Math.PI }))).toBe(true);
  expect(guide.path.placeAt(guide.path.goal).lane).toBe(first.placeAt(first.goal).lane);
  guide.unblockAll();
  expect(guide.canReach(actorOn(first, 60))).toBe(true);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { street } from "../../../maps/streets.js";
import { boxesOverlap } from "../../../src/geometry/box.js";
import type { LanePosition } from "../../../src/road/route.js";
import { fastestRoute } from "../../../src/road/town/fastest-route.js";
import type { LightColour, Lights } from "../../../src/road/town/lights.js";
import type { RoutePath } from "../../../src/road/town/route-path.js";
import type { TownMap } from "../../../src/road/town/town-map.js";
import { BODIES } from "../../../src/traffic/agent.js";
import { Scene } from "../../../src/traffic/town/scene.js";
import { TownAgent } from "../../../src/traffic/town/town-agent.js";
import { ARMS, type Arm, across, avenueOf, crossroads, mapOf, placeOn } from "../../support/town.js";

const STEP = 0.05;
const DRIVER = { timeGap: 1.2, standstillGap: 2.5, maxAccel: 1.5, comfortDecel: 2.5 };

function car(id: string, path: RoutePath, speed = 10, desiredSpeed = 10, station = 0): TownAgent {
  const agent = new TownAgent(id, BODIES.car, DRIVER);
  agent.takePath(path, station, true);
  agent.desiredSpeed = desiredSpeed;
  agent.speed = Math.min(speed, agent.safeSpeed);
  return agent;
}

/** Drives cars by the rules, and fails if two touch. */
function simulate(map: TownMap, cars: TownAgent[], seconds: number, lightsAt?: (time: number) => Lights) {
  const scene = new Scene(map);
  const logs = cars.map(() => ({ slowest: Infinity, hardest: 0, entered: Infinity, reasons: new Set<string>() }));
  for (let time = 0; time < seconds; time += STEP) {
    scene.update(time, cars[0]!, cars.slice(1), lightsAt?.(time));
    for (const [i, each] of cars.entries()) each.decide(scene, scene.users[i]!);
    for (const [i, each] of cars.entries()) {
      const [log, before] = [logs[i]!, each.speed];
      each.moveTo(each.station + each.accelerate(STEP));
      log.hardest = Math.max(log.hardest, (before - each.speed) / STEP);
      log.reasons.add(each.guidance!.stop!.reason);
      if (each.station + each.length / 2 > (each.path.crossings[0]?.start ?? each.path.goal - 30))
        log.entered = Math.min(log.entered, time);
      else log.slowest = Math.min(log.slowest, each.speed);
      const hit = cars.find((other) => other !== each && boxesOverlap(each, other));
      if (hit) throw new Error(`${each.id} hit ${hit.id} at ${time.toFixed(2)} s`);
    }
  }
  return logs;
}

const hasCrossed = ({ station, path }: TownAgent): boolean =>
  station > path.crossings[0]!.start + path.crossings[0]!.movement.length;

const plain = crossroads();
const yielding = crossroads({ sign: "yield", main: [1, 3] });
const allStop = crossroads({ sign: "stop" });
const lit = crossroads({ sign: "light", main: [1, 3] });
const allShow = (colour: LightColour): Lights => new Map(lit.network.signals.map(({ id }) => [id, colour]));

test.for([
  ["a car from the right", plain, ["south", "north"], ["west", "east"]],
  ["the main road", yielding, ["west", "east"], ["south", "north"]],
  ["oncoming traffic, when it turns left", yielding, ["east", "west"], ["west", "north"]],
] as const)("a car gives way to %s, which need not slow", ([, map, first, second]) => {
  const cars = [car("a", across(map, ...second)), car("b", across(map, ...first, 65))];
  const [waiting, going] = simulate(map, cars, 25);
  expect(waiting!.reasons).toContain("give way");
  expect(going!.entered).toBeLessThan(waiting!.entered);
  expect(going!.slowest).toBeGreaterThan(9.9);
  expect(cars.every(hasCrossed)).toBe(true);
});

test("a car halts at a stop sign on an empty road, but not at a give-way sign", () => {
  expect(simulate(allStop, [car("a", across(allStop, "south", "north"))], 20)[0]).toMatchObject({
    slowest: expect.closeTo(0, 0),
    entered: expect.closeTo(10, -1),
  });
  expect(simulate(yielding, [car("a", across(yielding, "south", "north"))], 20)[0]!.slowest).toBeGreaterThan(9.9);
});

test("at an all-way stop, cars go in the order in which they came", () => {
  const cars = [
    car("a", across(allStop, "south", "north", 70)),
    car("b", across(allStop, "west", "east", 60)),
    car("c", across(allStop, "north", "east", 80)),
  ];
  const [a, b, c] = simulate(allStop, cars, 35).map(({ entered }) => entered);
  expect([b! < a!, a! < c!, c! < 35]).toEqual([true, true, true]);
});

test("a car never enters on red, and brakes no harder than need be, whenever the light turns yellow", () => {
  const outcomes = new Set<boolean>();
  for (let yellowAt = 0; yellowAt < 7; yellowAt += 0.25) {
    const colour = (time: number) => (time < yellowAt || time > 15 ? "green" : time < yellowAt + 3 ? "yellow" : "red");
    const [log] = simulate(lit, [car("a", across(lit, "west", "east"))], 20, (time) => allShow(colour(time)));
    expect(colour(log!.entered)).not.toBe("red");
    expect(log!.entered).toBeLessThan(20);
    expect(log!.hardest).toBeLessThan(3.5);
    outcomes.add(log!.entered < 15);
  }
  expect(outcomes.size).toBe(2);
});

test("a car stays out of a junction that the queue beyond would leave it standing in", () => {
  const path = across(plain, "west", "east");
  const { start, movement } = path.crossings[0]!;
  const cars = [car("a", path), car("b", path, 1, 1, start + movement.length + 1)];
  cars[1]!.desiredSpeed = 0;
  const [log] = simulate(plain, cars, 15);
  expect(log).toMatchObject({ entered: Infinity });
  expect(cars[0]!.guidance!.stop!.reason).toBe("junction full");
});

const arms = Object.keys(ARMS) as Arm[];

test.for([
  ["no signs", plain],
  ["stop signs", allStop],
  ["dark lights", lit],
] as const)("four cars that come together at %s all get through", ([, map]) => {
  for (const turn of [1, 2, 3]) {
    const cars = arms.map((arm, i) => car(arm, across(map, arm, arms[(i + turn) % 4]!)));
    simulate(map, cars, 45);
    expect(cars.filter(hasCrossed)).toHaveLength(4);
  }
});

test("any eight cars get through a junction without touching", () => {
  const driver = fc.record({
    turn: fc.integer({ min: 1, max: 3 }),
    back: fc.integer({ min: 40, max: 60 }),
    speed: fc.integer({ min: 6, max: 11 }),
  });
  const crowd = fc.property(
    fc.constantFrom(plain, yielding, allStop),
    fc.array(driver, { minLength: 8, maxLength: 8 }),
    (map, drivers) => {
      const cars = drivers.map(({ turn, back, speed }, i) =>
        car(`car-${i}`, across(map, arms[i % 4]!, arms[(i + turn) % 4]!, back + (i < 4 ? 0 : 40)), speed, speed),
      );
      simulate(map, cars, 80);
      expect(cars.filter(hasCrossed)).toHaveLength(8);
    },
  );
  fc.assert(crowd, { seed: 1, numRuns: 15 });
});

test("cars give way where two roads cross with no junction", () => {
  const map = mapOf([
    street({
      id: 1,
      name: "one",
      path: [
        { x: -100, y: 0 },
        { x: 100, y: 0 },
      ],
    }),
    street({
      id: 2,
      name: "other",
      path: [
        { x: 0, y: -100 },
        { x: 0, y: 100 },
      ],
    }),
  ]);
  const cars = [1, 2].map((id) =>
    car(`car-${id}`, fastestRoute(map, placeOn(map, id, -1, id === 1 ? 42 : 38), placeOn(map, id, -1, 190))!),
  );
  expect(simulate(map, cars, 20)[0]!.reasons).toContain("give way");
  expect(cars.every(hasCrossed)).toBe(true);
});

const avenue = mapOf([avenueOf(400, [3, 0])]);
const along = (from: number, to: number, s = 0, end = 300) =>
  fastestRoute(avenue, placeOn(avenue, 1, from, s), placeOn(avenue, 1, to, end))!;

test("a car that goes back to a lane it has left sees the traffic there, in whichever lane section", () => {
  const road = avenueOf(400, [2, 0]);
  const map = mapOf([{ ...road, sections: [0, 130].map((s) => ({ ...road.sections[0]!, s })) }]);
  const route = (via: LanePosition[]) => fastestRoute(map, placeOn(map, 1, -1, 0), placeOn(map, 1, -1, 350), { via })!;
  const cars = [car("a", route([placeOn(map, 1, -2, 100)]), 10, 10, 70), car("b", route([]), 10, 10, 68)];
  expect(simulate(map, cars, 15)[1]!.hardest).toBeLessThan(1);
  expect(cars[0]!.path.changes[1]!.start).toBeGreaterThan(150);
});

test("a car too fast to stop before its lane change puts that off, if the gap is taken", () => {
  const cars = [car("a", along(-1, -2), 13, 13, 8), car("b", along(-2, -2), 11, 11, 9)];
  expect(simulate(avenue, cars, 15)[1]!.hardest).toBeLessThan(1);
  expect(cars[0]!.path.changes[0]!.start).toBeGreaterThan(60);
});

test("a car with another beside it changes lanes later rather than brake", () => {
  const cars = [car("a", along(-1, -2)), car("b", along(-2, -2), 8.5, 8.5, 4)];
  const planned = cars[0]!.path.changes[0]!.start;
  expect(simulate(avenue, cars, 40)[0]!.slowest).toBeGreaterThan(9.9);
  expect(cars[0]!.path.changes[0]!.start).toBeGreaterThan(planned + 20);
  expect(cars[0]!.y).toBeCloseTo(-5.25, 3);
});

test.for([
  ["swap lanes", -1, -2, -2, -1],
  ["make for the lane between them", -1, -2, -3, -2],
] as const)("two cars abreast that %s both get there", ([, a, toA, b, toB]) => {
  for (const lead of [0, 0.5, 2]) {
    const cars = [car("a", along(a, toA, 0, 120)), car("b", along(b, toB, lead, 120))];
    simulate(avenue, cars, 45);
    expect(cars.map(({ station, path }) => station > path.changes[0]!.start + 10)).toEqual([true, true]);
  }
});

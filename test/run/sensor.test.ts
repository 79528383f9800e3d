import { expect, test } from "vitest";
import { parseOverride } from "../../src/base/document.js";
import { loadMap } from "../../src/opendrive/load.js";
import { ActorFilter } from "../../src/planners/actor-filter.js";
import { Sensor, sensorOf } from "../../src/run/sensor.js";
import { loadScenario } from "../../src/scenario/load.js";
import { stageScenario } from "../../src/scenario/staging.js";
import { SALOON } from "../../src/vehicle/vehicle.js";
import { car } from "../support/straight-road.js";

const map = loadMap("loop");
const ego = car("ego", 0, 0, 20);

function setUp(name: string, ...keys: string[]) {
  const scenario = loadScenario(name, keys.map(parseOverride));
  const stage = stageScenario(scenario, map);
  return { scenario, stage, sensor: new Sensor({ scenario, map, stage, vehicle: SALOON }) };
}

test("agents' wishes reach the planner only where the scenario reveals them", () => {
  const wishes = (name: string) => {
    const { stage, sensor } = setUp(name);
    const { actors } = sensor.observe({ time: 0, ego: { ...ego, ...stage.ego }, actors: stage.traffic.actors });
    expect(actors.some((actor) => stage.traffic.actors.includes(actor))).toBe(false);
    return actors.filter(({ desiredSpeed }) => desiredSpeed !== undefined).length;
  };
  expect([wishes("highway"), wishes("highway-paper")]).toEqual([0, 8]);
});

test("range and occlusion hide actors", () => {
  const actors = [car("leader", 0, 30, 20), car("hidden", 0, 80, 0), car("beside", 1, 60, 0), car("far", 2, 151, 0)];
  const seen = (...keys: string[]) =>
    setUp("highway", ...keys)
      .sensor.observe({ time: 0, ego, actors })
      .actors.map(({ id }) => id);
  expect(seen()).toEqual(["leader", "hidden", "beside"]);
  expect(seen("ego.sensorOcclusion=true")).toEqual(["leader", "beside"]);
});

test("sightings are late and noisy as specified, and the filter undoes most of both", () => {
  const { scenario, sensor } = setUp("rough-highway");
  const filter = new ActorFilter(sensorOf(scenario), 0.05);
  const squares = { seen: 0, filtered: 0, speed: 0 };
  const steps = 2000;
  // Round a circle of 60 m at 12 m/s.
  const truth = (time: number) =>
    car("a", 0, 60 * Math.sin(time / 5), 12, { y: -60 * Math.cos(time / 5), heading: time / 5 });
  for (let step = 0; step < steps; step++) {
    const [now, then] = [truth(step / 20), truth(step / 20 - 0.2)];
    const seen = sensor.observe({ time: step / 20, ego, actors: [now] }).actors[0]!;
    const filtered = filter.update(seen);
    squares.seen += (seen.x - then.x) ** 2;
    squares.filtered += (filtered.x - now.x) ** 2;
    squares.speed += (filtered.speed - 12) ** 2;
  }
  expect(Math.sqrt(squares.seen / steps)).toBeCloseTo(0.2, 1);
  expect(Math.sqrt(squares.filtered / steps)).toBeLessThan(0.15);
  expect(Math.sqrt(squares.speed / steps)).toBeLessThan(0.3);
});

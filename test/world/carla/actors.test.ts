import { afterAll, expect, onTestFinished, type TestContext, test, vi } from "vitest";
import { loadMap } from "../../../src/opendrive/load.js";
import type { Actor } from "../../../src/vehicle/actor.js";
import { BridgeClient } from "../../../src/world/carla/bridge-client.js";
import { CarlaWorld } from "../../../src/world/carla/carla-world.js";
import type { Snapshot } from "../../../src/world/carla/protocol.js";
import { onProvingGround, PROVING_GROUND } from "../../../src/world/carla/proving-ground.js";
import type { WorldSetup, WorldState } from "../../../src/world/world.js";
import { Rig } from "../../stand-in/rig.js";
import { carlaPython, sharedMap } from "../../support/needs.js";
import { startRig } from "./harness.js";

const START = onProvingGround(80, 0, 0);
const STRANGE_CAR = "vehicle.standin.van";
let shared: Promise<Rig> | undefined;
afterAll(async () => (await shared)?.stop());

/** With the proving ground loaded, so that strangers stay when a world starts. */
async function provingGround(context: TestContext): Promise<Rig> {
  carlaPython(context);
  shared ??= new Rig().start();
  const rig = await shared;
  await (await start(rig)).world.close();
  onTestFinished(async () => {
    for (const { id } of await rig.actors()) await rig.call("destroy_actor", id);
  });
  return rig;
}

function parked(id: string, s: number, left: number, length = 4.7, width = 1.9): Actor {
  return { id, kind: "car", length, width, height: 1.5, ...onProvingGround(s, left, 0) };
}

async function start(rig: Rig, actors: Actor[] = [], changes: Partial<WorldSetup> = {}) {
  const world = new CarlaWorld({ endpoint: rig.endpoint });
  onTestFinished(() => world.close());
  const removed: string[] = [];
  const remove = (id: string): void => {
    removed.push(id);
    traffic.actors = traffic.actors.filter((actor) => actor.id !== id);
  };
  const traffic = { actors, step: () => {}, remove };
  const setup = { map: PROVING_GROUND, step: 0.05, actuation: "controls", ego: START, traffic, ...changes } as const;
  const step = (acceleration = 0): Promise<WorldState> =>
    world.step({ controls: { steer: 0, acceleration, reverse: false } });
  return { world, removed, step, ...(await world.start(setup)) };
}

async function blueprints(rig: Rig): Promise<string[]> {
  return (await rig.actors()).map(({ blueprint }) => blueprint.split(".").at(-1)!);
}

test("each agent gets the blueprint that best fits within its box, or else a box that holds it", async (context) => {
  const rig = await provingGround(context);
  const cone: Actor = { ...parked("cone", 130, 0, 0.4, 0.4), kind: "static" };
  const walker: Actor = { ...parked("walker", 140, 0, 0.5, 0.5), kind: "pedestrian" };
  const cars = [parked("small", 100, 0, 4.5, 1.8), parked("long", 110, 0, 9, 2.5), parked("tiny", 120, 0, 3, 1.7)];
  const { state } = await start(rig, [...cars, cone, walker]);
  expect(await blueprints(rig)).toEqual(["saloon", "collision", "city", "van", "city", "constructioncone", "0001"]);
  expect(state.actors[2]).toMatchObject({ id: "tiny", length: expect.closeTo(3.55, 4), width: 1.7 });
});

test("another client's actors are reported as they come, move and go, and are left alone", async (context) => {
  const rig = await provingGround(context);
  const place = onProvingGround(120, 10, 0);
  const id = await rig.spawnStranger(STRANGE_CAR, place);
  const { world, state, step } = await start(rig);
  const van = { id: `carla-${id}`, kind: "car", length: expect.closeTo(5.64, 4), heading: expect.closeTo(0.6, 4) };
  // The van's box lies 0.21 m behind its pivot.
  const y = expect.closeTo(place.y - 0.21 * Math.sin(0.6), 1);
  expect(state.actors).toMatchObject([{ ...van, y }]);

  const walker = await rig.spawnStranger("walker.pedestrian.0001", { x: 200, y: 380, z: 12, heading: 0 });
  expect((await step()).actors[1]).toMatchObject({ id: `carla-${walker}`, kind: "pedestrian", speed: 0 });
  await rig.call("set_actor_location", walker, [200.1, -380, 12.2]);
  expect((await step()).actors[1]!.speed).toBeCloseTo(2, 2);
  await rig.call("destroy_actor", walker);
  expect((await step()).actors).toMatchObject([van]);
  await world.close();
  expect(await rig.leftovers()).toEqual([STRANGE_CAR]);
});

test("a blocked ego ends the start with the place and the cause", async (context) => {
  const rig = await provingGround(context);
  await rig.spawnStranger(STRANGE_CAR, START);
  await expect(start(rig)).rejects.toThrow(/could not spawn the ego at x = 186.0, y = 385.2: .*collision/);
});

test("an agent is dropped where a stranger stands, and put down from above where anything else is in the way", async (context) => {
  const rig = await provingGround(context);
  const stranger = await rig.spawnStranger(STRANGE_CAR, onProvingGround(100, 0, 0));
  const agents = [parked("blocked", 100, 0), parked("left", 120, 1, 3, 1), parked("right", 120, -0.2, 3, 1)];
  const { state, removed } = await start(rig, agents);
  expect(removed).toEqual(["blocked"]);
  expect(state.actors.map(({ id }) => id)).toEqual([`carla-${stranger}`, "left", "right"]);
  expect(state.actors[2]!.z).toBeCloseTo(agents[2]!.z, 3);
  expect(await blueprints(rig)).toEqual(["van", "saloon", "collision", "city", "city"]);
});

test("a run whose agents are all blocked does not go on as if it had traffic", async (context) => {
  const rig = await provingGround(context);
  await rig.spawnStranger(STRANGE_CAR, onProvingGround(100, 0, 0));
  const agents = Array.from({ length: 10 }, (_, i) => parked(`${i}`, 100, 0));
  await expect(start(rig, agents)).rejects.toThrow(/could not spawn 10 agents in a row/);
});

test("an agent that vanishes is spawned again, and never leaves the state", async (context) => {
  const rig = await provingGround(context);
  const { step } = await start(rig, [parked("leader", 100, 0)]);
  const { id } = (await rig.actors()).at(-1)!;
  await rig.call("destroy_actor", id);
  for (let i = 0; i < 3; i++) expect((await step()).actors).toMatchObject([{ id: "leader" }]);
  expect((await rig.actors()).slice(2)).toEqual([{ id: id + 1, blueprint: "vehicle.standin.saloon" }]);
});

test.for([0, 10])("a crash reported %i steps late is a contact with the speed before it", async (lag, context) => {
  const rig = await provingGround(context);
  const { request } = BridgeClient.prototype;
  const held: Snapshot["collisions"][] = Array(lag).fill([]);
  const spy = vi.spyOn(BridgeClient.prototype, "request").mockImplementation(async function (
    this: BridgeClient,
    ...args
  ) {
    const result = await request.apply(this, args);
    if (!("collisions" in result)) return result;
    held.push(result.collisions);
    return { ...result, collisions: held.shift()! };
  });
  onTestFinished(() => spy.mockRestore());
  const { step } = await start(rig, [parked("leader", 90, 0)], { ego: { ...START, speed: 8 } });
  let state = await step();
  while (!state.contacts?.length && state.time < 3) state = await step();
  expect(state.contacts![0]).toMatchObject({ other: { id: "leader" }, speed: expect.closeTo(8, 0) });
  expect(state.ego.speed).toBeCloseTo(0, 1);
});

test("the server's traffic lights take the place of ours, and change", async (context) => {
  const map = loadMap(sharedMap(context, "carla/Town01.xodr"));
  const lightsAt = () => new Map([["ours", "red"] as const]);
  const ego = { ...START, x: 100, y: 0, z: 0 };
  const { state, step } = await start(await startRig(context), [], { map, ego, lightsAt, step: 0.1 });
  const signals = [...map.text.matchAll(/<signal [^>]*\bid="(\d+)"[^>]*type="1000001"/g)].map(([, id]) => id!);
  expect([...state.lights!.keys()].sort()).toEqual([...new Set(signals)].sort());
  const [signal] = [...state.lights!].find(([, colour]) => colour !== "red") ?? [signals[0]!];
  const seen = new Set([state.lights!.get(signal)]);
  for (let i = 0; i < 1000 && seen.size < 3; i++) seen.add((await step()).lights!.get(signal));
  expect([...seen].sort()).toEqual(["green", "red", "yellow"]);
});

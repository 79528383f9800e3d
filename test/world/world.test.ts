import { afterAll, describe, expect, onTestFinished, type TestContext, test } from "vitest";
import type { Controls } from "../../src/vehicle/vehicle.js";
import { CarlaWorld } from "../../src/world/carla/carla-world.js";
import { onProvingGround, PROVING_GROUND } from "../../src/world/carla/proving-ground.js";
import { EmbeddedWorld } from "../../src/world/embedded/embedded-world.js";
import type { World, WorldSetup, WorldState } from "../../src/world/world.js";
import { Rig } from "../stand-in/rig.js";
import { carlaPython } from "../support/needs.js";
import { Procession } from "./procession.js";

const STEP = 0.05;
let rig: Promise<Rig> | undefined;
afterAll(async () => (await rig)?.stop());

const WORLDS: Record<string, (context: TestContext) => Promise<World>> = {
  embedded: async () => new EmbeddedWorld(),
  async carla(context) {
    carlaPython(context);
    rig ??= new Rig().start();
    return new CarlaWorld({ endpoint: (await rig).endpoint });
  },
};

function near<T extends object>(value: T, digits: number): object {
  const close = (part: unknown): unknown => (typeof part === "number" ? expect.closeTo(part, digits) : part);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, close(part)]));
}

describe.for(Object.keys(WORLDS))("the %s world", (name) => {
  async function start(context: TestContext, speed: number, changes: Partial<WorldSetup> = {}) {
    const world = await WORLDS[name]!(context);
    onTestFinished(() => world.close());
    const ego = onProvingGround(80, -2.5, speed);
    const setup = { map: PROVING_GROUND, step: STEP, actuation: "controls", ego, traffic: new Procession() } as const;
    let { vehicle, state } = await world.start({ ...setup, ...changes });
    const drive = async (seconds: number, controls: Partial<Controls> = {}): Promise<WorldState> => {
      const command = { controls: { steer: 0, acceleration: 0, reverse: false, ...controls } };
      for (let i = 0; i < Math.round(seconds / STEP); i++) state = await world.step(command);
      return structuredClone(state);
    };
    return { world, vehicle, first: structuredClone(state), placement: ego, drive };
  }

  test.for([0, 20, -2])("starts at time 0, at its placement and at %d m/s", async (speed, context) => {
    const { vehicle, first, placement } = await start(context, speed);
    expect(first.time).toBe(0);
    expect(first.ego).toMatchObject({ ...near(placement, 1), id: "ego", length: vehicle.length, width: vehicle.width });
    expect(vehicle.wheelbase / vehicle.length).toBeCloseTo(0.6, 1);
    expect(vehicle.rearAxle / vehicle.wheelbase).toBeCloseTo(0.5, 1);
  });

  test("gives the acceleration that is asked for, brakes to a stop and stays there", async (context) => {
    const { drive, vehicle } = await start(context, 5);
    const [early, late] = [await drive(2, { acceleration: 1.5 }), await drive(2, { acceleration: 1.5 })];
    expect(late.time).toBeCloseTo(4, 9);
    expect((late.ego.speed - early.ego.speed) / 2).toBeCloseTo(1.5, 1);
    const stopped = await drive(2, { acceleration: -vehicle.maxBrake });
    expect(stopped.ego.speed).toBeCloseTo(0, 3);
    expect((await drive(2, { acceleration: -1 })).ego).toMatchObject(near(stopped.ego, 3));
  });

  test.for([
    { way: "left going forward", steer: 0.3, reverse: false },
    { way: "right in reverse", steer: -0.4, reverse: true },
  ])("turns like a bicycle, steered $way", async ({ steer, reverse }, context) => {
    const { drive, vehicle } = await start(context, 0);
    await drive(2.5, { steer, reverse, acceleration: 1 });
    const [from, to] = [await drive(1, { steer, reverse }), await drive(1, { steer, reverse })];
    const speed = (from.ego.speed + to.ego.speed) / 2;
    expect(reverse ? -speed : speed).toBeGreaterThan(1.5);
    expect(Math.atan((vehicle.wheelbase * (to.ego.heading - from.ego.heading)) / speed) / steer).toBeCloseTo(1, 1);
  });

  test("puts the ego where it is told, with ideal actuation", async (context) => {
    const { world, first, placement } = await start(context, 12, { actuation: "ideal" });
    expect(first.ego).toMatchObject(near(placement, 3));
    const next = { ...onProvingGround(81, 1, -3), heading: -3 };
    expect((await world.step({ placement: next })).ego).toMatchObject(near(next, 3));
  });

  test("shows agents of every kind as they come, move and go", async (context) => {
    const traffic = new Procession();
    traffic.add("car", "car", [4.7, 1.9], onProvingGround(100, -2.5, 10));
    traffic.add("lorry", "truck", [12, 2.5], onProvingGround(80, 7.5, 8));
    traffic.add("wall", "static", [30, 0.1], onProvingGround(80, -20, 0));
    const { first, drive } = await start(context, 5, { traffic });
    const expected = (): object[] => traffic.actors.map((actor) => near(actor, 3));
    expect(first.actors).toEqual(expected());
    traffic.add("walker", "pedestrian", [0.5, 0.5], onProvingGround(120, 12, 1.4));
    traffic.add("cone", "static", [0.4, 0.4], onProvingGround(130, 0, 0));
    traffic.remove("lorry");
    expect((await drive(STEP)).actors).toEqual(expected());
    expect((await drive(1)).actors).toEqual(expected());
  });

  test("steps the traffic once a step, with the ego and the lights as they were", async (context) => {
    const traffic = new Procession();
    const lightsAt = (time: number) => new Map([["signal", time === 0 ? "red" : "green"] as const]);
    const { first, drive } = await start(context, 10, { traffic, lightsAt });
    const second = await drive(STEP);
    await drive(STEP);
    expect(second.lights?.get("signal")).toBe("green");
    expect(traffic.seen).toEqual([
      { egoX: first.ego.x, light: "red" },
      { egoX: second.ego.x, light: "green" },
    ]);
  });

  test("may be closed before it starts, and twice", async (context) => {
    const world = await WORLDS[name]!(context);
    await expect(Promise.all([world.close(), world.close()])).resolves.toEqual([undefined, undefined]);
  });
});

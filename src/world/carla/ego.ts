import { SystemFailure } from "../../base/errors.js";
import { printable } from "../../base/text.js";
import { Chauffeur } from "../../control/chauffeur.js";
import { bicycleAngleAt } from "../../control/steering.js";
import { clamp } from "../../geometry/scalar.js";
import { type Actor, EGO_ID } from "../../vehicle/actor.js";
import type { Vehicle } from "../../vehicle/vehicle.js";
import type { Command, Placement } from "../world.js";
import type { BridgeClient } from "./bridge-client.js";
import { type Batch, type Body, type Chassis, type Control, emptyBatch, type Snapshot } from "./protocol.js";
import { newActor, readRow, wirePose } from "./rows.js";

/** m above the road, on the first try and on later ones. Any higher could land on whatever is in the way. */
const FIRST_LIFT = 0.4;
const LATER_LIFT = 0.8;
/** Simulated s: for the start to clear, for a new car to come to rest and find its gear, and for its brakes to let go. */
const CLEARING_SECONDS = 2;
const SETTLING_SECONDS = 2.5;
const RELEASING_SECONDS = 0.3;
/** m/s that drag could take in one step. */
const MAX_LOSS = 0.3;
/** m/s up to which the whole steering range is promised. */
const PARKING_SPEED = 3;
/** rad. CARLA's cars turn their wheels far beyond a real car's. */
const MAX_STEER = 0.7;
/** The share of full lock that planners may count on. */
const USABLE_LOCK = 0.95;
/** The server does not tell these, so they are what an ordinary car can do. */
const LIMITS = { maxSteerRate: 0.6, maxAccel: 3, maxBrake: 7 };

const BRAKED: Control = { throttle: 0, brake: 1, steer: 0, reverse: false, gear: null };

export interface EgoSetup {
  readonly body: Body;
  readonly placement: Placement;
  readonly physics: boolean;
  readonly step: number;
}

/** Does one step, and is the only way in which the world advances. */
export type Tick = (batch: Batch) => Promise<Snapshot>;

/** Our car in CARLA. */
export class Ego {
  readonly actor: Actor;
  readonly vehicle: Vehicle;
  readonly #dt: number;
  readonly #chauffeur: Chauffeur;
  /** Set while the car is placed instead of driven, for CARLA then reports no speed. */
  #placedSpeed: number | undefined;

  /** Resolves once the car stands at its placement, in the gear for its speed. */
  static async spawn(bridge: BridgeClient, tick: Tick, setup: EgoSetup): Promise<Ego> {
    const { placement, physics, step } = setup;
    const id = await spawnWhenClear(tick, setup);
    const ego = new Ego(id, setup, await bridge.request("ego", { id, physics }));
    if (!physics) return ego;
    // A new car is in neutral, and would ignore the throttle for seconds.
    const cruising = 1 + ego.chassis.upshifts.filter((upshift) => upshift < placement.speed).length;
    const reverse = placement.speed < 0;
    for (let i = 0; i < SETTLING_SECONDS / step; i++) {
      const gear = reverse ? -1 : i === 0 ? 1 : cruising;
      const brake = placement.speed !== 0 && i * step > SETTLING_SECONDS - RELEASING_SECONDS ? 0 : 1;
      ego.observe(await tick({ ...emptyBatch(), control: { ...BRAKED, brake, reverse, gear } }));
    }
    return ego;
  }

  private constructor(
    readonly id: number,
    { body, step }: EgoSetup,
    readonly chassis: Chassis,
  ) {
    const { blueprint, ...size } = body;
    const { wheelbase, rearAxle, maxWheelAngle } = chassis;
    if (!(wheelbase > 0.5 && wheelbase < size.length && maxWheelAngle > 0.05)) {
      const figures = `a wheelbase of ${wheelbase.toFixed(2)} m and a lock of ${maxWheelAngle.toFixed(2)} rad`;
      throw new SystemFailure(`CARLA gives ${printable(blueprint)} ${figures}, so it cannot be driven`);
    }
    const maxSteer = Math.min(MAX_STEER, USABLE_LOCK * bicycleAngleAt(chassis, PARKING_SPEED));
    this.vehicle = { ...size, wheelbase, rearAxle, maxSteer, ...LIMITS };
    this.actor = newActor(EGO_ID, "car", size);
    this.#dt = step;
    this.#chauffeur = new Chauffeur(this.vehicle, chassis, step);
  }

  command(command: Command, batch: Batch): void {
    if ("controls" in command) {
      batch.control = { ...this.#chauffeur.drive(command.controls, this.actor), gear: null };
    } else {
      batch.place.push([this.id, ...wirePose(command.placement)]);
      this.#placedSpeed = command.placement.speed;
    }
  }

  /** Step `index` of a run-up of `steps`, which ends at the placement and at its speed. */
  runUp(placement: Placement, index: number, steps: number, batch: Batch): void {
    const { heading, pitch, speed } = placement;
    batch.control = { ...BRAKED, brake: speed === 0 ? 1 : 0, reverse: speed < 0 };
    if (speed === 0) return;
    // Drag acts within the step, so the last step makes up for what the one before it lost.
    const lost = index === steps - 1 ? clamp(speed - this.actor.speed, -MAX_LOSS, MAX_LOSS) : 0;
    const [level, rise] = [(speed + lost) * Math.cos(pitch), (speed + lost) * Math.sin(pitch)];
    const velocity: Batch["velocity"] = [level * Math.cos(heading), level * Math.sin(heading), rise];
    batch.velocity = velocity;
    if (index > 0) return;
    const [dx, dy, dz] = velocity.map((part) => part * this.#dt * steps);
    // The height is the one at which the car has come to rest on its springs.
    batch.place.push([this.id, placement.x - dx!, placement.y - dy!, this.actor.z - dz!, heading, this.actor.pitch]);
  }

  observe(snapshot: Snapshot): void {
    const row = snapshot.actors.find(([id]) => id === this.id);
    if (!row) throw new SystemFailure("the ego vanished from the CARLA server");
    readRow(row, this.actor);
    this.actor.speed = this.#placedSpeed ?? this.actor.speed;
  }
}

async function spawnWhenClear(tick: Tick, { body, placement, step }: EgoSetup): Promise<number> {
  let outcome: number | string | undefined;
  for (let i = 0; i < CLEARING_SECONDS / step; i++) {
    const lift = i === 0 ? FIRST_LIFT : LATER_LIFT;
    const spawn = [{ blueprint: body.blueprint, pose: wirePose(placement), lift, physics: true }];
    [outcome] = (await tick({ ...emptyBatch(), spawn })).spawned;
    if (typeof outcome === "number") return outcome;
  }
  const place = `x = ${placement.x.toFixed(1)}, y = ${placement.y.toFixed(1)}`;
  throw new SystemFailure(`CARLA could not spawn the ego at ${place}: ${printable(String(outcome))}`);
}

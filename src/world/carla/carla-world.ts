import type { Lights } from "../../road/town/lights.js";
import type { Actor } from "../../vehicle/actor.js";
import type { Vehicle } from "../../vehicle/vehicle.js";
import type { Command, Contact, World, WorldSetup, WorldState } from "../world.js";
import { Blueprints } from "./blueprints.js";
import { BridgeClient, type BridgeOptions } from "./bridge-client.js";
import { Ego } from "./ego.js";
import { type ActorRow, type Batch, emptyBatch, type Snapshot } from "./protocol.js";
import { LIFTS, Puppets } from "./puppets.js";
import { Strangers } from "./strangers.js";

export { DEFAULT_ENDPOINT } from "./defaults.js";

export interface CarlaOptions extends BridgeOptions {
  /** The ego's, such as `vehicle.tesla.model3`. */
  readonly blueprint?: string | undefined;
}

/** What a car may scrape without having hit anything. */
const UNDERFOOT = /^static\.(road|roadline|sidewalk|ground|terrain)$/i;
/** Frames by which a collision's event may lag. It comes on a thread of its own, and a step may take just 1 ms. */
const LATEST_EVENT = 4096;

/** CARLA, through the bridge. */
export class CarlaWorld implements World {
  readonly #bridge: BridgeClient;
  readonly #blueprint: string | undefined;
  readonly #rows = new Map<number, ActorRow>();
  /** Undefined while the server has shown no traffic light. */
  #serverLights: Map<string, "red" | "yellow" | "green"> | undefined;
  #lights: Lights | undefined;
  #setup!: WorldSetup;
  #ego!: Ego;
  #puppets!: Puppets;
  #strangers!: Strangers;
  #firstFrame = Number.POSITIVE_INFINITY;
  #steps = 0;
  /** The ego's speed before each recent frame, as a ring. */
  readonly #speedsBefore = new Float64Array(LATEST_EVENT);

  constructor(options: CarlaOptions) {
    this.#bridge = new BridgeClient(options);
    this.#blueprint = options.blueprint;
  }

  /** Has the server load one of its towns, and resolves with its OpenDRIVE text. */
  async fetchMap(name: string): Promise<string> {
    return (await this.#bridge.request("map", { name })).opendrive;
  }

  async start(setup: WorldSetup): Promise<{ vehicle: Vehicle; state: WorldState }> {
    const { map, step, ego: placement } = setup;
    const physics = setup.actuation === "controls";
    const blueprints = new Blueprints(this.#bridge);
    this.#setup = setup;
    this.#puppets = new Puppets(setup.traffic, blueprints);
    this.#strangers = new Strangers(step);
    await this.#bridge.open({ step, map: map.name, opendrive: map.text });
    const body = await blueprints.forEgo(this.#blueprint);
    this.#ego = await Ego.spawn(this.#bridge, (batch) => this.#tick(batch), { body, placement, physics, step });

    // The ego's run-up lasts as long as the traffic may need for its spawns.
    let state!: WorldState;
    for (let i = 0; i < LIFTS.length; i++) {
      const batch = emptyBatch();
      if (physics) this.#ego.runUp(placement, i, LIFTS.length, batch);
      else this.#ego.command({ placement }, batch);
      state = await this.#advance(batch);
    }
    return { vehicle: this.#ego.vehicle, state };
  }

  step(command: Command): Promise<WorldState> {
    const { step, traffic } = this.#setup;
    const batch = emptyBatch();
    traffic.step(step, this.#ego.actor, this.#lights);
    this.#ego.command(command, batch);
    this.#steps++;
    return this.#advance(batch);
  }

  close(): Promise<void> {
    return this.#bridge.close();
  }

  async #advance(batch: Batch): Promise<WorldState> {
    const ego = this.#ego.actor;
    await this.#puppets.command(batch);
    const snapshot = await this.#tick(batch);
    if (this.#steps === 0) this.#firstFrame = snapshot.frame;
    this.#speedsBefore[snapshot.frame % LATEST_EVENT] = ego.speed;
    this.#ego.observe(snapshot);
    const actors = [...this.#strangers.actors.values()];
    this.#puppets.observe(snapshot, this.#rows, actors);
    const time = this.#steps * this.#setup.step;
    this.#lights = this.#serverLights ?? this.#setup.lightsAt?.(time);
    return { time, ego, actors, lights: this.#lights, contacts: this.#contacts(snapshot) };
  }

  async #tick(batch: Batch): Promise<Snapshot> {
    const snapshot = await this.#bridge.request("step", batch);
    this.#rows.clear();
    for (const row of snapshot.actors) this.#rows.set(row[0], row);
    this.#strangers.observe(snapshot, this.#rows);
    for (const [signal, colour] of snapshot.lights) {
      this.#serverLights ??= new Map();
      if (colour === "off") this.#serverLights.delete(signal);
      else this.#serverLights.set(signal, colour);
    }
    return snapshot;
  }

  #contacts({ collisions }: Snapshot): Contact[] {
    return collisions
      .filter((event) => event.frame > this.#firstFrame && !UNDERFOOT.test(event.blueprint))
      .map((event) => ({
        other: this.#puppets.find(event.id) ?? this.#strangers.actors.get(event.id) ?? this.#scenery(event.blueprint),
        speed: this.#speedsBefore[event.frame % LATEST_EVENT]!,
      }));
  }

  /** CARLA tells only what sort of thing was hit, so it is put where the ego is. */
  #scenery(id: string): Actor {
    return { ...this.#ego.actor, id, kind: "static", speed: 0 };
  }
}

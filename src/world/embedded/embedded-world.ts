import type { Lights } from "../../road/town/lights.js";
import { type Actor, EGO_ID } from "../../vehicle/actor.js";
import { SALOON, type Vehicle } from "../../vehicle/vehicle.js";
import type { Command, Ground, Placement, World, WorldSetup, WorldState } from "../world.js";
import { Bicycle } from "./bicycle.js";

/** The embedded world's ego at a placement. */
export function saloonAt({ x, y, z, heading, pitch, speed }: Placement): Actor {
  const { length, width, height } = SALOON;
  return { id: EGO_ID, kind: "car", length, width, height, x, y, z, heading, pitch, speed };
}

/** Lanecraft's own world. Boxes pass through each other: collisions are the judge's to find. */
export class EmbeddedWorld implements World {
  readonly #ground: Ground | undefined;
  readonly #bicycle = new Bicycle(SALOON);
  #setup!: WorldSetup;
  #ego!: Actor;
  #lights: Lights | undefined;
  #steps = 0;

  /** Without a `ground`, a driven ego stays at the height that it starts at. */
  constructor(ground?: Ground) {
    this.#ground = ground;
  }

  async start(setup: WorldSetup): Promise<{ vehicle: Vehicle; state: WorldState }> {
    this.#setup = setup;
    this.#ego = saloonAt(setup.ego);
    return { vehicle: SALOON, state: this.#state() };
  }

  async step(command: Command): Promise<WorldState> {
    const { step, traffic } = this.#setup;
    traffic.step(step, this.#ego, this.#lights);
    if ("controls" in command) {
      this.#bicycle.advance(this.#ego, command.controls, step);
      this.#ground?.(this.#ego);
    } else {
      this.#ego = saloonAt(command.placement);
    }
    this.#steps++;
    return this.#state();
  }

  async close(): Promise<void> {}

  #state(): WorldState {
    const { step, traffic, lightsAt } = this.#setup;
    const time = this.#steps * step;
    this.#lights = lightsAt?.(time);
    return { time, ego: this.#ego, actors: traffic.actors, lights: this.#lights };
  }
}

import type { Observation, ObservedActor } from "../planners/planner.js";
import type { Actor } from "../vehicle/actor.js";
import type { WorldState } from "../world/world.js";
import type { Run } from "./observer.js";

/** Gives a planner what a car could know, as copies: it can neither read an agent's mind nor move the world. */
export class Sensor {
  readonly #run: Run;

  constructor(run: Run) {
    this.#run = run;
  }

  observe({ time, ego, actors }: WorldState): Observation {
    const { scenario, stage } = this.#run;
    const seen: ObservedActor[] = [];
    for (const actor of actors) {
      if ((actor.x - ego.x) ** 2 + (actor.y - ego.y) ** 2 > scenario.ego.sensorRange ** 2) continue;
      seen.push(copyOf(actor, stage.revealedSpeed?.(actor.id)));
    }
    return { time, ego: copyOf(ego, undefined), actors: seen };
  }
}

function copyOf(actor: Actor, desiredSpeed: number | undefined): ObservedActor {
  const { id, kind, x, y, z, heading, pitch, speed, length, width, height } = actor;
  return { id, kind, x, y, z, heading, pitch, speed, length, width, height, desiredSpeed };
}

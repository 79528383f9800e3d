import { Random } from "../base/random.js";
import { wrapAngle } from "../geometry/angle.js";
import { boxesOverlap } from "../geometry/box.js";
import { norm } from "../geometry/scalar.js";
import type { Observation, ObservedActor, SensorSpecification } from "../planners/planner.js";
import { type Scenario, STEP } from "../scenario/schema.js";
import { type Actor, onOneLevel } from "../vehicle/actor.js";
import type { WorldState } from "../world/world.js";
import type { Run } from "./observer.js";

export function sensorOf({ ego }: Scenario): SensorSpecification {
  return {
    range: ego.sensorRange,
    latency: Math.round(ego.sensorLatency / STEP) * STEP,
    noise: { ...ego.sensorNoise },
  };
}

/** Gives a planner what a car could know, as copies: it can neither read an agent's mind nor move the world. */
export class Sensor {
  readonly #run: Run;
  readonly #specification: SensorSpecification;
  readonly #random: Random;
  readonly #noisy: boolean;
  /** The sightings that are still on their way to the planner, oldest first. */
  readonly #underWay: ObservedActor[][] = [];

  constructor(run: Run) {
    this.#run = run;
    this.#specification = sensorOf(run.scenario);
    this.#random = new Random(run.scenario.seed, "sensor");
    this.#noisy = Object.values(this.#specification.noise).some((deviation) => deviation > 0);
  }

  observe({ time, ego, actors, lights }: WorldState): Observation {
    const { scenario, stage } = this.#run;
    const { range, latency } = this.#specification;
    const seen: ObservedActor[] = [];
    for (const actor of actors) {
      if (norm(actor.x - ego.x, actor.y - ego.y) > range) continue;
      if (scenario.ego.sensorOcclusion && isHidden(actor, ego, actors)) continue;
      const copy = copyOf(actor, stage.revealedSpeed?.(actor.id));
      seen.push(this.#noisy ? this.#blurred(copy) : copy);
    }
    // The sensor was running before time 0, and everyone was then driving as they do at the start.
    for (let age = time === 0 ? Math.round(latency / STEP) : 0; age > 0; age--) {
      this.#underWay.push(seen.map((actor) => earlier(actor, age * STEP)));
    }
    this.#underWay.push(seen);
    return { time, ego: copyOf(ego, undefined), actors: this.#underWay.shift()!, lights: lights && new Map(lights) };
  }

  #blurred(actor: ObservedActor): ObservedActor {
    const { position, speed, heading } = this.#specification.noise;
    const random = this.#random;
    return {
      ...actor,
      x: actor.x + position * random.normal(),
      y: actor.y + position * random.normal(),
      heading: wrapAngle(actor.heading + heading * random.normal()),
      speed: actor.speed + speed * random.normal(),
    };
  }
}

function copyOf(actor: Actor, desiredSpeed: number | undefined): ObservedActor {
  const { id, kind, x, y, z, heading, pitch, speed, length, width, height } = actor;
  return { id, kind, x, y, z, heading, pitch, speed, length, width, height, desiredSpeed };
}

function earlier(actor: ObservedActor, seconds: number): ObservedActor {
  const back = actor.speed * seconds;
  return { ...actor, x: actor.x - back * Math.cos(actor.heading), y: actor.y - back * Math.sin(actor.heading) };
}

/** Whether other boxes on its level block the lines of sight, in plan, from the ego's centre to all its corners. */
function isHidden(actor: Actor, ego: Actor, actors: readonly Actor[]): boolean {
  const cos = Math.cos(actor.heading) / 2;
  const sin = Math.sin(actor.heading) / 2;
  const isBlocked = (along: number, across: number): boolean => {
    const dx = actor.x + along * cos - across * sin - ego.x;
    const dy = actor.y + along * sin + across * cos - ego.y;
    const line = { x: ego.x + dx / 2, y: ego.y + dy / 2, heading: Math.atan2(dy, dx), length: norm(dx, dy), width: 0 };
    return actors.some((other) => other !== actor && onOneLevel(other, ego) && boxesOverlap(line, other));
  };
  return [actor.length, -actor.length].every(
    (along) => isBlocked(along, actor.width) && isBlocked(along, -actor.width),
  );
}

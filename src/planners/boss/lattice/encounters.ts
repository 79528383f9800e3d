import type { Pose } from "../../../geometry/pose.js";
import type { Vehicle } from "../../../vehicle/vehicle.js";
import type { Observation, ObservedActor } from "../../planner.js";
import { Motion } from "../generator/motion.js";
import { type Encounter, Obstacles, STANDING } from "../obstacles.js";

/** m added to the length and the width of an actor that moves. */
const ROOM_ALONG = 2;
const ROOM_ACROSS = 0.7;
/** The moments at which a standing car is checked: how many, and the s between them. */
const MOMENTS = 13;
const INTERVAL = 0.25;

/** Checks motions that follow one another against the other actors, with and without room round those that move. */
export class Encounters {
  readonly #roomy: Obstacles;
  readonly #bare: Obstacles;
  readonly #standing = new Motion();

  constructor(vehicle: Vehicle) {
    this.#roomy = new Obstacles(vehicle);
    this.#bare = new Obstacles(vehicle);
    this.#standing.count = MOMENTS;
    for (let i = 0; i < MOMENTS; i++) this.#standing.time[i] = i * INTERVAL;
  }

  update(observation: Observation): void {
    this.#roomy.update({ ...observation, actors: observation.actors.map(withRoom) });
    this.#bare.update(observation);
  }

  /** Where the motions first come too close to someone. */
  first(motions: readonly Motion[]): Encounter | undefined {
    return checkInTurn(this.#roomy, motions).find(({ actor }) => actor);
  }

  /** Whether someone who moves would come too close to a car that stood at a pose. */
  wouldBeHitAt(pose: Pose): boolean {
    return Math.abs(this.#roomy.check(this.#standingAt(pose)).actor?.speed ?? 0) >= STANDING;
  }

  /** The choice that keeps farthest from everyone, if that is farther than standing at `stop` would. */
  widest<T extends { readonly used: readonly Motion[] }>(choices: readonly T[], stop: Pose): T | undefined {
    const gaps = choices.map(({ used }) =>
      Math.min(...checkInTurn(this.#bare, used).map(({ clearance }) => clearance)),
    );
    const widest = Math.max(...gaps);
    const toBeat = Math.max(0, this.#bare.check(this.#standingAt(stop)).clearance);
    return widest > toBeat ? choices[gaps.indexOf(widest)] : undefined;
  }

  #standingAt({ x, y, heading }: Pose): Motion {
    const standing = this.#standing;
    standing.x.fill(x);
    standing.y.fill(y);
    standing.heading.fill(heading);
    return standing;
  }
}

function checkInTurn(obstacles: Obstacles, motions: readonly Motion[]): Encounter[] {
  let [time, distance] = [0, 0];
  return motions.map((motion) => {
    const encounter = obstacles.check(motion, time);
    encounter.distance += distance;
    time += motion.duration;
    distance += motion.distance[motion.count - 1]!;
    return encounter;
  });
}

function withRoom(actor: ObservedActor): ObservedActor {
  if (Math.abs(actor.speed) < STANDING) return actor;
  return { ...actor, length: actor.length + ROOM_ALONG, width: actor.width + ROOM_ACROSS };
}

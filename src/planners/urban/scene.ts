import type { Box } from "../../geometry/box.js";
import { norm } from "../../geometry/scalar.js";
import { emptyReferencePoint, type PathPosition } from "../../road/town/reference-path.js";
import type { Actor } from "../../vehicle/actor.js";
import type { Observation } from "../planner.js";
import type { Guidance, TownGuide } from "../town/guidance.js";
import { INTERVAL, INTERVALS } from "./settings.js";

/** m/s below which an actor stands, and s that it must have stood to be driven round. */
const STANDING_SPEED = 0.2;
const SETTLING_TIME = 1.5;
/** m. Standing actors further away do not matter yet. */
const RANGE = 80;
/** m that a pedestrian's box grows on every side. */
const PERSONAL_SPACE = 0.45;
/** m above or below the road beyond which an actor is on another level. */
const SAME_LEVEL = 2.5;

export interface Standing extends Box, PathPosition {
  readonly actor: Readonly<Actor>;
  /** True if the car is to find a way round it, false if it is to wait behind it. */
  isObstacle: boolean;
}

export class Mover {
  readonly #track: Box[] = [];

  constructor(
    readonly actor: Readonly<Actor>,
    private readonly guide: TownGuide,
  ) {}

  /** Where it is predicted to be after so many intervals. */
  boxAt(interval: number): Box {
    let box = this.#track[interval];
    if (!box) {
      box = this.#track[interval] = boxOf(this.actor);
      this.guide.predict(this.actor, interval * INTERVAL, box);
    }
    return box;
  }

  get track(): Box[] {
    return Array.from({ length: INTERVALS }, (_, interval) => this.boxAt(interval));
  }
}

const point = emptyReferencePoint();

/** Sorts the actors of an observation into those that stand and those that move. */
export class Scene {
  standing: Standing[] = [];
  /** All but the car ahead, which is followed, and those behind, which follow. */
  movers: Mover[] = [];
  /** When each actor in view last moved. */
  #movedAt = new Map<string, number>();

  constructor(private readonly guide: TownGuide) {}

  update({ time, ego, actors }: Observation, guidance: Guidance, forward: boolean): void {
    const { leader, stop } = guidance;
    const followed = leader?.queueing && leader.speed > -STANDING_SPEED ? leader : undefined;
    // Vehicles from here on are traffic that will have left by the time the car gets there.
    const traffic = Math.min(stop?.station ?? Infinity, followed ? guidance.station + followed.gap : Infinity);
    const movedAt = new Map<string, number>();
    this.standing = [];
    this.movers = [];
    for (const actor of actors) {
      const moves = Math.abs(actor.speed) > STANDING_SPEED;
      movedAt.set(actor.id, moves ? time : (this.#movedAt.get(actor.id) ?? -Infinity));
      if (Math.abs(actor.z - ego.z) > SAME_LEVEL && this.#isOnAnotherLevel(actor, guidance.station)) continue;
      if (moves) {
        const ignored = forward && (actor.id === followed?.actor.id || isFollowing(actor, ego));
        if (!ignored) this.movers.push(new Mover(actor, this.guide));
      } else if (norm(actor.x - ego.x, actor.y - ego.y) < RANGE) {
        const standing = { ...boxOf(actor), actor, station: 0, offset: 0, isObstacle: false };
        this.guide.path.project(actor.x, actor.y, guidance.station, standing);
        const isTraffic = isVehicle(actor) && (standing.station > traffic || actor.id === followed?.actor.id);
        standing.isObstacle = !isTraffic && time - movedAt.get(actor.id)! > SETTLING_TIME;
        this.standing.push(standing);
      }
    }
    this.#movedAt = movedAt;
  }

  #isOnAnotherLevel(actor: Readonly<Actor>, near: number): boolean {
    const { path } = this.guide;
    const { station } = path.project(actor.x, actor.y, near, { station: 0, offset: 0 });
    return Math.abs(actor.z - path.pointAt(station, point).z) > SAME_LEVEL;
  }
}

export function isVehicle({ kind }: Readonly<Actor>): boolean {
  return kind === "car" || kind === "truck";
}

function boxOf({ kind, x, y, heading, length, width }: Readonly<Actor>): Box {
  const space = kind === "pedestrian" ? 2 * PERSONAL_SPACE : 0;
  return { x, y, heading, length: length + space, width: width + space };
}

/** Behind the ego, in line with it, and going its way. */
function isFollowing(actor: Readonly<Actor>, ego: Readonly<Actor>): boolean {
  const dx = actor.x - ego.x;
  const dy = actor.y - ego.y;
  const behind = -dx * Math.cos(ego.heading) - dy * Math.sin(ego.heading);
  const aside = Math.abs(dy * Math.cos(ego.heading) - dx * Math.sin(ego.heading));
  return behind > ego.length / 2 && aside < ego.width && Math.cos(actor.heading - ego.heading) > 0;
}

import { wrapAngle } from "../../geometry/angle.js";
import { halfExtent } from "../../geometry/box.js";
import { followClothoid } from "../../geometry/clothoid.js";
import type { Pose, Pose3 } from "../../geometry/pose.js";
import { clamp, lerp, norm } from "../../geometry/scalar.js";
import type { Vehicle } from "../../vehicle/vehicle.js";
import type { Observation, ObservedActor } from "../planner.js";
import type { Motion } from "./generator/motion.js";

/** s: how far ahead, and how finely, those who move are predicted. Later they are not looked at. */
const HORIZON = 3;
const INTERVAL = 0.25;
const SAMPLES = HORIZON / INTERVAL + 1;
/** m/s under which an actor counts as standing. */
export const STANDING = 0.1;
/** m of clearance beyond which an obstacle makes no difference. */
export const NEAR = 1;
/** m of height that part a bridge from the road under it. */
const OTHER_LEVEL = 3;
/** 1/m. No car turns more tightly. */
const MAX_CURVATURE = 0.25;

/** Writes where an actor will be in `time` s. Without one, actors keep their speed and their rate of turning. */
export type Predictor = (actor: ObservedActor, time: number, out: Pose) => void;

/** How a motion fares among the obstacles. */
export interface Encounter {
  /** m between the boxes at their nearest, up to `NEAR`. Not positive where they overlap. */
  clearance: number;
  /** m along the motion, and s after the observation, of the first overlap. Infinity without one. */
  distance: number;
  time: number;
  actor: ObservedActor | undefined;
}

class Bounds {
  minX = Number.POSITIVE_INFINITY;
  minY = Number.POSITIVE_INFINITY;
  maxX = Number.NEGATIVE_INFINITY;
  maxY = Number.NEGATIVE_INFINITY;

  include(x: number, y: number, radius: number): void {
    this.minX = Math.min(this.minX, x - radius);
    this.minY = Math.min(this.minY, y - radius);
    this.maxX = Math.max(this.maxX, x + radius);
    this.maxY = Math.max(this.maxY, y + radius);
  }

  meets(other: Bounds): boolean {
    return this.minX < other.maxX && other.minX < this.maxX && this.minY < other.maxY && other.minY < this.maxY;
  }
}

interface Track {
  readonly actor: ObservedActor;
  readonly radius: number;
  /** One for an actor that stands. */
  readonly poses: readonly Pose[];
  readonly bounds: Bounds;
}

/** Section 5.4: the other actors' predicted motion, and the hierarchical check of a motion against it in space and time. */
export class Obstacles {
  #tracks: Track[] = [];
  #last = new Map<string, Pose>();
  readonly #vehicle: Vehicle;
  readonly #predictor: Predictor | undefined;
  readonly #own: Pose = { x: 0, y: 0, heading: 0 };
  readonly #other: Pose = { x: 0, y: 0, heading: 0 };

  constructor(vehicle: Vehicle, predictor?: Predictor) {
    this.#vehicle = vehicle;
    this.#predictor = predictor;
  }

  /** Predicts every actor that `matters`, at its present speed. */
  update({ ego, actors }: Observation, matters: (actor: ObservedActor) => boolean = () => true): void {
    const relevant = actors.filter((actor) => isOnSameLevel(actor, ego) && matters(actor));
    this.#tracks = relevant.map((actor) => this.#predict(actor));
    this.#last = new Map(actors.map(({ id, x, y, heading }) => [id, { x, y, heading }]));
  }

  /** For a motion that begins `startTime` s after the observation. */
  check(motion: Motion, startTime = 0): Encounter {
    const never = Number.POSITIVE_INFINITY;
    const encounter: Encounter = { clearance: NEAR, distance: never, time: never, actor: undefined };
    const { length, width, rearAxle } = this.#vehicle;
    const reach = norm(length / 2 + rearAxle, width / 2) + NEAR;
    const swept = new Bounds();
    for (let i = 0; i < motion.count; i++) swept.include(motion.x[i]!, motion.y[i]!, reach);
    // First the regions that the two sweep, whatever the time.
    for (const track of this.#tracks) {
      if (swept.meets(track.bounds)) this.#checkTrack(motion, startTime, track, reach, encounter);
    }
    return encounter;
  }

  #checkTrack(motion: Motion, startTime: number, track: Track, reach: number, encounter: Encounter): void {
    const own = this.#own;
    const { rearAxle } = this.#vehicle;
    for (let i = 0; i < motion.count; i++) {
      const time = startTime + motion.time[i]!;
      if (time > HORIZON && track.poses.length > 1) return;
      // Then circles, at each moment.
      const other = poseAt(track, time, this.#other);
      if (norm(other.x - motion.x[i]!, other.y - motion.y[i]!) > reach + track.radius) continue;
      // Last, the boxes themselves.
      own.heading = motion.heading[i]!;
      own.x = motion.x[i]! + rearAxle * Math.cos(own.heading);
      own.y = motion.y[i]! + rearAxle * Math.sin(own.heading);
      const gap = boxGap(own, this.#vehicle, other, track.actor);
      encounter.clearance = Math.min(encounter.clearance, gap);
      if (gap > 0) continue;
      if (time < encounter.time) Object.assign(encounter, { time, distance: motion.distance[i]!, actor: track.actor });
      return;
    }
  }

  #predict(actor: ObservedActor): Track {
    const last = this.#last.get(actor.id) ?? actor;
    const moved = Math.sign(actor.speed) * norm(actor.x - last.x, actor.y - last.y);
    const turning = moved === 0 || actor.kind === "pedestrian" ? 0 : wrapAngle(actor.heading - last.heading) / moved;
    const track = { actor, radius: norm(actor.length, actor.width) / 2, poses: [] as Pose[], bounds: new Bounds() };
    for (let i = 0; i < (Math.abs(actor.speed) < STANDING ? 1 : SAMPLES); i++) {
      const pose = { x: actor.x, y: actor.y, heading: actor.heading };
      const time = i * INTERVAL;
      if (i > 0 && this.#predictor) this.#predictor(actor, time, pose);
      else followClothoid(actor, clamp(turning, -MAX_CURVATURE, MAX_CURVATURE), 0, actor.speed * time, pose);
      track.poses.push(pose);
      track.bounds.include(pose.x, pose.y, track.radius);
    }
    return track;
  }
}

export function isOnSameLevel(a: Pose3, b: Pose3): boolean {
  return Math.abs(a.z - b.z) < OTHER_LEVEL;
}

function poseAt({ poses }: Track, time: number, out: Pose): Pose {
  if (poses.length === 1) return poses[0]!;
  const index = Math.min(Math.floor(time / INTERVAL), SAMPLES - 2);
  const fraction = time / INTERVAL - index;
  const from = poses[index]!;
  const to = poses[index + 1]!;
  out.x = lerp(from.x, to.x, fraction);
  out.y = lerp(from.y, to.y, fraction);
  out.heading = from.heading + wrapAngle(to.heading - from.heading) * fraction;
  return out;
}

type Size = Pick<Vehicle, "length" | "width">;

/** The widest gap along any side of two boxes: never more than their distance, and negative just when they overlap. */
export function boxGap(a: Pose, aSize: Size, b: Pose, bSize: Size): number {
  return Math.max(gapAlongSides(a, aSize, b, bSize), gapAlongSides(b, bSize, a, aSize));
}

function gapAlongSides(own: Pose, size: Size, other: Pose, { length, width }: Size): number {
  const dx = other.x - own.x;
  const dy = other.y - own.y;
  const cos = Math.cos(own.heading);
  const sin = Math.sin(own.heading);
  const turn = other.heading - own.heading;
  return Math.max(
    Math.abs(dx * cos + dy * sin) - size.length / 2 - halfExtent(length, width, turn),
    Math.abs(dy * cos - dx * sin) - size.width / 2 - halfExtent(width, length, turn),
  );
}

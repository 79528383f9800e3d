import { type Arc, alongArc } from "../../geometry/arc.js";
import { boxesOverlap } from "../../geometry/box.js";
import type { Pose } from "../../geometry/pose.js";
import { clamp } from "../../geometry/scalar.js";
import type { Actor } from "../../vehicle/actor.js";

/** m/s². */
const ACCELERATION = 1;
const BRAKING = 2.5;
/** m of its way that it wants clear beyond its braking distance, the m between checks, and m of room at each side. */
const HEADWAY = 6;
const STRIDE = 1;
const ROOM = 0.2;
/** After this many s behind a car that stands, it backs off for this many s at this many m/s. */
const PATIENCE = 8;
const RETREAT = { time: 5, speed: 1 };

/** A car that goes round a closed circuit as if it were looking for a spot. It waits for the ego, and makes room. */
export class Cruiser {
  readonly #lap: number;
  #waited = 0;

  constructor(
    readonly actor: Actor,
    private readonly start: Pose,
    private readonly arcs: readonly Arc[],
    private readonly speed: number,
    /** m along the circuit. */
    private station: number,
  ) {
    this.#lap = arcs.reduce((sum, { travel }) => sum + travel, 0);
    this.#place(station, actor);
  }

  step(dt: number, ego: Actor): void {
    const { actor } = this;
    const stalemate = actor.speed === 0 && Math.abs(ego.speed) < 0.05;
    this.#waited =
      (stalemate || this.#waited > PATIENCE) && this.#waited < PATIENCE + RETREAT.time ? this.#waited + dt : 0;
    const wanted = this.#waited > PATIENCE ? -RETREAT.speed : this.speed;
    const target = this.#isClear(Math.sign(wanted), ego) ? wanted : 0;
    const rate = (target - actor.speed) * actor.speed < 0 ? BRAKING : ACCELERATION;
    actor.speed = clamp(target, actor.speed - rate * dt, actor.speed + rate * dt);
    this.station += actor.speed * dt;
    this.#place(this.station, actor);
  }

  #isClear(direction: number, ego: Actor): boolean {
    const { length, width, speed } = this.actor;
    const box = { x: 0, y: 0, heading: 0, length, width: width + 2 * ROOM };
    for (let ahead = STRIDE; ahead <= HEADWAY + (speed * speed) / (2 * BRAKING); ahead += STRIDE) {
      this.#place(this.station + direction * ahead, box);
      if (boxesOverlap(box, ego)) return false;
    }
    return true;
  }

  #place(station: number, out: Pose): void {
    let left = station - this.#lap * Math.floor(station / this.#lap);
    alongArc(this.start, 0, 0, out);
    for (const { curvature, travel } of this.arcs) {
      alongArc(out, curvature, clamp(left, 0, travel), out);
      left -= travel;
    }
  }
}

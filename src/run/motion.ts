import { wrapAngle } from "../geometry/angle.js";
import { norm } from "../geometry/scalar.js";
import { STEP } from "../scenario/schema.js";
import type { Actor } from "../vehicle/actor.js";

/** m that the ego must get from where it was for a standstill to be over. */
const STANDING_RADIUS = 1;

/** The ego's motion over the last step, by differences of what the world reported. NaN until there is enough. */
export class Motion {
  acceleration = Number.NaN;
  jerk = Number.NaN;
  /** Its size: speed times yaw rate. */
  lateralAcceleration = Number.NaN;
  /** m in plan since the start. */
  distance = 0;
  /** s for which it has stayed in one place. */
  standstill = 0;
  readonly #before = { x: Number.NaN, y: Number.NaN, heading: Number.NaN, speed: Number.NaN };
  readonly #stand = { x: Number.NaN, y: Number.NaN, time: 0 };
  #olderAcceleration = Number.NaN;

  update(time: number, { x, y, heading, speed }: Actor): void {
    const before = this.#before;
    const acceleration = (Math.abs(speed) - Math.abs(before.speed)) / STEP;
    this.jerk = (acceleration - this.#olderAcceleration) / (2 * STEP);
    this.#olderAcceleration = this.acceleration;
    this.acceleration = acceleration;
    this.lateralAcceleration = Math.abs((((speed + before.speed) / 2) * wrapAngle(heading - before.heading)) / STEP);
    this.distance += norm(x - before.x, y - before.y) || 0;
    before.x = x;
    before.y = y;
    before.heading = heading;
    before.speed = speed;

    const stand = this.#stand;
    if (!(norm(x - stand.x, y - stand.y) < STANDING_RADIUS)) {
      stand.x = x;
      stand.y = y;
      stand.time = time;
    }
    this.standstill = time - stand.time;
  }
}

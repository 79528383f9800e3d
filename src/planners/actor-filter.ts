import { wrapAngle } from "../geometry/angle.js";
import { distanceCovered } from "../traffic/car-following.js";
import type { ObservedActor, SensorSpecification } from "./planner.js";

/** How briskly road users are taken to change their acceleration (m/s³), their rate of turn (rad/s²) and their course. */
const JERK = 6;
const YAW_ACCELERATION = 0.5;
const STRAY_ACCELERATION = 2;

/** A steady-state Kalman filter of one value and its rate, with Kalata's gains (1984). */
class AlphaBeta {
  value = Number.NaN;
  rate = 0;
  readonly #alpha: number;
  readonly #beta: number;
  readonly #step: number;
  sightings = 0;

  /** Without noise it gives the measurement itself, and its change over the last step. */
  constructor(disturbance: number, noise: number, step: number) {
    const index = (disturbance * step * step) / noise;
    const root = noise > 0 ? (4 + index - Math.sqrt(index * (8 + index))) / 4 : 0;
    this.#alpha = 1 - root * root;
    this.#beta = Math.min(1, 2 * (1 - root) ** 2);
    this.#step = step;
  }

  get expected(): number {
    return this.value + this.rate * this.#step;
  }

  update(measured: number): void {
    if (++this.sightings === 1) {
      this.value = measured;
      return;
    }
    const surprise = measured - this.expected;
    // The first few sightings are averaged, so that one bad one is soon forgotten.
    this.value = this.expected + Math.max(this.#alpha, 1 / this.sightings) * surprise;
    this.rate += (this.#beta * surprise) / this.#step;
  }
}

/** Follows one actor through late and noisy sightings, to where it is now. Perfect sightings pass unchanged. */
export class ActorFilter {
  readonly #sensor: SensorSpecification;
  readonly #step: number;
  readonly #perfect: boolean;
  readonly #speed: AlphaBeta;
  readonly #heading: AlphaBeta;
  /** What the sightings differ by from dead reckoning, in x and y. */
  readonly #strayX: AlphaBeta;
  readonly #strayY: AlphaBeta;
  #reckonedX = 0;
  #reckonedY = 0;

  constructor(sensor: SensorSpecification, step: number) {
    const { latency, noise } = sensor;
    this.#sensor = sensor;
    this.#step = step;
    this.#perfect = latency + noise.position + noise.speed + noise.heading === 0;
    this.#speed = new AlphaBeta(JERK, noise.speed, step);
    this.#heading = new AlphaBeta(YAW_ACCELERATION, noise.heading, step);
    this.#strayX = new AlphaBeta(STRAY_ACCELERATION, noise.position, step);
    this.#strayY = new AlphaBeta(STRAY_ACCELERATION, noise.position, step);
  }

  /** True after only one sighting, which says nothing of the acceleration. */
  get isNew(): boolean {
    return this.#speed.sightings < 2;
  }

  /** m/s². */
  get acceleration(): number {
    return this.#speed.rate;
  }

  update(seen: ObservedActor): ObservedActor {
    this.#speed.update(seen.speed);
    if (this.#perfect) return seen;
    const { expected } = this.#heading;
    this.#heading.update(Number.isNaN(expected) ? seen.heading : expected + wrapAngle(seen.heading - expected));
    const { value: heading, rate: yawRate } = this.#heading;
    const speed = this.#speed.value;
    this.#reckonedX += speed * this.#step * Math.cos(heading);
    this.#reckonedY += speed * this.#step * Math.sin(heading);
    this.#strayX.update(seen.x - this.#reckonedX);
    this.#strayY.update(seen.y - this.#reckonedY);

    const { latency, noise } = this.#sensor;
    // A speed within the noise of zero is a standstill, not a car that backs towards us.
    const steady = Math.abs(speed) < noise.speed ? 0 : speed;
    const since = steady < 0 ? steady * latency : distanceCovered(steady, steady > 0 ? this.acceleration : 0, latency);
    const course = heading + (yawRate * latency) / 2;
    return {
      ...seen,
      x: this.#reckonedX + this.#strayX.value + since * Math.cos(course),
      y: this.#reckonedY + this.#strayY.value + since * Math.sin(course),
      heading: wrapAngle(heading + yawRate * latency),
      speed: steady > 0 ? Math.max(0, steady + this.acceleration * latency) : steady,
    };
  }
}

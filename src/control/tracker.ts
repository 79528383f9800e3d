import { wrapAngle } from "../geometry/angle.js";
import { clamp } from "../geometry/scalar.js";
import type { Actor } from "../vehicle/actor.js";
import { emptyPoint, sampleTrajectory, type Trajectory } from "../vehicle/trajectory.js";
import type { Controls, Vehicle } from "../vehicle/vehicle.js";
import { Slip } from "./slip.js";

/** s ahead that curvature is read, to make up for the lag of the steering. */
const STEER_PREVIEW = 0.15;
/** An offset dies out, critically damped, over this many s of travel, and no fewer than this many m. */
const SETTLING_TIME = 0.7;
const SETTLING_DISTANCE = 3;
/** m/s² for each m/s and each m that the car is behind its plan. */
const SPEED_GAIN = 1.5;
const PLACE_GAIN = 0.5;
/** s ahead that the gear is chosen for. */
const GEAR_PREVIEW = 0.1;
/** Below this many m/s a car that is to stand is held with this many m/s². */
const CREEP = 0.02;
const HOLDING_BRAKE = 1;

/** Steers the rear axle along a trajectory: its curvature and acceleration, plus feedback on what the car is off by. */
export class Tracker {
  readonly #vehicle: Vehicle;
  readonly #now = emptyPoint();
  readonly #ahead = emptyPoint();
  readonly #slip = new Slip();
  #gear: number | undefined;

  constructor(vehicle: Vehicle) {
    this.#vehicle = vehicle;
  }

  /** Call on every step. */
  follow(trajectory: Trajectory, ego: Actor): Controls {
    const { rearAxle, wheelbase, maxSteer, maxAccel, maxBrake } = this.#vehicle;
    const x = ego.x - rearAxle * Math.cos(ego.heading);
    const y = ego.y - rearAxle * Math.sin(ego.heading);
    this.#slip.observe(x, y, ego.heading, ego.speed);

    const now = sampleTrajectory(trajectory, 0, this.#now);
    const soon = sampleTrajectory(trajectory, GEAR_PREVIEW, this.#ahead).speed;
    // A car that rolls against its gear, as on a hill start, keeps the gear.
    this.#gear ??= ego.speed < 0 ? -1 : 1;
    if (this.#gear * ego.speed <= CREEP && soon !== 0) this.#gear = Math.sign(soon);
    const gear = this.#gear;

    const cos = Math.cos(now.heading);
    const sin = Math.sin(now.heading);
    const lead = (x - now.x) * cos + (y - now.y) * sin + rearAxle;
    // Both errors are taken from the planned arc beside the car, which is not where the plan is now.
    const left = (y - now.y) * cos - (x - now.x) * sin - (now.curvature * lead * lead) / 2;
    const turn = wrapAngle(ego.heading - now.heading - now.curvature * lead);
    const curvature = this.#curvature(trajectory, left, turn, ego.speed, gear);

    const wanted = gear * (now.acceleration + SPEED_GAIN * (now.speed - ego.speed) - PLACE_GAIN * lead);
    const standing = soon === 0 && gear * ego.speed <= CREEP;
    return {
      steer: clamp(Math.atan(curvature * wheelbase), -maxSteer, maxSteer),
      acceleration: standing ? -HOLDING_BRAKE : clamp(wanted, -maxBrake, maxAccel),
      reverse: gear < 0,
    };
  }

  /** `left` and `turn` are the m and rad by which the rear axle is off its path. */
  #curvature(trajectory: Trajectory, left: number, turn: number, speed: number, gear: number): number {
    // Slip takes this long to build up, and the path bends only as it does.
    const slipLag = this.#slip.compliance * Math.max(0, speed);
    const planned = sampleTrajectory(trajectory, STEER_PREVIEW + slipLag, this.#ahead).curvature;
    const drift = turn - slipLag * speed * this.#now.curvature;
    const settling = Math.max(SETTLING_DISTANCE, SETTLING_TIME * Math.abs(speed));
    return planned - (left / settling + 2 * gear * drift) / settling;
  }
}

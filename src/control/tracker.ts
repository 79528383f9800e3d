import { wrapAngle } from "../geometry/angle.js";
import { clamp } from "../geometry/scalar.js";
import type { Actor } from "../vehicle/actor.js";
import { emptyPoint, sampleTrajectory, type Trajectory } from "../vehicle/trajectory.js";
import type { Controls, Vehicle } from "../vehicle/vehicle.js";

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
  #reverse = false;

  constructor(vehicle: Vehicle) {
    this.#vehicle = vehicle;
  }

  follow(trajectory: Trajectory, ego: Actor): Controls {
    const { rearAxle, wheelbase, maxSteer, maxAccel, maxBrake } = this.#vehicle;
    const now = sampleTrajectory(trajectory, 0, this.#now);
    const soon = sampleTrajectory(trajectory, GEAR_PREVIEW, this.#ahead).speed;
    if (Math.abs(ego.speed) > CREEP) this.#reverse = ego.speed < 0;
    else if (soon !== 0) this.#reverse = soon < 0;
    const gear = this.#reverse ? -1 : 1;

    const turn = wrapAngle(ego.heading - now.heading);
    const cos = Math.cos(now.heading);
    const sin = Math.sin(now.heading);
    const left = (ego.y - now.y) * cos - (ego.x - now.x) * sin - rearAxle * Math.sin(turn);
    const lead = (ego.x - now.x) * cos + (ego.y - now.y) * sin;
    const settling = Math.max(SETTLING_DISTANCE, SETTLING_TIME * Math.abs(ego.speed));
    const planned = sampleTrajectory(trajectory, STEER_PREVIEW, this.#ahead).curvature;
    const curvature = planned - (left / settling + 2 * gear * turn) / settling;

    const wanted = gear * (now.acceleration + SPEED_GAIN * (now.speed - ego.speed) - PLACE_GAIN * lead);
    const standing = soon === 0 && Math.abs(ego.speed) <= CREEP;
    return {
      steer: clamp(Math.atan(curvature * wheelbase), -maxSteer, maxSteer),
      acceleration: standing ? -HOLDING_BRAKE : clamp(wanted, -maxBrake, maxAccel),
      reverse: this.#reverse,
    };
  }
}

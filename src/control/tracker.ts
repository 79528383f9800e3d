import { wrapAngle } from "../geometry/angle.js";
import { clamp } from "../geometry/scalar.js";
import type { Actor } from "../vehicle/actor.js";
import { emptyPoint, sampleTrajectory, type Trajectory } from "../vehicle/trajectory.js";
import type { Controls, Vehicle } from "../vehicle/vehicle.js";
import { Slip } from "./slip.js";

/** s from a steering command to the car's turning. */
const STEER_LAG = 0.125;
/** Of the plan's curvature, over the lag. */
const SAMPLES = 6;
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
    const curvature = this.#curvature(trajectory, left, turn, ego.speed);

    const wanted = gear * (now.acceleration + SPEED_GAIN * (now.speed - ego.speed) - PLACE_GAIN * lead);
    const standing = soon === 0 && gear * ego.speed <= CREEP;
    return {
      steer: clamp(Math.atan(curvature * wheelbase), -maxSteer, maxSteer),
      acceleration: standing ? -HOLDING_BRAKE : clamp(wanted, -maxBrake, maxAccel),
      reverse: gear < 0,
    };
  }

  /**
   * `left` and `turn` are the m and rad by which the rear axle is off its path. The path bends some time after the
   * command, so both the plan and the car are judged by where they will be heading then.
   */
  #curvature(trajectory: Trajectory, left: number, turn: number, speed: number): number {
    const { compliance, yawRate } = this.#slip;
    const slipLag = compliance * Math.max(0, speed);
    // Means over a window that is centred on the lag, which also rounds off a step in curvature.
    const window = 2 * (STEER_LAG + slipLag);
    let planned = 0;
    let plannedTurn = 0;
    for (let i = 0; i < SAMPLES; i++) {
      const share = (i + 0.5) / SAMPLES;
      const { curvature } = sampleTrajectory(trajectory, share * window, this.#ahead);
      planned += curvature / SAMPLES;
      plannedTurn += (curvature * speed * window * (1 - share)) / SAMPLES;
    }
    const drift = turn - slipLag * yawRate;
    const comingLeft = left + (speed * drift * window) / 2;
    const comingTurn = turn + STEER_LAG * yawRate - plannedTurn;
    const settling = Math.max(SETTLING_DISTANCE, SETTLING_TIME * Math.abs(speed));
    return planned - (comingLeft / settling + 2 * this.#gear! * comingTurn) / settling;
  }
}

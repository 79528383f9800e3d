import { wrapAngle } from "../../../geometry/angle.js";
import type { Pose } from "../../../geometry/pose.js";
import type { TrajectoryPoint } from "../../../vehicle/trajectory.js";
import type { Vehicle } from "../../../vehicle/vehicle.js";
import type { VehicleState } from "./vehicle-model.js";

/** The curvature profile of Fig. 3(b): a parabola through knots in 1/m at the start, middle and end of `length` m. */
export interface CurvatureSpline {
  k0: number;
  k1: number;
  k2: number;
  length: number;
}

export const MOTION_CAPACITY = 256;

/** A generated trajectory: its controls, and the states of the rear axle that the model predicts. Made to be reused. */
export class Motion implements CurvatureSpline {
  k0 = 0;
  k1 = 0;
  k2 = 0;
  length = 0;
  /** m between the end of the spline and the goal, a radian of heading counting as `HEADING_WEIGHT` m. */
  error = 0;
  iterations = 0;
  /** The states end where the car comes to rest, which may be before the spline does. */
  count = 0;
  readonly x = new Float64Array(MOTION_CAPACITY);
  readonly y = new Float64Array(MOTION_CAPACITY);
  /** Not wrapped. */
  readonly heading = new Float64Array(MOTION_CAPACITY);
  readonly curvature = new Float64Array(MOTION_CAPACITY);
  readonly speed = new Float64Array(MOTION_CAPACITY);
  /** s and m from the first state. */
  readonly time = new Float64Array(MOTION_CAPACITY);
  readonly distance = new Float64Array(MOTION_CAPACITY);

  get duration(): number {
    return this.time[this.count - 1]!;
  }

  stateAt(index: number, out: VehicleState): VehicleState {
    out.x = this.x[index]!;
    out.y = this.y[index]!;
    out.heading = this.heading[index]!;
    out.curvature = this.curvature[index]!;
    out.speed = this.speed[index]!;
    return out;
  }
}

export function emptyState(): VehicleState {
  return { x: 0, y: 0, heading: 0, curvature: 0, speed: 0 };
}

/** The pose of the rear axle of a car whose box is centred on `centre`. */
export function rearAxleOf({ x, y, heading }: Pose, vehicle: Vehicle): Pose {
  return { x: x - vehicle.rearAxle * Math.cos(heading), y: y - vehicle.rearAxle * Math.sin(heading), heading };
}

/** Motions, each starting where the one before ends, as a trajectory of the box's centre that starts at `startTime`. */
export function toTrajectory(motions: readonly Motion[], vehicle: Vehicle, startTime = 0): TrajectoryPoint[] {
  const points: TrajectoryPoint[] = [];
  for (const { x, y, heading, curvature, speed, time, count } of motions) {
    const offset = points.pop()?.time ?? startTime;
    for (let i = 0; i < count; i++) {
      points.push({
        time: offset + time[i]!,
        x: x[i]! + vehicle.rearAxle * Math.cos(heading[i]!),
        y: y[i]! + vehicle.rearAxle * Math.sin(heading[i]!),
        heading: wrapAngle(heading[i]!),
        curvature: curvature[i]!,
        speed: speed[i]!,
        acceleration: i + 1 < count ? (speed[i + 1]! - speed[i]!) / (time[i + 1]! - time[i]!) : 0,
      });
    }
  }
  return points;
}

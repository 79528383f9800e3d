import { lerpAngle } from "../geometry/angle.js";
import type { Pose } from "../geometry/pose.js";
import { clamp, lerp } from "../geometry/scalar.js";

/** Where the centre of the ego's box is to be, and how it moves there. */
export interface TrajectoryPoint extends Pose {
  /** s after the observation that was planned from. */
  time: number;
  /** 1/m of the rear axle's path, positive left. */
  curvature: number;
  /** m/s, negative in reverse. */
  speed: number;
  /** m/s², the rate of change of `speed` from this point on. */
  acceleration: number;
}

/** At least one point, in order of time, starting at time 0. */
export type Trajectory = readonly TrajectoryPoint[];

export function emptyPoint(): TrajectoryPoint {
  return { time: 0, x: 0, y: 0, heading: 0, curvature: 0, speed: 0, acceleration: 0 };
}

/** Writes the state at `time` into `out`. Past its end a trajectory holds its last point. */
export function sampleTrajectory(trajectory: Trajectory, time: number, out: TrajectoryPoint): TrajectoryPoint {
  let i = 0;
  while (i + 1 < trajectory.length && trajectory[i + 1]!.time <= time) i++;
  const from = trajectory[i]!;
  const to = trajectory[i + 1] ?? from;
  const elapsed = to === from ? 0 : clamp((time - from.time) / (to.time - from.time), 0, 1);
  out.speed = lerp(from.speed, to.speed, elapsed);
  // Speed changes evenly between two points, so the share of the way is not the share of the time.
  const speedSum = Math.abs(from.speed) + Math.abs(to.speed);
  const way = speedSum > 0 ? (elapsed * (Math.abs(from.speed) + Math.abs(out.speed))) / speedSum : elapsed;
  out.time = time;
  out.x = lerp(from.x, to.x, way);
  out.y = lerp(from.y, to.y, way);
  out.heading = lerpAngle(from.heading, to.heading, way);
  out.curvature = lerp(from.curvature, to.curvature, way);
  out.acceleration = from.acceleration;
  return out;
}

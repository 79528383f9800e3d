import { wrapAngle } from "../../geometry/angle.js";
import type { SurfacePose } from "../../road/graph-lane.js";
import { distanceCovered } from "../../traffic/car-following.js";
import type { Actor } from "../../vehicle/actor.js";
import { emptyPoint, type Trajectory, type TrajectoryPoint } from "../../vehicle/trajectory.js";
import type { Vehicle } from "../../vehicle/vehicle.js";
import type { Lateral } from "./edge-path.js";
import type { LatticeNode } from "./node.js";
import { MAX_STEPS, ROLLOUT_STEP } from "./settings.js";

/** A trajectory has every step this far ahead, for the controller, and every so many after that, for the eye. */
const DENSE_STEPS = 10;
const SPARSE = 4;

const pose: SurfacePose = { x: 0.5, y: 0.5, z: 0.5, heading: 0.5, pitch: 0.5 };
const lateral: Lateral = { offset: 0.5, angle: 0.5, curvature: 0.5 };

/** Lays an edge's path on the road: where the centre of the box is when the rear axle is at a station. */
export function placeOn(edge: LatticeNode, station: number, vehicle: Vehicle, out: TrajectoryPoint): TrajectoryPoint {
  const { lane } = edge.lane;
  out.curvature = lane.curvatureAt(station);
  if (edge.path) {
    const { offset, angle, curvature } = edge.path.at(lane.arcAt(station) - edge.pathStart, lateral);
    const foreshortening = lane.foreshorteningAt(station);
    const banking = lane.foreshorteningAt(station + 0.5) - lane.foreshorteningAt(station - 0.5);
    const scale = 1 / Math.max(0.5, 1 - out.curvature * offset * foreshortening);
    lane.poseAt(station, offset, pose);
    out.heading = wrapAngle(pose.heading + Math.atan((Math.tan(angle) * foreshortening + offset * banking) * scale));
    out.curvature = scale * (out.curvature + scale * curvature * foreshortening);
  } else {
    out.heading = lane.poseAt(station, 0, pose).heading;
  }
  out.x = pose.x + vehicle.rearAxle * Math.cos(out.heading);
  out.y = pose.y + vehicle.rearAxle * Math.sin(out.heading);
  return out;
}

/** Writes trajectories into points that it reuses. */
export class TrajectoryWriter {
  readonly #vehicle: Vehicle;
  readonly #pool = Array.from({ length: MAX_STEPS + 1 }, emptyPoint);

  constructor(vehicle: Vehicle) {
    this.#vehicle = vehicle;
  }

  /** The motion that was rolled out along a sequence of edges. */
  along(edges: readonly LatticeNode[]): Trajectory {
    const last = edges.at(-1)!.step;
    let count = 0;
    let index = 0;
    for (
      let step = 0;
      step <= last;
      step = step < DENSE_STEPS || step === last ? step + 1 : Math.min(step + SPARSE, last)
    ) {
      while (step >= edges[index]!.step && index + 1 < edges.length) index++;
      const edge = edges[index]!;
      const point = placeOn(edge, edge.stations[step]!, this.#vehicle, this.#pool[count++]!);
      point.time = step * ROLLOUT_STEP;
      point.speed = edge.speeds[step]!;
      point.acceleration = step < last ? (edge.speeds[step + 1]! - point.speed) / ROLLOUT_STEP : 0;
    }
    return this.#pool.slice(0, count);
  }

  /** Full braking along the path of a first edge. */
  stopOn(edge: LatticeNode): Trajectory {
    const { lane } = edge.lane;
    return this.#stop(edge.speeds[0]!, (distance, point) => {
      placeOn(edge, lane.advance(edge.stations[0]!, distance), this.#vehicle, point);
    });
  }

  /** Full braking in a straight line, for a car that is on no lane. */
  stopAhead({ x, y, heading, speed }: Actor): Trajectory {
    return this.#stop(Math.max(0, speed), (distance, point) => {
      point.x = x + distance * Math.cos(heading);
      point.y = y + distance * Math.sin(heading);
      point.heading = heading;
      point.curvature = 0;
    });
  }

  #stop(speed: number, place: (distance: number, point: TrajectoryPoint) => void): Trajectory {
    const { maxBrake } = this.#vehicle;
    const steps = Math.min(MAX_STEPS, Math.ceil(speed / maxBrake / ROLLOUT_STEP));
    for (let step = 0; step <= steps; step++) {
      const point = this.#pool[step]!;
      point.time = step * ROLLOUT_STEP;
      point.speed = Math.max(0, speed - maxBrake * point.time);
      point.acceleration = point.speed > 0 ? -maxBrake : 0;
      place(distanceCovered(speed, -maxBrake, point.time), point);
    }
    return this.#pool.slice(0, steps + 1);
  }
}

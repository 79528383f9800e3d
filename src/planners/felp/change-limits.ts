import type { Vehicle } from "../../vehicle/vehicle.js";
import { sideOf } from "./dynamical-path.js";
import type { EdgePath, Lateral } from "./edge-path.js";
import type { Forecast } from "./forecast.js";
import type { LatticeNode } from "./node.js";

/** A follower that the ego cuts in on must stay this many m, and s at its speed, behind. */
const CLEARANCE = 1;
const CLEARANCE_TIME = 0.25;
/** m/s² with which even a follower who does not yield is taken to brake in the end. */
const LATE_BRAKE = 6;
/** m/s that the ego is taken to average at least, when it pulls out from a standstill. */
const PULLING_OUT = 2;
/** m kept sideways from a car that the ego pulls out around. */
export const SIDE_CLEARANCE = 0.25;
/** Share of the steering rate that a path may use, which leaves the rest to the controller. */
const STEERING_SHARE = 0.8;

const lateral: Lateral = { offset: 0.5, angle: 0.5, curvature: 0.5 };

/** m that the forecast must leave to a follower at this speed. */
export function clearanceFor(speed: number): number {
  return CLEARANCE + CLEARANCE_TIME * speed;
}

/**
 * m that a follower needs who does not yield: it keeps its speed until the ego, `toLine` metres on, has its centre on
 * the line, and brakes hard only after a reaction time. The forecast expects better of it, but must not bet on that.
 */
export function gapForUnyielding(theirs: number, own: number, toLine: number, reaction: number): number {
  const closing = Math.max(0, theirs - own);
  const delay = Math.max(0, toLine) / Math.max(own, PULLING_OUT) + reaction;
  return CLEARANCE + closing * delay + (closing * closing) / (2 * LATE_BRAKE);
}

/** m/s at which the steering can still keep up with a path, and its lateral acceleration is within `maxLateral`. */
export function speedLimitOn(path: EdgePath, { maxSteerRate, wheelbase }: Vehicle, maxLateral: number): number {
  const bySteering = (STEERING_SHARE * maxSteerRate) / (wheelbase * path.peakSharpness);
  return Math.min(bySteering, Math.sqrt(maxLateral / path.peakCurvature));
}

/** Whether a change clears an agent of the old lane that stands where the bumper would reach it, `along` its path. */
export function passes(node: LatticeNode, forecast: Forecast, agent: number, along: number, vehicle: Vehicle): boolean {
  const { station } = node;
  const from = node.from!.lane;
  const side = sideOf(from, node.lane.lane, station);
  const spacing = (from.widthAt(station) + node.lane.lane.widthAt(station)) / 2;
  const theirSide = spacing + side * (side > 0 ? forecast.right[agent]! : forecast.left[agent]!);
  const toFront = vehicle.rearAxle + vehicle.length / 2;
  node.path!.at(along, lateral);
  const atFront = side * (lateral.offset + toFront * lateral.angle);
  const atAxle = side * node.path!.at(along + toFront, lateral).offset;
  return Math.max(atFront, atAxle) + vehicle.width / 2 + SIDE_CLEARANCE <= theirSide;
}

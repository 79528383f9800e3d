import type { GraphLane } from "../road/graph-lane.js";
import { MAX_BRAKE } from "./car-following.js";

/** s ahead that a driver reads the safe speed. Car following alone would lag far behind a falling one. */
const PREVIEW = 1;
/** m/s² with which a driver plans to stop where a lane ends: late, to merge at speed for as long as possible. */
const STOPPING_BRAKE = 2;
const MIN_PREVIEW = 1;

/** The most a driver may accelerate, in m/s², and still meet the bends and limits ahead. */
export function accelerationForRoad(lane: GraphLane, station: number, speed: number): number {
  const preview = Math.max(MIN_PREVIEW, speed * PREVIEW);
  const safe = lane.safeSpeedAt(station + preview / lane.stretchAt(station));
  return Math.max(-MAX_BRAKE / 2, (safe * safe - speed * speed) / (2 * preview));
}

/** The most a driver may accelerate, in m/s², and still stop within `distance` metres. */
export function accelerationToStop(distance: number, speed: number): number {
  if (distance < 0.1) return speed > 0 ? -Math.min(MAX_BRAKE, STOPPING_BRAKE + speed) : 0;
  const needed = (speed * speed) / (2 * distance);
  if (needed >= STOPPING_BRAKE) return -Math.min(MAX_BRAKE, needed);
  const preview = Math.min(distance, Math.max(MIN_PREVIEW, speed * PREVIEW));
  return (2 * STOPPING_BRAKE * (distance - preview) - speed * speed) / (2 * preview);
}

/** The m/s from which a driver stops within `distance` metres without haste. */
export function speedToStopWithin(distance: number): number {
  return Math.sqrt(2 * STOPPING_BRAKE * Math.max(0, distance));
}

/** The inverse of `speedToStopWithin`. */
export function distanceToStop(speed: number): number {
  return (speed * speed) / (2 * STOPPING_BRAKE);
}

import { clamp } from "../../geometry/scalar.js";
import type { Driver } from "../../traffic/car-following.js";
import type { LaneForecast } from "./forecast.js";

// Costs are in seconds of travel time lost. All are continuous, so plans do not tie or flicker, and none is negative,
// so the cost to come is a lower bound on a plan's cost and the search can prune by it.

/** Per second, for (1 m/s²)² of the ego's braking. */
const BRAKING = 1;
/** Per second, at no gap at all. It falls quadratically to nothing at a comfortable gap. */
const CROWDING = 6;
const COMFORTABLE_HEADWAY = 1.3;
/** Per second, for a follower that brakes as hard as it may be asked to. */
const INDUCED_BRAKE = 0.5;

const LANE_CHANGE = 0.6;
/** Added for each edge that a change is put off: a gap that is there now is surer than a predicted one. */
const POSTPONEMENT = 0.1;
/** For giving up a change that has begun. */
export const SECOND_THOUGHTS = 20;

/** s for which the state at the horizon is taken to last. */
const AFTERMATH = 60;
/** For each side of the last lane that has no lane to change to. It sets in between these numbers of agents. */
const CLOSED_SIDE = 1;
const LIGHT_TRAFFIC = 3;
const HEAVY_TRAFFIC = 7;
/** For each change still needed at the very end of a lane. It fades to nothing over LANE_END_RANGE m. */
const LANE_END = 10;
export const LANE_END_RANGE = 250;

/** Above any plan without a collision. */
const COLLISION = 1e5;

/** The ego's part of c_g, per second. `gap` is to the nearest leader. */
export function runningCost(driver: Driver, speed: number, wish: number, acceleration: number, gap: number): number {
  const delay = speed < wish ? 1 - speed / wish : 0;
  const crowding = Math.max(0, 1 - gap / Math.max(driver.standstillGap, COMFORTABLE_HEADWAY * speed));
  const effort = acceleration < 0 ? BRAKING * acceleration * acceleration : 0;
  return delay + effort + CROWDING * crowding * crowding;
}

/** The agents' part of c_g, per second. */
export function inducedBrakeCost(brake: number, maxBrake: number): number {
  return (INDUCED_BRAKE * brake * brake) / (maxBrake * maxBrake);
}

/** For going on with a change whose gap has shrunk below the safe one. From a quarter short, giving up is cheaper. */
export function riskCost(gap: number, safeGap: number): number {
  return safeGap > 0 && gap < safeGap ? 4 * SECOND_THOUGHTS * (1 - gap / safeGap) : 0;
}

export function laneChangeCost(depth: number): number {
  return LANE_CHANGE + POSTPONEMENT * (depth - 1);
}

/** The speed term of c_t: time that will be lost in getting back up to speed, or behind the leader. */
export function terminalSpeedCost(driver: Driver, speed: number, wish: number, gap: number, leadSpeed: number): number {
  if (wish <= 0) return 0;
  const recovering = Math.max(0, wish - speed) ** 2 / (2 * driver.maxAccel);
  const slack = Math.max(0, gap - driver.standstillGap - driver.timeGap * leadSpeed);
  return Math.max(recovering, (wish - leadSpeed) * AFTERMATH - slack) / wish;
}

/** The rest of c_t: it steers the ego out of exit-only lanes in good time, and to where it has a way out on both sides. */
export function terminalLaneCost({ lane, wayOut }: LaneForecast, horizon: number, agents: number): number {
  const row = Math.floor(horizon);
  const closedSides = Number(lane.changeRun("left", row) === 0) + Number(lane.changeRun("right", row) === 0);
  const ending = wayOut ? wayOut.changes * clamp(1 - (wayOut.waitAt - horizon) / LANE_END_RANGE, 0, 1) : 0;
  const traffic = clamp((agents - LIGHT_TRAFFIC) / (HEAVY_TRAFFIC - LIGHT_TRAFFIC), 0, 1);
  return CLOSED_SIDE * traffic * closedSides + LANE_END * ending;
}

/** Where every plan collides, the slower and later impact is the better one. */
export function collisionCost(closingSpeed: number, secondsLeft: number): number {
  return COLLISION * (1 + 0.1 * Math.abs(closingSpeed) + 0.1 * secondsLeft);
}

import { acc, type Driver } from "../../traffic/car-following.js";
import type { Sight } from "../../traffic/reaction.js";
import { ROLLOUT_STEP } from "./settings.js";

/** m of extra gap that leave room to pull out from behind a standing car. It fades out at this leader's speed in m/s. */
const PULL_OUT_ROOM = 3;
const PULL_OUT_SPEED = 5;
/** The ego closes a spare gap over this many s, by coasting at these m/s², down to this share of the speed it wants. */
const CLOSING_TIME = 50;
const COASTING = 0.25;
const COASTING_FLOOR = 0.86;
/** s in which a difference from the coasting speed is made up. */
const COASTING_RESPONSE = 3;
/** s. */
const CLOSING_FORESIGHT = 5;

/** The gap to a leader, less the room that the ego keeps for pulling out around it. */
export function usableGap({ gap, speed }: Sight): number {
  if (gap <= 0 || Math.abs(speed) >= PULL_OUT_SPEED) return gap;
  return Math.max(gap / 2, gap - PULL_OUT_ROOM * (1 - Math.abs(speed) / PULL_OUT_SPEED));
}

/** The ego's feedback policy ξ (Eq. 6), in m/s²: the ACC model, with a habit that keeps a way out open. */
export function feedbackPolicy(driver: Driver, speed: number, wish: number, leader: Sight): number {
  const gap = usableGap(leader);
  const following = acc(driver, speed, wish, gap, leader.speed, leader.acceleration);
  if (gap === Number.POSITIVE_INFINITY) return following;
  // Driving up to a slower car at full speed boxes the ego in beside the next one. From further back it can still
  // cross behind both, and cars at its own speed in the other lanes move on.
  const spare = gap - driver.standstillGap - driver.timeGap * leader.speed;
  const coastingSpeed = Math.max(COASTING_FLOOR * wish, leader.speed + spare / CLOSING_TIME);
  return Math.min(following, Math.max(-COASTING, (coastingSpeed - speed) / COASTING_RESPONSE));
}

/** An STLP edge holds its acceleration until the ego has the speed it wants. */
export function constantPolicy(driver: Driver, speed: number, wish: number, action: number): number {
  return Math.min(action, Math.max(-driver.comfortDecel, (wish - speed) / ROLLOUT_STEP));
}

/**
 * m by which STLP counts a gap as shorter while it closes. Of two states at a waypoint it keeps the one that has cost
 * less so far, so without this the one that has braked in time would always be dropped.
 */
export function closingRoom(speed: number, leader: Sight): number {
  return CLOSING_FORESIGHT * Math.max(0, speed - leader.speed);
}

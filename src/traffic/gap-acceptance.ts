import type { GraphLane } from "../road/graph-lane.js";
import { followerOf, leaderOf } from "../road/registration.js";
import { Agent } from "./agent.js";
import { type CarFollowing, NOMINAL_DRIVER } from "./car-following.js";

/** m that must be left at each bumper, however calmly the model would take less. */
const MIN_GAP = 2;

/**
 * Whether an agent could be in a lane, where it is, without it or the car behind braking harder than `maxBrake`,
 * or being left less than `minHeadway` seconds.
 */
export function gapIsAcceptable(
  model: CarFollowing,
  agent: Agent,
  lane: GraphLane,
  maxBrake: number,
  minHeadway = 0,
): boolean {
  const { station, speed } = agent;
  const arc = lane.arcAt(station);
  const leader = leaderOf(lane, station, agent);
  if (leader) {
    const gap = lane.arcAt(leader.station) - arc - leader.halfLength - agent.length / 2;
    const leadAccel = leader.actor instanceof Agent ? leader.actor.acceleration : 0;
    if (gap < MIN_GAP + minHeadway * speed) return false;
    if (model(agent.driver, speed, speed, gap, leader.speed, leadAccel) < -maxBrake) return false;
  }
  const follower = followerOf(lane, station, agent);
  if (!follower) return true;
  const gap = arc - lane.arcAt(follower.station) - follower.halfLength - agent.length / 2;
  const driver = follower.actor instanceof Agent ? follower.actor.driver : NOMINAL_DRIVER;
  return (
    gap >= MIN_GAP + minHeadway * follower.speed &&
    model(driver, follower.speed, follower.speed, gap, speed, 0) >= -maxBrake
  );
}

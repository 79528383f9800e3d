import type { Side } from "../opendrive/network.js";
import type { GraphLane } from "../road/graph-lane.js";
import { followerOf, gapBetween, leaderOf, type Occupant } from "../road/registration.js";
import { Agent } from "./agent.js";
import { type CarFollowing, NOMINAL_DRIVER } from "./car-following.js";

/**
 * MOBIL's incentive to move an agent one lane to a side, in m/s² (Kesting, Treiber and Helbing, 2007): its own gain,
 * plus `politeness` times that of its old and its new follower. The safety criterion is `gapIsAcceptable`.
 */
export function incentive(model: CarFollowing, agent: Agent, side: Side, politeness: number): number {
  const own = agent.lane.occupants.find(({ actor }) => actor === agent)!;
  const before = placeIn(model, agent.lane, own);
  const after = placeIn(model, agent.lane.neighbour(side, agent.station)!, own);
  return after.own - before.own + politeness * (before.imposed - after.imposed);
}

/** The acceleration that a car has in a lane, and the acceleration that its being there costs its follower. */
function placeIn(model: CarFollowing, lane: GraphLane, car: Occupant): { own: number; imposed: number } {
  const behind = (follower: Occupant, leader: Occupant | undefined): number => {
    const { actor, speed } = follower;
    const driver = actor instanceof Agent ? actor.driver : NOMINAL_DRIVER;
    const wish = Math.min(actor instanceof Agent ? actor.desiredSpeed : speed, lane.safeSpeedAt(follower.station));
    const gap = leader ? gapBetween(lane, follower, leader) : Number.POSITIVE_INFINITY;
    return model(driver, speed, wish, gap, leader?.speed ?? 0, 0);
  };
  const leader = leaderOf(lane, car.station, car.actor);
  const follower = followerOf(lane, car.station, car.actor);
  return { own: behind(car, leader), imposed: follower ? behind(follower, leader) - behind(follower, car) : 0 };
}

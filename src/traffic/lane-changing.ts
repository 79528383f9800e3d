import { clamp, lerp } from "../geometry/scalar.js";
import type { Side } from "../opendrive/network.js";
import type { GraphLane } from "../road/graph-lane.js";
import { SHORTEST_CHANGE, type WayOut, wayOut } from "../road/lane-ends.js";
import type { LaneGraph } from "../road/lane-graph.js";
import type { Agent } from "./agent.js";
import type { CarFollowing } from "./car-following.js";
import { gapIsAcceptable } from "./gap-acceptance.js";
import { incentive } from "./mobil.js";

/** m before its lane's end from which an agent looks for a gap, and the braking it accepts there and at the end. */
export const MERGE_RANGE = 200;
const MERGE_BRAKE_EARLY = 1;
const MERGE_BRAKE_LATE = 2.5;
/** s that a lane change takes at speed, beyond the road that it needs from a standstill. */
const CHANGE_TIME = 2.5;
/** s between two of a driver's MOBIL decisions. */
const DECISION_TIME = 1;
const SIDES: readonly Side[] = ["left", "right"];

export interface MobilSettings {
  readonly politeness: number;
  /** m/s² that a change must gain, and the most braking that it may ask of the new follower. */
  readonly threshold: number;
  readonly maxInducedBrake: number;
}

/** An agent whose lane turns off the route takes the exit, so only a lane that really ends needs a way out. */
export function agentsWayOut(graph: LaneGraph, lane: GraphLane): WayOut | undefined {
  return lane.turnsOff ? undefined : wayOut(graph, lane);
}

/** When agents change lanes: all of them out of a lane that ends, and restless ones whenever MOBIL says so. */
export class LaneChanging {
  readonly #graph: LaneGraph;
  readonly #model: CarFollowing;
  readonly #mobil: MobilSettings;

  constructor(graph: LaneGraph, model: CarFollowing, mobil: MobilSettings) {
    this.#graph = graph;
    this.#model = model;
    this.#mobil = mobil;
  }

  /** Whether the agent has started a change. */
  consider(agent: Agent, time: number): boolean {
    if (agent.change || agent.desiredSpeed === 0) return false;
    const way = agentsWayOut(this.#graph, agent.lane);
    const left = way ? way.waitAt - agent.station : Number.POSITIVE_INFINITY;
    if (left <= MERGE_RANGE) {
      const maxBrake = lerp(MERGE_BRAKE_LATE, MERGE_BRAKE_EARLY, clamp(left / MERGE_RANGE, 0, 1));
      return way!.side !== undefined && this.#attempt(agent, way!.side, maxBrake, way!.leaveBy - agent.station);
    }
    if (!agent.habits.restless || time < agent.nextDecision) return false;
    agent.nextDecision = time + DECISION_TIME;
    const { politeness, threshold, maxInducedBrake } = this.#mobil;
    return SIDES.filter((side) => this.#goesOn(agent.lane.neighbour(side, agent.station), agent.station))
      .map((side) => ({ side, gain: incentive(this.#model, agent, side, politeness) }))
      .sort((a, b) => b.gain - a.gain)
      .some(({ side, gain }) => gain > threshold && this.#attempt(agent, side, maxInducedBrake));
  }

  #goesOn(lane: GraphLane | undefined, station: number): boolean {
    return (
      lane !== undefined && (wayOut(this.#graph, lane)?.waitAt ?? Number.POSITIVE_INFINITY) > station + MERGE_RANGE
    );
  }

  #attempt(agent: Agent, side: Side, maxBrake: number, room = Number.POSITIVE_INFINITY): boolean {
    const { lane, station } = agent;
    const metres = Math.min(SHORTEST_CHANGE + CHANGE_TIME * agent.speed, room);
    if (metres < SHORTEST_CHANGE || !lane.permitsChange(side, station, station + metres)) return false;
    if (!gapIsAcceptable(this.#model, agent, lane.neighbour(side, station)!, maxBrake)) return false;
    return agent.startChange(side, { metres });
  }
}

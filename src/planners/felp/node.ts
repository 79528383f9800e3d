import type { Side } from "../../opendrive/network.js";
import { BranchTraffic } from "./branch-traffic.js";
import { EdgePath } from "./edge-path.js";
import type { Forecast, LaneForecast } from "./forecast.js";
import { MAX_STEPS } from "./settings.js";

/**
 * What an edge does. To yield is to keep a lane that ends while dropping back to a gap. The last three only leave the root, while a change is under way: go on with it,
 * wait short of the line, or go back.
 */
export type Move = "keep" | "yield" | Side | "continue" | "hold" | "return";

/**
 * - `arrived` at the edge's end point; `finished` there and at the horizon.
 * - `unfinished`: the ego stopped or ran out of time (the paper's p″ ≠ p′).
 * - `refused`: a lane change that breaks one of the planner's limits, or for which there is no spiral.
 * - `crashed` into something ahead, or `struck` by the follower it cut in on (Eq. 8).
 */
export type Outcome = "pending" | "arrived" | "finished" | "unfinished" | "refused" | "crashed" | "struck";

/** An edge of the lattice, and the traffic state that it leads to. Nodes are reused from plan to plan. */
export class LatticeNode {
  parent: LatticeNode | undefined;
  depth = 0;
  move: Move = "keep";
  /** The lane of the end point, and during a change the other one. */
  lane!: LaneForecast;
  from: LaneForecast | undefined;
  /** The station of the end point p′. */
  endStation = 0.5;
  /** Undefined along a lane's centre. It begins at `pathStart`, in m along `lane`. */
  path: EdgePath | undefined;
  pathStart = 0.5;
  /** The constant acceleration of an STLP edge. */
  action: number | undefined;
  laneChanges = 0;
  /** Whether the plan has cut in to `lane`, whether the real ego has begun to, and the limits that it did so under. */
  cutIn = false;
  begun = false;
  maxBrake = 0.5;
  minHeadway = 0.5;

  outcome: Outcome = "pending";
  /** The cost to come: a lower bound while pending, and with the terminal cost once the node is a leaf. */
  cost = 0.5;
  /** The step that the rollout has reached, the ego's rear axle and speed then, and the agent behind it. */
  step = 0;
  station = 0.5;
  speed = 0.5;
  follower = 0;
  readonly traffic: BranchTraffic;
  /** The same at each step of the edge, indexed by steps from the root. */
  readonly stations = new Float64Array(MAX_STEPS + 1);
  readonly speeds = new Float64Array(MAX_STEPS + 1);
  /** Storage for `path`. */
  ownPath = new EdgePath();

  constructor(forecast: Forecast) {
    this.traffic = new BranchTraffic(forecast);
  }

  /** Records the ego's state at a step, as the furthest so far. */
  reach(step: number, station: number, speed: number): void {
    this.step = step;
    this.station = this.stations[step] = station;
    this.speed = this.speeds[step] = speed;
  }

  /** The edges from the root to here. */
  backtrace(): LatticeNode[] {
    const edges = new Array<LatticeNode>(this.depth);
    for (let node: LatticeNode = this; node.parent; node = node.parent) edges[node.depth - 1] = node;
    return edges;
  }
}

export function collides({ outcome }: LatticeNode): boolean {
  return outcome === "crashed" || outcome === "struck";
}

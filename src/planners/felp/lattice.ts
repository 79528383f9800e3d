import { clamp, lerp } from "../../geometry/scalar.js";
import type { Side } from "../../opendrive/network.js";
import type { GraphLane } from "../../road/graph-lane.js";
import { SHORTEST_CHANGE } from "../../road/lane-ends.js";
import { distanceToStop } from "../../traffic/road-speed.js";
import { laneChangeCost, SECOND_THOUGHTS, terminalLaneCost } from "./cost.js";
import type { EdgePath } from "./edge-path.js";
import { FIELDS, type Forecast, SPEED } from "./forecast.js";
import { LatticeNode, type Move } from "./node.js";
import type { Setup } from "./settings.js";

/** m/s at which an edge is `edgeLength` long. */
const REFERENCE_SPEED = 20;
/** The limits of a lane change that cannot wait: m/s² of braking, and s of headway. */
const URGENT_BRAKE = 4.5;
const URGENT_HEADWAY = 0.4;
/** s before the ego must brake for its lane's end, at which a change starts to be urgent and is fully so. */
const URGENT_FROM = 12;
const URGENT_BY = 6;
/** m/s below which a leader blocks its lane as a lane's end does. */
const BLOCKING_SPEED = 1;

const SIDES: readonly Side[] = ["left", "right"];

/** A path that the ego has started on. `from` is the other lane of a lane change. */
export interface Manoeuvre {
  readonly lane: GraphLane;
  readonly from: GraphLane | undefined;
  readonly path: EdgePath;
  /** m along `lane`. */
  readonly start: number;
  readonly maxBrake: number;
}

/** The m between stations: enough for a lane change at this speed. */
export function edgeLengthAt(speed: number, edgeLength: number): number {
  return lerp(SHORTEST_CHANGE, edgeLength, speed / REFERENCE_SPEED);
}

/** From 0 to 1. */
function laneEndUrgency({ lane: { wayOut }, endStation, speed }: LatticeNode): number {
  if (!wayOut?.side) return 0;
  const slack = (wayOut.waitAt - endStation - distanceToStop(speed)) / Math.max(speed, REFERENCE_SPEED / 2);
  return clamp((URGENT_FROM - slack) / (URGENT_FROM - URGENT_BY), 0, 1);
}

/** The motion primitives of Eq. 7 that Eq. 9 and 10 allow. Stations move with the ego, so a change can start anywhere. */
export class Lattice {
  /** Those made since the last root, which is the first. */
  readonly nodes: LatticeNode[] = [];
  size = 0;
  /** m between stations, and the station of the horizon. */
  spacing = 0;
  horizon = 0;
  /** Whether every change counts as urgent, because the ego would otherwise collide. */
  evading = false;
  readonly #setup: Setup;
  readonly #forecast: Forecast;
  readonly #routeEnd: number;
  readonly #actions: readonly (number | undefined)[];
  #manoeuvre: Manoeuvre | undefined;

  constructor(setup: Setup, forecast: Forecast, routeEnd: number) {
    this.#setup = setup;
    this.#forecast = forecast;
    this.#routeEnd = routeEnd;
    this.#actions = setup.variant.accelerations ?? [undefined];
  }

  /** p_0: the ego's rear axle, on the lane that it follows or is changing to. */
  root(
    lane: GraphLane,
    station: number,
    speed: number,
    manoeuvre: Manoeuvre | undefined,
    evading: boolean,
  ): LatticeNode {
    const { edgeLength, edges, horizon } = this.#setup.settings;
    this.size = 0;
    this.evading = evading;
    this.#manoeuvre = manoeuvre;
    this.spacing = edgeLengthAt(speed, edgeLength);
    this.horizon = Math.min(this.#routeEnd, station + Math.max(horizon, edges * this.spacing));
    const root = this.#take();
    root.parent = undefined;
    root.depth = root.cost = root.laneChanges = 0;
    root.lane = this.#forecast.of(lane);
    root.cutIn = root.begun = false;
    root.outcome = "arrived";
    root.endStation = station;
    root.reach(0, station, speed);
    root.traffic.startFrom(undefined);
    return root;
  }

  /** Appends the edges that leave a node to `nodes`, not yet rolled out. */
  expand(parent: LatticeNode): void {
    for (const action of this.#actions) {
      if (parent.depth === 0 && this.#manoeuvre) {
        this.#resume(parent, action, this.#manoeuvre);
        continue;
      }
      this.#child(parent, action, "keep");
      if (parent.laneChanges >= this.#setup.variant.maxLaneChanges || !this.#setup.settings.changeLanes) continue;
      for (const side of SIDES) this.#change(parent, action, side);
      // The policy alone never makes room: beside a car at its own speed, the ego would stay there to the lane's end.
      if (action === undefined && laneEndUrgency(parent) > 0) this.#child(parent, action, "yield");
    }
  }

  /** What it costs to end a plan in a node's lane. */
  laneCost(node: LatticeNode): number {
    return terminalLaneCost(node.lane, this.horizon, this.#forecast.count);
  }

  /** A lower bound on what a plan costs after a node's edge: it ends in that lane, or pays to change out of it. */
  costToGo(node: LatticeNode): number {
    const staying = this.laneCost(node);
    return node.endStation >= this.horizon ? staying : Math.min(staying, laneChangeCost(node.depth + 1));
  }

  /** The station at which the spiral of a lane change ends: the next one, unless the lane must be left sooner. */
  changeEnd(parent: LatticeNode): number {
    const leaveBy = parent.lane.wayOut?.leaveBy ?? Number.POSITIVE_INFINITY;
    return Math.min(parent.endStation + this.spacing, leaveBy);
  }

  #change(parent: LatticeNode, action: number | undefined, side: Side): void {
    const { lane } = parent.lane;
    const start = parent.endStation;
    const end = this.changeEnd(parent);
    if (end - start < SHORTEST_CHANGE - 1e-6 || !lane.permitsChange(side, start, end)) return;
    const node = this.#child(parent, action, side);
    const { maxInducedBrake, minHeadway } = this.#setup.settings;
    const urgency = this.#urgency(parent, side);
    node.from = parent.lane;
    node.lane = this.#forecast.of(lane.neighbour(side, start)!);
    node.laneChanges++;
    node.cost += laneChangeCost(node.depth);
    node.cutIn = true;
    node.begun = false;
    node.maxBrake = Math.max(maxInducedBrake, lerp(maxInducedBrake, URGENT_BRAKE, urgency));
    node.minHeadway = Math.min(minHeadway, lerp(minHeadway, URGENT_HEADWAY, urgency));
  }

  /** From 0 to 1. */
  #urgency(node: LatticeNode, side: Side): number {
    const { lane, traffic, step, depth, follower, endStation } = node;
    if (this.evading) return 1;
    const leader = (depth > 0 ? follower : traffic.firstBehind(lane, lane.lane.arcAt(endStation), step)) - 1;
    if (leader >= lane.first && traffic.stateOf(lane, leader, step)[leader * FIELDS + SPEED]! < BLOCKING_SPEED)
      return 1;
    return lane.wayOut?.side === side ? laneEndUrgency(node) : 0;
  }

  /** The ego is committed: the rest of its path is the first edge, and anything else costs dearly. */
  #resume(root: LatticeNode, action: number | undefined, manoeuvre: Manoeuvre): void {
    const { lane, from, path, start } = manoeuvre;
    const along = lane.arcAt(root.station) - start;
    const rest = lane.advance(root.station, path.length - along);
    this.#follow(this.#child(root, action, "continue", rest), manoeuvre);
    if (!from || along >= path.leavesAt) return;
    if (along < path.entersAt) {
      const hold = this.#follow(this.#child(root, action, "hold", rest), manoeuvre);
      hold.cost += SECOND_THOUGHTS / 4;
    }
    const back = this.#follow(this.#child(root, action, "return"), manoeuvre);
    back.lane = this.#forecast.of(from);
    back.from = root.lane;
    back.cutIn = false;
    back.cost += SECOND_THOUGHTS;
  }

  #follow(node: LatticeNode, { from, path, start, maxBrake }: Manoeuvre): LatticeNode {
    node.from = from && this.#forecast.of(from);
    node.path = path;
    node.pathStart = start;
    node.laneChanges = from ? 1 : 0;
    node.cutIn = node.begun = from !== undefined;
    node.maxBrake = maxBrake;
    return node;
  }

  #child(parent: LatticeNode, action: number | undefined, move: Move, end?: number): LatticeNode {
    const node = this.#take();
    node.parent = parent;
    node.depth = parent.depth + 1;
    node.move = move;
    node.action = action;
    node.lane = parent.lane;
    node.from = node.path = undefined;
    const last = node.depth === this.#setup.settings.edges;
    node.endStation = last ? this.horizon : Math.min(this.horizon, end ?? parent.endStation + this.spacing);
    node.laneChanges = parent.laneChanges;
    node.cutIn = parent.cutIn;
    node.begun = parent.begun;
    node.maxBrake = parent.maxBrake;
    node.outcome = "pending";
    node.cost = parent.cost;
    return node;
  }

  #take(): LatticeNode {
    this.nodes[this.size] ??= new LatticeNode(this.#forecast);
    return this.nodes[this.size++]!;
  }
}

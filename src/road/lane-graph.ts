import type { Side } from "../opendrive/network.js";
import { GraphLane } from "./graph-lane.js";
import type { RouteMap, Waypoint } from "./route-map.js";

/** m/s that stands for "no limit", finite so that it can be interpolated. */
const UNLIMITED = 100;

/** What slows a driver on an empty road. */
export interface SpeedRules {
  /** m/s² of lateral acceleration accepted in a bend, or null to take bends at any speed. */
  readonly curveAcceleration: number | null;
  readonly obeyLimits: boolean;
}

const NO_RULES: SpeedRules = { curveAcceleration: null, obeyLimits: false };

/**
 * The directed-graph map of FELP's paper (section II-B): a moving piece of the route, built from its four queries.
 * It also keeps the lanes beyond a solid line, with no edge to them, because cars there must still be seen.
 */
export class LaneGraph {
  readonly map: RouteMap;
  /** Those with a vertex in the graph, oldest first. */
  readonly lanes: GraphLane[] = [];
  firstRow: number;
  lastRow: number;
  readonly #behind: number;
  readonly #ahead: number;
  readonly #rules: SpeedRules;
  readonly #capacity: number;

  /** Algorithm 1. The graph covers `behind` and `ahead` metres around `station`, as far as the route goes. */
  constructor(map: RouteMap, station: number, behind: number, ahead: number, rules: SpeedRules = NO_RULES) {
    this.map = map;
    this.#behind = behind;
    this.#ahead = ahead;
    this.#rules = rules;
    this.#capacity = 2 ** Math.ceil(Math.log2(behind + ahead + 4));
    this.firstRow = Math.ceil(Math.max(station - behind, map.start));
    this.lastRow = this.firstRow - 1;
    this.extend(station + ahead);
  }

  /** Follows a car that is now at `station`. The graph never moves back. */
  shift(station: number): void {
    this.shorten(station - this.#behind);
    this.extend(station + this.#ahead);
  }

  /** Adds rows, from the exit vertices on, up to `station`, the end of the route or the graph's range. */
  extend(station: number): void {
    const last = Math.min(station, this.map.end, this.firstRow + this.#capacity - 1);
    while (this.lastRow + 1 <= last) this.#addRow(++this.lastRow);
  }

  /** Removes the rows before `station`, from the entrance vertices on. */
  shorten(station: number): void {
    const row = Math.min(Math.floor(station), this.lastRow);
    if (row <= this.firstRow) return;
    this.firstRow = row;
    for (let i = this.lanes.length - 1; i >= 0; i--) {
      const lane = this.lanes[i]!;
      if (lane.lastRow < row) this.lanes.splice(i, 1)[0]!.unlink();
      else lane.firstRow = Math.max(lane.firstRow, row);
    }
  }

  /** Whether a lane stops short of the rest of the route. */
  ends(lane: GraphLane): boolean {
    return lane.lastRow < this.lastRow;
  }

  /** The lanes at a station, from left to right. */
  lanesAt(station: number): GraphLane[] {
    const present = this.lanes.filter((lane) => lane.has(station));
    const pose = { x: 0, y: 0, z: 0, heading: 0, pitch: 0 };
    const leftOfFirst = (lane: GraphLane): number => {
      const { x, y } = lane.poseAt(station, 0, pose);
      return present[0]!.project(x, y, station, { station, offset: 0 }).offset;
    };
    return present.toSorted((a, b) => leftOfFirst(b) - leftOfFirst(a));
  }

  #addRow(row: number): void {
    // Oldest first: where two lanes flow into one, the through lane goes on and the newcomer ends.
    for (const lane of this.lanes) if (lane.tip) this.#extendForward(lane, lane.tip, row);
    if (!this.lanes.some(isOpen)) {
      const first = this.map.at(row);
      if (first) this.#open(first, row);
    }
    // The loop also visits the lanes that it adds, as the queue of Algorithm 1 does.
    for (const lane of this.lanes) {
      if (!lane.tip) continue;
      this.#extendSideways(lane, lane.tip, "right", row);
      this.#extendSideways(lane, lane.tip, "left", row);
    }
  }

  #extendForward(lane: GraphLane, tip: Waypoint, row: number): void {
    let next: Waypoint | undefined;
    let turnsOff = false;
    for (const front of this.map.front(tip, 1)) {
      if (!this.map.onRoute(front)) turnsOff = true;
      else if (!this.#vertexAt(front, row) && (!next || sidestep(tip, front) < sidestep(tip, next))) next = front;
    }
    if (next && sidestep(tip, next) < tip.width / 2) {
      lane.append(next, this.#safeSpeed(next));
    } else {
      lane.tip = undefined;
      lane.turnsOff = turnsOff;
    }
  }

  #extendSideways(lane: GraphLane, tip: Waypoint, side: Side, row: number): void {
    if (lane.neighbour(side, row)) return;
    const beside = side === "left" ? this.map.left(tip) : this.map.right(tip);
    if (!beside || !this.map.onRoute(beside)) return;
    const other = this.#vertexAt(beside, row) ?? this.#open(beside, row);
    const left = side === "left" ? other : lane;
    const right = side === "left" ? lane : other;
    left.link("right", right, left.tip!.mayChangeRight);
    right.link("left", left, right.tip!.mayChangeLeft);
  }

  #vertexAt(waypoint: Waypoint, row: number): GraphLane | undefined {
    for (const lane of this.lanes) {
      if (lane.lastRow === row && lane.tip!.lane === waypoint.lane && lane.tip!.road === waypoint.road) return lane;
    }
    return undefined;
  }

  #open(waypoint: Waypoint, row: number): GraphLane {
    const lane = new GraphLane(this.#capacity, row);
    lane.append(waypoint, this.#safeSpeed(waypoint));
    this.lanes.push(lane);
    return lane;
  }

  #safeSpeed({ curvature, speedLimit }: Waypoint): number {
    const { curveAcceleration, obeyLimits } = this.#rules;
    const inBend = curveAcceleration === null ? UNLIMITED : Math.sqrt(curveAcceleration / Math.abs(curvature));
    return Math.min(UNLIMITED, inBend, obeyLimits ? speedLimit : UNLIMITED);
  }
}

const isOpen = (lane: GraphLane): boolean => lane.tip !== undefined;

/** m by which a waypoint lies beside the line through another: large where a link jumps to the next lane. */
function sidestep(from: Waypoint, to: Waypoint): number {
  return Math.abs((to.y - from.y) * Math.cos(from.heading) - (to.x - from.x) * Math.sin(from.heading));
}

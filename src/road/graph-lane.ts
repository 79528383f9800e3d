import { lerpAngle, wrapAngle } from "../geometry/angle.js";
import type { Pose3 } from "../geometry/pose.js";
import { lerp, norm } from "../geometry/scalar.js";
import type { Side } from "../opendrive/network.js";
import type { Occupant } from "./registration.js";
import type { Waypoint } from "./route-map.js";

/** m/s² of the braking that leads down to a lower safe speed. */
const ANTICIPATED_BRAKING = 1.2;

/** m that a graph must reach ahead of a car at this speed for its safe speeds to hold. */
export function brakingRange(speed: number): number {
  return (speed * speed) / (2 * ANTICIPATED_BRAKING) + speed;
}

/** A place relative to a lane. `offset` is in m along the road's surface, positive left. */
export interface LaneOffset {
  station: number;
  offset: number;
}

export interface SurfacePose extends Pose3 {
  pitch: number;
}

/** The sideways links of a lane's vertices. */
interface Flank {
  readonly neighbour: (GraphLane | undefined)[];
  /** How many rows in succession, up to this one, have an edge to that same neighbour. */
  readonly run: Int32Array;
}

/**
 * One chain of the directed graph's forward edges. A vertex is a lane and a row, and rows are 1 m of station apart
 * (the paper's r0), so a row is a whole station. The arrays are rings over the rows, which is how the graph shifts
 * without copying. Between and beyond its vertices the lane is interpolated, so positions and gaps are continuous.
 */
export class GraphLane {
  firstRow: number;
  lastRow: number;
  /** The waypoint at `lastRow`, while the lane may still be extended: an exit vertex. */
  tip: Waypoint | undefined;
  /** Set once the lane has ended, if its road goes on off the route. */
  turnsOff = false;
  /** The vehicles registered on it, from front to back. */
  readonly occupants: Occupant[] = [];

  readonly #mask: number;
  readonly #x: Float64Array;
  readonly #y: Float64Array;
  readonly #z: Float64Array;
  readonly #heading: Float64Array;
  readonly #cos: Float64Array;
  readonly #sin: Float64Array;
  readonly #curvature: Float64Array;
  readonly #pitch: Float64Array;
  readonly #rollCos: Float64Array;
  readonly #rollSin: Float64Array;
  readonly #width: Float64Array;
  /** m along the lane's own centre, and the length of each forward edge: in a bend neither is the station. */
  readonly #arc: Float64Array;
  readonly #edge: Float64Array;
  readonly #safeSpeed: Float64Array;
  readonly #left: Flank;
  readonly #right: Flank;

  /** `capacity` is a power of two above the number of rows that the graph holds. */
  constructor(capacity: number, row: number) {
    const column = (): Float64Array => new Float64Array(capacity);
    const flank = (): Flank => ({ neighbour: new Array(capacity).fill(undefined), run: new Int32Array(capacity) });
    this.firstRow = row;
    this.lastRow = row - 1;
    this.#mask = capacity - 1;
    this.#x = column();
    this.#y = column();
    this.#z = column();
    this.#heading = column();
    this.#cos = column();
    this.#sin = column();
    this.#curvature = column();
    this.#pitch = column();
    this.#rollCos = column();
    this.#rollSin = column();
    this.#width = column();
    this.#arc = column();
    this.#edge = column();
    this.#safeSpeed = column();
    this.#left = flank();
    this.#right = flank();
  }

  append(waypoint: Waypoint, safeSpeed: number): void {
    const previous = this.lastRow & this.#mask;
    const i = ++this.lastRow & this.#mask;
    this.tip = waypoint;
    this.#x[i] = waypoint.x;
    this.#y[i] = waypoint.y;
    this.#z[i] = waypoint.z;
    this.#heading[i] = waypoint.heading;
    this.#cos[i] = Math.cos(waypoint.heading);
    this.#sin[i] = Math.sin(waypoint.heading);
    this.#curvature[i] = waypoint.curvature;
    this.#pitch[i] = waypoint.pitch;
    this.#rollCos[i] = Math.cos(waypoint.roll);
    this.#rollSin[i] = Math.sin(waypoint.roll);
    this.#width[i] = waypoint.width;
    this.#safeSpeed[i] = safeSpeed;
    this.#edge[i] = 1;
    this.#left.neighbour[i] = this.#right.neighbour[i] = undefined;
    this.#left.run[i] = this.#right.run[i] = 0;
    if (this.lastRow === this.firstRow) return;
    // Never zero, even where a map folds a lane back on itself: stations are found by dividing by it.
    this.#edge[previous] = Math.max(0.01, norm(waypoint.x - this.#x[previous]!, waypoint.y - this.#y[previous]!));
    this.#arc[i] = this.#arc[previous]! + this.#edge[previous]!;
    this.#anticipate();
  }

  /** Lowers the safe speeds behind the last row until gentle braking joins them up. */
  #anticipate(): void {
    for (let row = this.lastRow - 1; row >= this.firstRow; row--) {
      const i = row & this.#mask;
      const ahead = this.#safeSpeed[(row + 1) & this.#mask]!;
      const reachable = Math.sqrt(ahead * ahead + 2 * ANTICIPATED_BRAKING * this.#edge[i]!);
      if (reachable >= this.#safeSpeed[i]!) return;
      this.#safeSpeed[i] = reachable;
    }
  }

  /** Records the lane alongside the last row. The graph has an edge to it only if changing is `permitted`. */
  link(side: Side, neighbour: GraphLane, permitted: boolean): void {
    const flank = side === "left" ? this.#left : this.#right;
    const before = this.neighbour(side, this.lastRow - 1) === neighbour ? this.changeRun(side, this.lastRow - 1) : 0;
    flank.neighbour[this.lastRow & this.#mask] = neighbour;
    flank.run[this.lastRow & this.#mask] = permitted ? before + 1 : 0;
  }

  /** Forgets the lanes alongside, so that a lane that has left the graph does not keep its predecessors alive. */
  unlink(): void {
    this.#left.neighbour.fill(undefined);
    this.#right.neighbour.fill(undefined);
  }

  has(station: number): boolean {
    return station >= this.firstRow && station <= this.lastRow;
  }

  /** The lane alongside, whether or not a car may change to it. */
  neighbour(side: Side, station: number): GraphLane | undefined {
    return this.has(station) ? (side === "left" ? this.#left : this.#right).neighbour[this.#slot(station)] : undefined;
  }

  /** How many rows in succession, ending with this one, have an edge to the lane on that side. */
  changeRun(side: Side, row: number): number {
    return this.has(row) ? (side === "left" ? this.#left : this.#right).run[row & this.#mask]! : 0;
  }

  /**
   * Eq. 9 and 10 for a lane change between two stations, in constant time: there are n0 + 1 shortest paths exactly
   * when every row on the way has a sideways edge between the same two lanes.
   */
  permitsChange(side: Side, from: number, to: number): boolean {
    return from >= this.firstRow && this.changeRun(side, Math.ceil(to)) > Math.ceil(to) - Math.floor(from);
  }

  arcAt(station: number): number {
    const row = this.#row(station);
    return this.#arc[row & this.#mask]! + (station - row) * this.#edge[row & this.#mask]!;
  }

  /** m of lane centre per m of station. */
  stretchAt(station: number): number {
    return this.#edge[this.#slot(station)]!;
  }

  /** The station `distance` metres of lane centre further on. */
  advance(station: number, distance: number): number {
    const arc = this.arcAt(station) + distance;
    let row = this.#row(station + distance / this.stretchAt(station));
    while (row > this.firstRow && this.#arc[row & this.#mask]! > arc) row--;
    while (row < this.lastRow && this.#arc[(row + 1) & this.#mask]! <= arc) row++;
    return row + (arc - this.#arc[row & this.#mask]!) / this.#edge[row & this.#mask]!;
  }

  widthAt(station: number): number {
    return this.#width[this.#slot(station)]!;
  }

  curvatureAt(station: number): number {
    return this.#between(this.#curvature, station);
  }

  /** m/s from which every bend and limit that the graph holds ahead can be met by gentle braking. */
  safeSpeedAt(station: number): number {
    return this.#between(this.#safeSpeed, station);
  }

  /** A length across the road's surface, as a share of which is seen from above. Below 1 on a banked road. */
  foreshorteningAt(station: number): number {
    return this.#between(this.#rollCos, station);
  }

  headingAt(station: number): number {
    const row = this.#row(station);
    const here = this.#heading[row & this.#mask]!;
    if (row === this.lastRow || station < row) return wrapAngle(here);
    return lerpAngle(here, this.#heading[(row + 1) & this.#mask]!, station - row);
  }

  /** The point of the surface `offset` to the left of the centre, with the lane's heading. */
  poseAt(station: number, offset: number, out: SurfacePose): SurfacePose {
    const cos = this.#between(this.#cos, station);
    const sin = this.#between(this.#sin, station);
    const beyond = station - Math.max(this.firstRow, Math.min(station, this.lastRow));
    const across = offset * this.foreshorteningAt(station);
    out.x = this.#between(this.#x, station) + beyond * cos - across * sin;
    out.y = this.#between(this.#y, station) + beyond * sin + across * cos;
    out.z = this.#between(this.#z, station) + offset * this.#between(this.#rollSin, station);
    out.heading = this.headingAt(station);
    out.pitch = this.#between(this.#pitch, station);
    return out;
  }

  heightAt(station: number, offset: number): number {
    return this.#between(this.#z, station) + offset * this.#between(this.#rollSin, station);
  }

  /** The inverse of `poseAt`, searching from the station `near`. Past an end the lane goes straight on. */
  project(x: number, y: number, near: number, out: LaneOffset): LaneOffset {
    let row = this.#row(near);
    while (row > this.firstRow && this.#ahead(x, y, row) < 0) row--;
    while (row < this.lastRow && this.#ahead(x, y, row + 1) >= 0) row++;
    const past = this.#ahead(x, y, row);
    const station = row + (row === this.lastRow || past < 0 ? past : past / (past - this.#ahead(x, y, row + 1)));
    const across =
      (y - this.#between(this.#y, station)) * this.#between(this.#cos, station) -
      (x - this.#between(this.#x, station)) * this.#between(this.#sin, station);
    out.station = station;
    out.offset = across / this.foreshorteningAt(station);
    return out;
  }

  /** m² in plan from a point to the vertex at a row. */
  squaredDistance(x: number, y: number, row: number): number {
    const i = row & this.#mask;
    return (x - this.#x[i]!) ** 2 + (y - this.#y[i]!) ** 2;
  }

  #ahead(x: number, y: number, row: number): number {
    const i = row & this.#mask;
    return (x - this.#x[i]!) * this.#cos[i]! + (y - this.#y[i]!) * this.#sin[i]!;
  }

  #row(station: number): number {
    return Math.max(this.firstRow, Math.min(Math.floor(station) | 0, this.lastRow));
  }

  #slot(station: number): number {
    return this.#row(station) & this.#mask;
  }

  #between(column: Float64Array, station: number): number {
    const row = this.#row(station);
    const here = column[row & this.#mask]!;
    return row === this.lastRow || station < row ? here : lerp(here, column[(row + 1) & this.#mask]!, station - row);
  }
}

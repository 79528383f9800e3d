import { boundsOf, type Point } from "../../../geometry/polygon.js";
import type { Pose } from "../../../geometry/pose.js";
import type { Action } from "./actions.js";
import { NEVER } from "./cost.js";
import type { Change, CostMap } from "./cost-map.js";
import { Edge } from "./edge.js";
import { surcharge } from "./grid-distance.js";
import type { Waypoint } from "./path.js";
import { CELL, columnOf, headingAngle, headingOf, LAYERS, layerOf, rowOf, stateAt } from "./state.js";

/** The multi-resolution graph of section 6.1 over a cost map: 32 headings where it is dense, and 16 elsewhere. */
export class Lattice {
  /** By layer. */
  readonly leaving: Edge[][] = Array.from({ length: LAYERS }, () => []);
  readonly entering: Edge[][] = Array.from({ length: LAYERS }, () => []);
  readonly columns: number;
  readonly rows: number;
  readonly #dense: Uint8Array;

  constructor(
    actions: readonly Action[],
    readonly map: CostMap,
  ) {
    this.columns = map.grid.columns;
    this.rows = map.grid.rows;
    this.#dense = new Uint8Array(this.columns * this.rows);
    for (const action of actions) {
      const edge = new Edge(action, this.leaving[action.from]!.length, this.columns);
      this.leaving[action.from]!.push(edge);
      this.entering[action.to]!.push(edge);
    }
  }

  /** Adds the other 16 headings within `reach` m of a point, for good. To a search, that makes edges cheaper. */
  densify(centre: Point, reach: number): Change | undefined {
    const range = this.map.rangeOf(boundsOf([centre], reach));
    let fell = false;
    for (let row = range.bottom; row <= range.top && range.left <= range.right; row++) {
      const cells = this.#dense.subarray(row * this.columns + range.left, row * this.columns + range.right + 1);
      fell ||= cells.includes(0);
      cells.fill(1);
    }
    return fell ? { ...range, rose: false, fell } : undefined;
  }

  /** Whether both ends of an edge from this cell are states, and its footprint stays on the map. */
  has(edge: Edge, column: number, row: number): boolean {
    if (column + edge.left < 0 || column + edge.right >= this.columns) return false;
    if (row + edge.bottom < 0 || row + edge.top >= this.rows) return false;
    const cell = row * this.columns + column;
    if (edge.startsDense && this.#dense[cell] === 0) return false;
    return !edge.endsDense || this.#dense[cell + edge.dy * this.columns + edge.dx] !== 0;
  }

  /** Of an edge that the lattice `has`. `NEVER` if it is blocked. */
  costOf(edge: Edge, column: number, row: number): number {
    const cell = row * this.columns + column;
    const { spans, chain } = edge;
    const { freeRun } = this.map;
    for (let i = 0; i < spans.length; i += 2) if (freeRun[cell + spans[i]!]! < spans[i + 1]!) return NEVER;
    const { cells } = this.map.grid;
    let cost = edge.cost;
    for (let i = 0; i < chain.length; i += 2) {
      const ground = cells[cell + chain[i]!]!;
      if (ground !== 0) cost += surcharge(chain[i + 1]!, ground);
    }
    return cost;
  }

  /** Of any edge that leaves the state's layer. */
  costFrom(state: number, edge: Edge): number {
    const column = columnOf(state);
    const row = rowOf(state);
    return this.has(edge, column, row) ? this.costOf(edge, column, row) : NEVER;
  }

  /** Whether any action drives away from a state. */
  canLeave(state: number): boolean {
    return this.leaving[layerOf(state)]!.some((edge) => edge.chain.length > 0 && this.costFrom(state, edge) < NEVER);
  }

  /** The state in the cell of a point, or −1 off the map. */
  stateNear({ x, y }: Point, layer: number): number {
    const cell = this.map.grid.indexAt(x, y);
    return cell < 0 ? -1 : stateAt(cell % this.columns, Math.floor(cell / this.columns), layer);
  }

  cellOf(state: number): number {
    return rowOf(state) * this.columns + columnOf(state);
  }

  poseOf(state: number): Pose {
    const { x, y } = this.map.grid;
    const heading = headingAngle(headingOf(state));
    return { x: x + (columnOf(state) + 0.5) * CELL, y: y + (rowOf(state) + 0.5) * CELL, heading };
  }

  waypoints(state: number, edge: Edge): Waypoint[] {
    const { x, y } = this.poseOf(state);
    return edge.action.path.map((point, i) => ({
      x: x + point.x,
      y: y + point.y,
      heading: point.heading,
      curvature: point.curvature,
      direction: point.direction,
      state: i === 0 ? state : undefined,
    }));
  }
}

import { boundsOf, type Point } from "../../../geometry/polygon.js";
import type { Pose } from "../../../geometry/pose.js";
import { NEVER } from "./cost.js";
import type { Change, CostMap } from "./cost-map.js";
import type { Edge, EdgeSet } from "./edge.js";
import { surcharge } from "./grid-distance.js";
import type { Waypoint } from "./path.js";
import type { CellRange } from "./raster.js";
import * as states from "./state.js";

// The compiler folds local constants into the hot loops, which it does not do for imports.
const { CELL, columnOf, headingAngle, headingOf, layerOf, rowOf, stateAt } = states;

// Cells are COARSE, DENSE, or on the FRINGE: coarse, but an edge may come to them from a dense one.
const [COARSE, FRINGE, DENSE] = [0, 1, 2];

/** The multi-resolution graph of section 6.1 over a cost map: 32 headings where it is dense, and 16 elsewhere. */
export class Lattice {
  readonly columns: number;
  readonly rows: number;
  readonly #resolution: Uint8Array;

  constructor(
    readonly edges: EdgeSet,
    readonly map: CostMap,
  ) {
    this.columns = map.grid.columns;
    this.rows = map.grid.rows;
    this.#resolution = new Uint8Array(this.columns * this.rows);
  }

  /** Adds the other 16 headings within `reach` m of a point, for good. To a search, that makes edges cheaper. */
  densify(centre: Point, reach: number): Change | undefined {
    const range = this.map.rangeOf(boundsOf([centre], reach));
    let fell = false;
    for (const cells of this.#rowsOf(range)) {
      fell ||= cells.includes(COARSE) || cells.includes(FRINGE);
      cells.fill(DENSE);
    }
    if (!fell) return undefined;
    for (const cells of this.#rowsOf(this.map.rangeOf(boundsOf([centre], reach + this.edges.reach * CELL)))) {
      for (let i = cells.indexOf(COARSE); i >= 0; i = cells.indexOf(COARSE, i)) {
        const dense = cells.indexOf(DENSE, i);
        cells.fill(FRINGE, i, dense < 0 ? cells.length : dense);
      }
    }
    return { ...range, rose: false, fell };
  }

  /** At least those edges into a state that the lattice `has`. */
  edgesInto(state: number): readonly Edge[] {
    const { entering, enteringFromCoarse } = this.edges;
    return (this.#resolution[this.cellOf(state)] === COARSE ? enteringFromCoarse : entering)[layerOf(state)]!;
  }

  /** Whether both ends of an edge from this cell are states, and its footprint stays on the map. */
  has(edge: Edge, column: number, row: number): boolean {
    if (column + edge.left < 0 || column + edge.right >= this.columns) return false;
    if (row + edge.bottom < 0 || row + edge.top >= this.rows) return false;
    const cell = row * this.columns + column;
    if (edge.startsDense && this.#resolution[cell] !== DENSE) return false;
    return !edge.endsDense || this.#resolution[cell + edge.dy * this.columns + edge.dx] === DENSE;
  }

  /** Of an edge that the lattice `has`. `NEVER` if it is blocked. */
  costOf(edge: Edge, column: number, row: number): number {
    const { columns } = this;
    const { firstSpan, firstLink, end } = edge;
    const { cells } = this.edges;
    const { freeRun } = this.map;
    for (let i = firstSpan; i < firstLink; i += 3) {
      if (freeRun[Math.imul(row + cells[i]!, columns) + column + cells[i + 1]!]! < cells[i + 2]!) return NEVER;
    }
    const ground = this.map.grid.cells;
    let cost = edge.cost;
    for (let i = firstLink; i < end; i += 3) {
      const under = ground[Math.imul(row + cells[i]!, columns) + column + cells[i + 1]!]!;
      if (under !== 0) cost += surcharge(cells[i + 2]!, under);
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
    return this.edges.leaving[layerOf(state)]!.some(
      (edge) => edge.end > edge.firstSpan && this.costFrom(state, edge) < NEVER,
    );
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

  #rowsOf({ left, right, bottom, top }: CellRange): Uint8Array[] {
    return Array.from({ length: left <= right ? top - bottom + 1 : 0 }, (_, i) =>
      this.#resolution.subarray((bottom + i) * this.columns + left, (bottom + i) * this.columns + right + 1),
    );
  }
}

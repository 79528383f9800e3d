import { norm } from "../../../geometry/scalar.js";
import { BucketQueue } from "./bucket-queue.js";
import { DOUBLING_COST, NEVER, PER_METRE } from "./cost.js";
import type { CostMap } from "./cost-map.js";
import { CELL } from "./state.js";

/** A path on a 16-connected grid is up to 2.75% longer than the straight line. */
const GRID_EXCESS = 1.0275;
/** Cells: the longest step. */
const BORDER = 2;

/** The 16 steps of the 2-D search. A chain of them never costs more than the action that it follows. */
export const GRID_STEPS = [-2, -1, 0, 1, 2]
  .flatMap((dy) => [-2, -1, 0, 1, 2].map((dx) => ({ dx, dy })))
  .filter(({ dx, dy }) => Math.abs(dx) === 1 || Math.abs(dy) === 1)
  .map(({ dx, dy }) => ({ dx, dy, cost: Math.floor((norm(dx, dy) * CELL * PER_METRE) / GRID_EXCESS) }));

const STEP_COSTS = Int32Array.from(GRID_STEPS, (step) => step.cost);

/** What a step adds to its own cost by ending in a cell of the cost map. */
export function surcharge(stepCost: number, cellCost: number): number {
  return ((stepCost * cellCost) / DOUBLING_COST) | 0;
}

/** Marks a cell where the disc has no room. It is lower than any cost, so no step improves on it. */
const CLOSED = -1;

/** The second heuristic of section 6.1: Dijkstra's search over the cost map, for a disc that fits inside the car. */
export class GridDistance {
  readonly #map: CostMap;
  readonly #costs: Int32Array;
  readonly #offsets: Int32Array;
  /** For each row of the disc, the offset of its first cell and its width. */
  readonly #disc: Int32Array;
  readonly #border: number;
  readonly #queue = new BucketQueue();

  constructor(map: CostMap, radius: number) {
    const { columns, cells } = map.grid;
    this.#map = map;
    this.#costs = new Int32Array(cells.length);
    this.#offsets = Int32Array.from(GRID_STEPS, ({ dx, dy }) => dy * columns + dx);
    // Only cells that lie wholly in the disc, wherever in its own cell the centre is.
    const halfWidth = (dy: number): number => Math.floor(Math.sqrt((radius / CELL) ** 2 - (Math.abs(dy) + 1) ** 2)) - 1;
    const reach = Math.max(0, halfWidth(0) || 0);
    const disc: number[] = [];
    for (let dy = -reach; dy <= reach; dy++) {
      if (halfWidth(dy) >= 0) disc.push(dy * columns - halfWidth(dy), 2 * halfWidth(dy) + 1);
    }
    this.#disc = Int32Array.from(disc);
    this.#border = Math.max(BORDER, reach);
  }

  /** The cost from the source to a cell, or `NEVER`. */
  at(cell: number): number {
    const cost = this.#costs[cell]!;
    return cost === CLOSED ? NEVER : cost;
  }

  /** The source counts as open even where it is not, so that a car can leave a place where it should not be. */
  spreadFrom(source: number): void {
    const { columns, rows } = this.#map.grid;
    this.#costs.fill(CLOSED);
    for (let row = this.#border; row < rows - this.#border; row++) {
      this.#open(row * columns + this.#border, (row + 1) * columns - this.#border);
    }
    if (source < BORDER * (columns + 1) || source >= (rows - BORDER) * columns - BORDER) return;
    this.#costs[source] = 0;
    const queue = this.#queue;
    queue.cost = 0;
    queue.push(source, 0);
    while (queue.size > 0) {
      const cell = queue.pop();
      if (this.#costs[cell] === queue.cost) this.#expand(cell, queue.cost);
    }
  }

  #open(first: number, end: number): void {
    const { freeRun } = this.#map;
    const disc = this.#disc;
    for (let cell = first; cell < end; cell++) {
      let i = 0;
      while (i < disc.length && freeRun[cell + disc[i]!]! >= disc[i + 1]!) i += 2;
      if (i === disc.length) this.#costs[cell] = NEVER;
    }
  }

  #expand(cell: number, cost: number): void {
    const costs = this.#costs;
    const offsets = this.#offsets;
    const { cells } = this.#map.grid;
    for (let i = 0; i < offsets.length; i++) {
      const next = cell + offsets[i]!;
      const step = STEP_COSTS[i]!;
      if (cost + step >= costs[next]!) continue;
      const through = cost + step + surcharge(step, cells[next]!);
      if (through >= costs[next]!) continue;
      costs[next] = through;
      this.#queue.push(next, through);
    }
  }
}

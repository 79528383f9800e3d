import { norm } from "../../../geometry/scalar.js";
import { BucketQueue } from "./bucket-queue.js";
import * as pricing from "./cost.js";
import type { CostMap } from "./cost-map.js";
import { CELL } from "./state.js";

// The compiler folds local constants into the hot loops, which it does not do for imports.
const { DOUBLING_COST, NEVER, PER_METRE } = pricing;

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
  return (Math.imul(stepCost, cellCost) / DOUBLING_COST) | 0;
}

/** The cost of a cell's width towards the target. It is below that of any step, so the search stays exact. */
const PULL = 23.9;

/**
 * The second heuristic of section 6.1: Dijkstra's search over the cost map, for a disc that fits inside the car. It
 * runs only as far as it is asked, and leans towards where it will be asked. Costs may rise meanwhile, but not fall.
 */
export class GridDistance {
  readonly #map: CostMap;
  /** Complemented once final. That makes them negative, so that no step improves on them. */
  readonly #costs: Int32Array;
  readonly #offsets: Int32Array;
  /** For each row of the disc, the offset of its first cell and its width. */
  readonly #disc: Int32Array;
  readonly #border: number;
  #queue = new BucketQueue();
  #targetColumn = 0;
  #targetRow = 0;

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
    if (this.#costs[cell]! >= 0) this.#settle(cell);
    return ~this.#costs[cell]!;
  }

  /** The source counts as open even where it is not, so that a car can leave a place where it should not be. */
  startFrom(source: number, target: number): void {
    const { columns, rows } = this.#map.grid;
    const border = this.#border;
    this.#costs.fill(~NEVER);
    for (let row = border; row < rows - border; row++) {
      this.#costs.fill(NEVER, row * columns + border, (row + 1) * columns - border);
    }
    this.#targetColumn = target % columns;
    this.#targetRow = Math.floor(target / columns);
    this.#queue = new BucketQueue();
    if (this.#costs[source] !== NEVER) return;
    this.#costs[source] = 0;
    this.#queue.push(source, this.#pull(source));
  }

  #settle(wanted: number): void {
    const costs = this.#costs;
    if (costs[wanted]! < NEVER || this.#hasRoom(wanted)) this.#searchUntil(wanted);
    if (costs[wanted]! >= 0) costs[wanted] = ~NEVER;
  }

  #searchUntil(wanted: number): void {
    const costs = this.#costs;
    const queue = this.#queue;
    while (costs[wanted]! >= 0 && queue.size > 0) {
      const cell = queue.pop();
      if (costs[cell]! >= 0) this.#expand(cell, costs[cell]!);
    }
  }

  #expand(cell: number, cost: number): void {
    const costs = this.#costs;
    const offsets = this.#offsets;
    const steps = STEP_COSTS;
    costs[cell] = ~cost;
    for (let i = 0; i < 16; i++) {
      const next = cell + offsets[i]!;
      if (cost + steps[i]! < costs[next]!) this.#relax(next, cost, steps[i]!);
    }
  }

  #relax(cell: number, from: number, step: number): void {
    const costs = this.#costs;
    const cost = from + step + surcharge(step, this.#map.grid.cells[cell]!);
    if (costs[cell] === NEVER && !this.#hasRoom(cell)) costs[cell] = ~NEVER;
    if (cost >= costs[cell]!) return;
    costs[cell] = cost;
    this.#queue.push(cell, cost + this.#pull(cell));
  }

  #hasRoom(cell: number): boolean {
    const { freeRun } = this.#map;
    const disc = this.#disc;
    for (let i = 0; i < disc.length; i += 2) if (freeRun[cell + disc[i]!]! < disc[i + 1]!) return false;
    return true;
  }

  #pull(cell: number): number {
    const { columns } = this.#map.grid;
    const row = (cell / columns) | 0;
    return (PULL * norm(cell - row * columns - this.#targetColumn, row - this.#targetRow)) | 0;
  }
}

import { enlarged } from "./bucket-queue.js";
import { NEVER } from "./cost.js";
import type { CellRange } from "./raster.js";
import * as states from "./state.js";

// The compiler folds local constants into the hot loops, which it does not do for imports.
const { LAYERS, columnOf, layerOf, rowOf, stateAt } = states;

/** A page holds one layer of a tile of 4 by 4 cells. Its values of g fill one cache line. */
const TILE_BITS = 2;
const TILE = 1 << TILE_BITS;
const PAGE = TILE * TILE;
const FIRST_SIZE = 2 ** 10 * PAGE;

/**
 * What a search knows of each state. Memory is taken page by page, only where the search goes. Page 0 stays blank, and
 * stands for all that are not there. The arrays are replaced when they grow.
 */
export class Records {
  /** The cost to a goal, looking one edge ahead. */
  g = new Int32Array(FIRST_SIZE).fill(NEVER);
  /** What g was when the state was last expanded. */
  v = new Int32Array(FIRST_SIZE).fill(NEVER);
  /** While the state is in OPEN. */
  key = new Int32Array(FIRST_SIZE);
  /** Bits that the search defines. */
  marks = new Int32Array(FIRST_SIZE);
  /** How many states there is room for in the pages in use. */
  size = PAGE;
  readonly #pages: Int32Array;
  readonly #tileColumns: number;

  constructor(columns: number, rows: number) {
    this.#tileColumns = Math.ceil(columns / TILE);
    this.#pages = new Int32Array(this.#tileColumns * Math.ceil(rows / TILE) * LAYERS);
  }

  get empty(): boolean {
    return this.size === PAGE;
  }

  /** Where a state's record is, for reading. */
  find(state: number): number {
    return this.#pages[pageOf(state, this.#tileColumns)]! + placeInPage(state);
  }

  /** The same, for writing. */
  claim(state: number): number {
    const page = pageOf(state, this.#tileColumns);
    if (this.#pages[page] === 0) this.#pages[page] = this.#newPage();
    return this.#pages[page]! + placeInPage(state);
  }

  /**
   * Replaces each of the first `count` states by its g, which is arbitrary off the map. A large search mostly
   * waits for memory, and in loops without branches the processor waits for all these reads at once.
   */
  readG(states: Int32Array, count: number): void {
    const { g } = this;
    const pages = this.#pages;
    const tileColumns = this.#tileColumns;
    for (let i = 0; i < count; i++) states[i] = (pages[pageOf(states[i]!, tileColumns)] ?? 0) + placeInPage(states[i]!);
    for (let i = 0; i < count; i++) states[i] = g[states[i]!]!;
  }

  /** Visits at least those states of one layer and a range of cells that have a record. */
  forEachIn(range: CellRange, layer: number, visit: (state: number, record: number) => void): void {
    for (let row = range.bottom & -TILE; row <= range.top; row += TILE) {
      for (let column = range.left & -TILE; column <= range.right; column += TILE) {
        const corner = stateAt(column, row, layer);
        const start = this.#pages[pageOf(corner, this.#tileColumns)]!;
        if (start === 0) continue;
        for (let i = 0; i < PAGE; i++) visit(corner + stateAt(i % TILE, i >> TILE_BITS, 0), start + i);
      }
    }
  }

  #newPage(): number {
    const start = this.size;
    if (start === this.g.length) {
      this.g = enlarged(this.g, 2 * start);
      this.v = enlarged(this.v, 2 * start);
      this.key = enlarged(this.key, 2 * start);
      this.marks = enlarged(this.marks, 2 * start);
    }
    this.size += PAGE;
    for (let i = start; i < start + PAGE; i++) this.g[i] = this.v[i] = NEVER;
    return start;
  }
}

function pageOf(state: number, tileColumns: number): number {
  const tile = Math.imul(rowOf(state) >> TILE_BITS, tileColumns) + (columnOf(state) >> TILE_BITS);
  return (Math.imul(tile, LAYERS) + layerOf(state)) | 0;
}

function placeInPage(state: number): number {
  return ((rowOf(state) & (TILE - 1)) << TILE_BITS) | (columnOf(state) & (TILE - 1));
}

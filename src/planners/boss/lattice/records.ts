import { enlarged } from "./bucket-queue.js";
import { NEVER } from "./cost.js";
import type { CellRange } from "./raster.js";
import * as states from "./state.js";

// The compiler folds local constants into the hot loops, which it does not do for imports.
const { LAYERS, columnOf, layerOf, rowOf, stateAt } = states;

/**
 * Where the numbers of a record are. `G` is the cost to a goal, looking one edge ahead, and `V` is what that was when
 * the state was last expanded. `KEY` is its key while it is in OPEN, and `MARKS` are bits that the search defines.
 */
export const RECORD = { G: 0, V: 1, KEY: 2, MARKS: 3 } as const;
const FIELDS = 4;

/** A page holds one layer of a tile of 4 by 4 cells. */
const TILE_BITS = 2;
const TILE = 1 << TILE_BITS;
const PAGE = TILE * TILE * FIELDS;
const BLANK_PAGE = Int32Array.from({ length: PAGE }, (_, i) => (i % FIELDS <= RECORD.V ? NEVER : 0));

/** What a search knows of each state. Memory is taken page by page, only where the search goes. */
export class Records {
  /** Replaced when it grows. Page 0 stays blank, and stands for all that are not there. */
  data = new Int32Array(2 ** 12 * PAGE);
  readonly #pages: Int32Array;
  readonly #tileColumns: number;
  #used = PAGE;

  constructor(columns: number, rows: number) {
    this.#tileColumns = Math.ceil(columns / TILE);
    this.#pages = new Int32Array(this.#tileColumns * Math.ceil(rows / TILE) * LAYERS);
    this.data.set(BLANK_PAGE);
  }

  /** How many states there is room for in the pages in use. */
  get size(): number {
    return this.#used / FIELDS;
  }

  /** Where a state's record starts, for reading. */
  find(state: number): number {
    return this.#pages[this.#pageOf(state)]! + placeInPage(state);
  }

  /** The same, for writing. */
  claim(state: number): number {
    const page = this.#pageOf(state);
    if (this.#pages[page] === 0) this.#pages[page] = this.#newPage();
    return this.#pages[page]! + placeInPage(state);
  }

  /** Visits at least those states of one layer and a range of cells that have a record. */
  forEachIn(range: CellRange, layer: number, visit: (state: number, record: number) => void): void {
    for (let row = range.bottom & -TILE; row <= range.top; row += TILE) {
      for (let column = range.left & -TILE; column <= range.right; column += TILE) {
        const corner = stateAt(column, row, layer);
        const start = this.#pages[this.#pageOf(corner)]!;
        if (start === 0) continue;
        for (let i = 0; i < TILE * TILE; i++) visit(corner + stateAt(i % TILE, i >> TILE_BITS, 0), start + i * FIELDS);
      }
    }
  }

  #pageOf(state: number): number {
    const tile = Math.imul(rowOf(state) >> TILE_BITS, this.#tileColumns) + (columnOf(state) >> TILE_BITS);
    return Math.imul(tile, LAYERS) + layerOf(state);
  }

  #newPage(): number {
    if (this.#used === this.data.length) this.data = enlarged(this.data, 2 * this.#used);
    this.data.set(BLANK_PAGE, this.#used);
    this.#used += PAGE;
    return this.#used - PAGE;
  }
}

function placeInPage(state: number): number {
  return ((rowOf(state) & (TILE - 1)) * TILE + (columnOf(state) & (TILE - 1))) * FIELDS;
}

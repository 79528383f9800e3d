import { Grid } from "../../../geometry/grid.js";
import { type Bounds, boundsOf, type Polygon } from "../../../geometry/polygon.js";
import { clamp } from "../../../geometry/scalar.js";
import { Brush, type CellRange, rangesMeet } from "./raster.js";
import { CELL, MAX_SIDE } from "./state.js";
import { FORBIDDEN } from "./zone.js";

/** Something that perception puts on the map: an obstacle if its cost is `FORBIDDEN`, else ground to keep off. */
export interface Patch {
  readonly polygon: Polygon;
  readonly cost: number;
  /** It stands for a moving actor, and will soon be replaced. */
  readonly passing?: boolean;
}

/** Cells whose cost has changed. */
export interface Change extends CellRange {
  readonly rose: boolean;
  readonly fell: boolean;
}

export const isSolid = (patch: Patch): boolean => patch.cost === FORBIDDEN && !patch.passing;

/** m along a side. */
export const MAX_MAP_SIZE = (MAX_SIDE - 2) * CELL;
const LONGEST_RUN = 255;

/** The combined cost map of section 6.2: in each cell, the larger of the constrained map and what is perceived. */
export class CostMap {
  readonly grid = new Grid(CELL, Uint8Array);
  readonly constrained: Uint8Array;
  /** How many cells from this one towards rising x are free. One look tests a whole row of a footprint. */
  readonly freeRun: Uint8Array;
  readonly #patches = new Map<Patch, CellRange>();
  readonly #scratch: Uint8Array;

  constructor(bounds: Bounds, costAt?: (x: number, y: number) => number) {
    if (!(Math.max(bounds.maxX - bounds.minX, bounds.maxY - bounds.minY) <= MAX_MAP_SIZE)) {
      throw new RangeError(`a zone can be at most ${MAX_MAP_SIZE} m across`);
    }
    const { grid } = this;
    grid.cover(bounds);
    const { cells, columns, rows } = grid;
    this.freeRun = new Uint8Array(cells.length);
    if (costAt) {
      for (let cell = 0; cell < cells.length; cell++) {
        cells[cell] = clamp(costAt(grid.centreX(cell), grid.centreY(cell)), 0, FORBIDDEN);
      }
    }
    this.#countRuns({ left: 0, right: columns - 1, bottom: 0, top: costAt ? rows - 1 : 0 });
    // On open ground all rows are alike.
    for (let row = 1; row < rows && !costAt; row++) this.freeRun.copyWithin(row * columns, 0, columns);
    this.constrained = cells.slice();
    this.#scratch = new Uint8Array(cells.length);
  }

  /** The obstacles that stay. */
  get solids(): Polygon[] {
    return [...this.#patches.keys()].filter(isSolid).map((patch) => patch.polygon);
  }

  /** The borders of the map and of its forbidden ground, as the x and y of two ends each. */
  walls(): number[] {
    const { x, y, columns, rows } = this.grid;
    const [right, top] = [x + columns * CELL, y + rows * CELL];
    const walls = [x, y, right, y, right, y, right, top, right, top, x, top, x, top, x, y];
    if (!this.constrained.includes(FORBIDDEN)) return walls;
    traceBorders(this.constrained, rows, columns, columns, 1, (row, from, to) =>
      walls.push(x + from, y + row, x + to, y + row),
    );
    traceBorders(this.constrained, columns, rows, 1, columns, (column, from, to) =>
      walls.push(x + column, y + from, x + column, y + to),
    );
    return walls;
  }

  /** The cells that some bounds touch, cut to the map. */
  rangeOf({ minX, minY, maxX, maxY }: Bounds): CellRange {
    const { x, y, columns, rows } = this.grid;
    return {
      left: Math.max(0, Math.floor((minX - x) / CELL)),
      right: Math.min(columns - 1, Math.floor((maxX - x) / CELL)),
      bottom: Math.max(0, Math.floor((minY - y) / CELL)),
      top: Math.min(rows - 1, Math.floor((maxY - y) / CELL)),
    };
  }

  /** Takes patches off and puts others on. It repaints the rectangle round them all, so they should lie together. */
  replace(removed: readonly Patch[], added: readonly Patch[]): Change | undefined {
    for (const patch of removed) this.#patches.delete(patch);
    for (const patch of added) this.#patches.set(patch, this.rangeOf(boundsOf(patch.polygon)));
    const window = this.rangeOf(boundsOf(removed.concat(added).flatMap(({ polygon }) => polygon)));
    if (window.left > window.right) return undefined;
    const { columns } = this.grid;
    for (let row = window.bottom; row <= window.top; row++) {
      const first = row * columns + window.left;
      this.#scratch.set(this.constrained.subarray(first, row * columns + window.right + 1), first);
    }
    const brush = new Brush(this.#scratch, columns, this.grid, window);
    for (const [patch, range] of this.#patches) if (rangesMeet(range, window)) brush.fill(patch.polygon, patch.cost);
    const change = this.#adopt(window, removed.length > 0);
    if (change) this.#countRuns(change);
    return change;
  }

  #adopt(window: CellRange, mayFall: boolean): Change | undefined {
    const { cells, columns, rows } = this.grid;
    const scratch = this.#scratch;
    const change = { left: columns, right: -1, bottom: rows, top: -1, rose: false, fell: false };
    for (let row = window.bottom; row <= window.top; row++) {
      const start = row * columns;
      let first = start + window.left;
      let last = start + window.right;
      while (first <= last && scratch[first] === cells[first]) first++;
      if (first > last) continue;
      while (scratch[last] === cells[last]) last--;
      change.rose ||= exceeds(scratch, cells, first, last);
      change.fell ||= mayFall && exceeds(cells, scratch, first, last);
      cells.set(scratch.subarray(first, last + 1), first);
      change.left = Math.min(change.left, first - start);
      change.right = Math.max(change.right, last - start);
      change.bottom = Math.min(change.bottom, row);
      change.top = row;
    }
    return change.top < 0 ? undefined : change;
  }

  #countRuns({ left, right, bottom, top }: CellRange): void {
    const { cells, columns } = this.grid;
    const { freeRun } = this;
    for (let row = bottom; row <= top; row++) {
      const start = row * columns;
      const first = start + Math.max(0, left - LONGEST_RUN);
      let run = right + 1 < columns ? freeRun[start + right + 1]! : 0;
      for (let cell = start + right; cell >= first; cell--) {
        run = cells[cell] === FORBIDDEN ? 0 : Math.min(run + 1, LONGEST_RUN);
        freeRun[cell] = run;
      }
    }
  }
}

function exceeds(cells: Uint8Array, others: Uint8Array, first: number, last: number): boolean {
  for (let cell = first; cell <= last; cell++) if (cells[cell]! > others[cell]!) return true;
  return false;
}

/** Visits, in m, each stretch between two lines of cells that has forbidden ground on just one side. */
function traceBorders(
  cells: Uint8Array,
  lines: number,
  length: number,
  across: number,
  along: number,
  visit: (line: number, from: number, to: number) => void,
): void {
  for (let line = 1; line < lines; line++) {
    let from = 0;
    for (let at = 0, cell = line * across; at < length; at++, cell += along) {
      if ((cells[cell - across] === FORBIDDEN) !== (cells[cell] === FORBIDDEN)) continue;
      if (at > from) visit(line * CELL, from * CELL, at * CELL);
      from = at + 1;
    }
    if (length > from) visit(line * CELL, from * CELL, length * CELL);
  }
}

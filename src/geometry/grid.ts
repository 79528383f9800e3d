import type { Box } from "./box.js";
import type { Bounds } from "./polygon.js";

type Cells = Uint8Array | Uint16Array | Uint32Array | Int32Array | Float32Array;

const corners = new Float64Array(8);

/** Square cells, row by row towards rising y. Their borders lie on multiples of the cell size wherever the grid is. */
export class Grid<T extends Cells> {
  /** m: the corner with the least x and y. */
  x = 0;
  y = 0;
  columns = 0;
  rows = 0;
  /** May be longer than `columns · rows`: storage is kept when the grid moves. */
  cells: T;

  constructor(
    readonly cellSize: number,
    private readonly Storage: new (length: number) => T,
  ) {
    this.cells = new Storage(0);
  }

  /** Moves the grid over `bounds` and sets every cell to `value`. */
  cover(bounds: Bounds, value = 0): void {
    this.x = Math.floor(bounds.minX / this.cellSize) * this.cellSize;
    this.y = Math.floor(bounds.minY / this.cellSize) * this.cellSize;
    this.columns = Math.floor((bounds.maxX - this.x) / this.cellSize) + 1;
    this.rows = Math.floor((bounds.maxY - this.y) / this.cellSize) + 1;
    const count = this.columns * this.rows;
    if (this.cells.length < count) this.cells = new this.Storage(count);
    this.cells.fill(value, 0, count);
  }

  /** The cell that holds a point, or −1 off the grid. */
  indexAt(x: number, y: number): number {
    const column = (x - this.x) / this.cellSize;
    const row = (y - this.y) / this.cellSize;
    return column >= 0 && row >= 0 && column < this.columns && row < this.rows
      ? (row | 0) * this.columns + (column | 0)
      : -1;
  }

  centreX(index: number): number {
    return this.x + ((index % this.columns) + 0.5) * this.cellSize;
  }

  centreY(index: number): number {
    return this.y + (Math.floor(index / this.columns) + 0.5) * this.cellSize;
  }

  /** Visits, row by row, the cells `start ≤ index < end` whose centres lie in a convex polygon (x and y in turn). */
  scanConvex(polygon: ArrayLike<number>, visit: (start: number, end: number) => void): void {
    let low = Number.POSITIVE_INFINITY;
    let high = Number.NEGATIVE_INFINITY;
    for (let i = 1; i < polygon.length; i += 2) {
      low = Math.min(low, polygon[i]!);
      high = Math.max(high, polygon[i]!);
    }
    const lastRow = Math.min(this.rows - 1, Math.floor((high - this.y) / this.cellSize - 0.5));
    for (let row = Math.max(0, Math.ceil((low - this.y) / this.cellSize - 0.5)); row <= lastRow; row++) {
      const y = this.y + (row + 0.5) * this.cellSize;
      let left = Number.POSITIVE_INFINITY;
      let right = Number.NEGATIVE_INFINITY;
      for (let p = polygon.length - 2, q = 0; q < polygon.length; p = q, q += 2) {
        const py = polygon[p + 1]!;
        const qy = polygon[q + 1]!;
        if (py === qy || (py - y) * (qy - y) > 0) continue;
        const x = polygon[p]! + ((polygon[q]! - polygon[p]!) * (y - py)) / (qy - py);
        if (x < left) left = x;
        if (x > right) right = x;
      }
      const first = Math.max(0, Math.ceil((left - this.x) / this.cellSize - 0.5));
      const last = Math.min(this.columns - 1, Math.floor((right - this.x) / this.cellSize - 0.5));
      if (first <= last) visit(row * this.columns + first, row * this.columns + last + 1);
    }
  }

  /** The same for a box that has grown by `margin` m on every side. */
  scanBox(box: Box, margin: number, visit: (start: number, end: number) => void): void {
    const cos = Math.cos(box.heading);
    const sin = Math.sin(box.heading);
    for (let i = 0; i < 4; i++) {
      const along = (i < 2 ? 1 : -1) * (box.length / 2 + margin);
      const across = (i === 0 || i === 3 ? 1 : -1) * (box.width / 2 + margin);
      corners[2 * i] = box.x + along * cos - across * sin;
      corners[2 * i + 1] = box.y + along * sin + across * cos;
    }
    this.scanConvex(corners, visit);
  }
}

import type { Box } from "./box.js";
import { Grid } from "./grid.js";
import type { Bounds } from "./polygon.js";
import { norm } from "./scalar.js";

/** m from each cell's centre to the nearest obstacle, up to `reach`. */
export class DistanceField extends Grid<Float32Array> {
  #row = new Float32Array(0);
  readonly #cellsPerMetre = 1 / this.cellSize;

  constructor(
    cellSize: number,
    readonly reach: number,
  ) {
    super(cellSize, Float32Array);
  }

  /** Moves the field over `bounds`, with no obstacle in it. */
  clear(bounds: Bounds): void {
    this.cover(bounds, this.reach);
  }

  /** Adds an obstacle by its exact distance. */
  addBox(box: Box): void {
    const { cells, cellSize } = this;
    const cos = Math.cos(box.heading);
    const sin = Math.sin(box.heading);
    this.scanBox(box, this.reach, (start, end) => {
      const dy = this.centreY(start) - box.y;
      for (let i = start, dx = this.centreX(start) - box.x; i < end; i++, dx += cellSize) {
        const along = Math.max(0, Math.abs(dx * cos + dy * sin) - box.length / 2);
        const across = Math.max(0, Math.abs(dy * cos - dx * sin) - box.width / 2);
        cells[i] = Math.min(cells[i]!, norm(along, across));
      }
    });
  }

  /**
   * Turns cells that are 0 (blocked) or `reach` (free) into exact distances to the nearest blocked centre, first down
   * the columns and then along the rows (Saito and Toriwaki, 1994). The time per cell grows with the reach.
   */
  transform(): void {
    const { columns } = this;
    const count = columns * this.rows;
    if (this.#row.length < columns) this.#row = new Float32Array(columns);
    // A call per row: the compiler settles on short functions far sooner than on one long loop.
    for (let start = columns; start < count; start += columns) this.#lowerRow(start, -columns);
    for (let start = count - 2 * columns; start >= 0; start -= columns) this.#lowerRow(start, columns);
    for (let start = 0; start < count; start += columns) this.#transformRow(start);
  }

  /** No cell of a row is more than one cell further away than its neighbour at index `beside` from it. */
  #lowerRow(start: number, beside: number): void {
    const { cells, cellSize } = this;
    for (let i = start, end = start + this.columns; i < end; i++) {
      const own = cells[i]!;
      if (own > 0) cells[i] = Math.min(own, cells[i + beside]! + cellSize);
    }
  }

  #transformRow(start: number): void {
    const { cells, columns, cellSize } = this;
    const row = this.#row;
    row.set(cells.subarray(start, start + columns));
    for (let column = 0; column < columns; column++) {
      let least = row[column]! * row[column]!;
      if (least === 0) continue;
      for (let k = 1, across = cellSize; across * across < least; k++, across += cellSize) {
        const left = row[column >= k ? column - k : column]!;
        const right = row[column + k < columns ? column + k : column]!;
        const down = Math.min(left, right);
        if (across * across + down * down < least) least = across * across + down * down;
      }
      cells[start + column] = Math.sqrt(least);
    }
  }

  /** Interpolated between the four nearest centres. 0 off the grid, where nothing is known. */
  at(x: number, y: number): number {
    const { cells, columns } = this;
    const column = (x - this.x) * this.#cellsPerMetre - 0.5;
    const row = (y - this.y) * this.#cellsPerMetre - 0.5;
    if (!(column >= 0 && row >= 0 && column < columns - 1 && row < this.rows - 1)) return 0;
    const i = (row | 0) * columns + (column | 0);
    const u = column - (column | 0);
    const below = cells[i]! + u * (cells[i + 1]! - cells[i]!);
    const above = cells[i + columns]! + u * (cells[i + columns + 1]! - cells[i + columns]!);
    return below + (row - (row | 0)) * (above - below);
  }
}

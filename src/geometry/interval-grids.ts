import type { Box } from "./box.js";
import { Grid } from "./grid.js";

/** Up to 32 occupancy grids, one for each interval of time from now on, held as the bits of one cell. */
export class IntervalGrids extends Grid<Int32Array> {
  constructor(
    cellSize: number,
    /** s per grid. */
    readonly interval: number,
  ) {
    super(cellSize, Int32Array);
  }

  /** The bits of the grids that overlap the time from `from` to `to`, in s. None beyond the last grid. */
  during(from: number, to: number): number {
    const first = Math.max(0, Math.floor(from / this.interval));
    const last = Math.min(31, Math.floor(to / this.interval));
    return first > last ? 0 : (-1 << first) & (-1 >>> (31 - last));
  }

  /** Occupies, in the grids `during`, every cell that has a point within `margin` m of the box. */
  addBox(box: Box, margin: number, during: number): void {
    const cells = this.cells;
    this.scanBox(box, margin + this.cellSize * Math.SQRT1_2, (start, end) => {
      for (let i = start; i < end; i++) cells[i]! |= during;
    });
  }

  isOccupied(x: number, y: number, during: number): boolean {
    const index = this.indexAt(x, y);
    return index >= 0 && (this.cells[index]! & during) !== 0;
  }
}

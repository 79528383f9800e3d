import { boundsOf, type Point, type Polygon } from "../../../geometry/polygon.js";
import { CELL } from "./state.js";

/** Cells from `left` to `right` and from `bottom` to `top`, both ends included. */
export interface CellRange {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

export function rangesMeet(a: CellRange, b: CellRange): boolean {
  return a.left <= b.right && b.left <= a.right && a.bottom <= b.top && b.bottom <= a.top;
}

const crossings: number[] = [];

/** Sets every cell that a shape touches, however slightly, to at least a value. It keeps within `window`. */
export class Brush {
  constructor(
    private readonly cells: Uint8Array,
    private readonly columns: number,
    /** The corner of cell (0, 0). */
    private readonly origin: Point,
    private readonly window: CellRange,
  ) {}

  line(from: Point, to: Point, value: number): void {
    const low = from.y <= to.y ? from : to;
    const high = low === from ? to : from;
    const x0 = (low.x - this.origin.x) / CELL;
    const x1 = (high.x - this.origin.x) / CELL;
    const y0 = (low.y - this.origin.y) / CELL;
    const y1 = (high.y - this.origin.y) / CELL;
    const slope = (x1 - x0) / (y1 - y0);
    const top = Math.min(this.window.top, Math.floor(y1));
    for (let row = Math.max(this.window.bottom, Math.floor(y0)); row <= top; row++) {
      const enters = row <= y0 ? x0 : x0 + (row - y0) * slope;
      const leaves = row + 1 >= y1 ? x1 : x0 + (row + 1 - y0) * slope;
      this.#span(row, Math.min(enters, leaves), Math.max(enters, leaves), value);
    }
  }

  outline(polygon: Polygon, value: number): void {
    for (let i = 0, j = polygon.length - 1; i < polygon.length; j = i++) this.line(polygon[j]!, polygon[i]!, value);
  }

  fill(polygon: Polygon, value: number): void {
    this.outline(polygon, value);
    const { minY, maxY } = boundsOf(polygon);
    const top = Math.min(this.window.top, Math.floor((maxY - this.origin.y) / CELL));
    for (let row = Math.max(this.window.bottom, Math.floor((minY - this.origin.y) / CELL)); row <= top; row++) {
      const count = this.#cross(polygon, this.origin.y + (row + 0.5) * CELL);
      for (let i = 0; i < count; i += 2) this.#span(row, crossings[i]!, crossings[i + 1]!, value);
    }
  }

  /** Leaves in `crossings`, in order, the columns at which an outline crosses a level, and counts them. */
  #cross(polygon: Polygon, y: number): number {
    let count = 0;
    for (let i = 0, j = polygon.length - 1; i < polygon.length; j = i++) {
      const a = polygon[j]!;
      const b = polygon[i]!;
      if (a.y > y === b.y > y) continue;
      const column = (a.x + ((b.x - a.x) * (y - a.y)) / (b.y - a.y) - this.origin.x) / CELL;
      let at = count++;
      for (; at > 0 && crossings[at - 1]! > column; at--) crossings[at] = crossings[at - 1]!;
      crossings[at] = column;
    }
    return count;
  }

  #span(row: number, from: number, to: number, value: number): void {
    const cells = this.cells;
    const last = row * this.columns + Math.min(this.window.right, Math.floor(to));
    for (let cell = row * this.columns + Math.max(this.window.left, Math.floor(from)); cell <= last; cell++) {
      if (cells[cell]! < value) cells[cell] = value;
    }
  }
}

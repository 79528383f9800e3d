import type { Point, Polygon } from "../../../geometry/polygon.js";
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
    const [low, high] = from.y <= to.y ? [from, to] : [to, from];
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
    const crossings = new Map<number, number[]>();
    for (let i = 0, j = polygon.length - 1; i < polygon.length; j = i++) {
      const a = polygon[j]!;
      const b = polygon[i]!;
      const y0 = (a.y - this.origin.y) / CELL - 0.5;
      const y1 = (b.y - this.origin.y) / CELL - 0.5;
      const end = Math.min(this.window.top + 1, Math.ceil(Math.max(y0, y1)));
      for (let row = Math.max(this.window.bottom, Math.ceil(Math.min(y0, y1))); row < end; row++) {
        if (!crossings.has(row)) crossings.set(row, []);
        crossings.get(row)!.push((a.x + ((b.x - a.x) * (row - y0)) / (y1 - y0) - this.origin.x) / CELL);
      }
    }
    for (const [row, xs] of crossings) {
      xs.sort((a, b) => a - b);
      for (let i = 0; i < xs.length; i += 2) this.#span(row, xs[i]!, xs[i + 1]!, value);
    }
  }

  #span(row: number, from: number, to: number, value: number): void {
    const cells = this.cells;
    const last = row * this.columns + Math.min(this.window.right, Math.floor(to));
    for (let cell = row * this.columns + Math.max(this.window.left, Math.floor(from)); cell <= last; cell++) {
      if (cells[cell]! < value) cells[cell] = value;
    }
  }
}

import { boundsOf } from "../../../geometry/polygon.js";
import type { Pose } from "../../../geometry/pose.js";
import { lerp } from "../../../geometry/scalar.js";
import { type Car, carOutline } from "./car.js";
import { GRID_STEPS } from "./grid-distance.js";
import { Brush, type CellRange } from "./raster.js";
import { CELL } from "./state.js";

// Paths here start at (0, 0), which is the centre of cell (0, 0).

/** A run of cells towards rising x. */
export interface Span {
  readonly dx: number;
  readonly dy: number;
  readonly width: number;
}

export interface Footprint extends CellRange {
  readonly spans: readonly Span[];
}

/** A step of the 2-D search, by the cell that it ends in. */
export interface Link {
  readonly dx: number;
  readonly dy: number;
  readonly cost: number;
}

/** A range of cells, row by row, with 1 for those that count. */
export interface Cells extends CellRange {
  readonly marked: Uint8Array;
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;
const cellOf = (metres: number): number => Math.floor(metres / CELL + 0.5) | 0;

function blankCells(left: number, right: number, bottom: number, top: number): Cells {
  return { left, right, bottom, top, marked: new Uint8Array((right - left + 1) * (top - bottom + 1)) };
}

/** Every cell that the car and its margin touch along a path. */
export function sweep(car: Car, path: readonly Pose[]): Cells {
  const outlines = path.map((pose) => carOutline(car, pose, car.margin));
  const { minX, minY, maxX, maxY } = boundsOf(outlines.flat());
  const cells = blankCells(cellOf(minX), cellOf(maxX), cellOf(minY), cellOf(maxY));
  const origin = { x: (cells.left - 0.5) * CELL, y: (cells.bottom - 0.5) * CELL };
  const window = { left: 0, right: cells.right - cells.left, bottom: 0, top: cells.top - cells.bottom };
  const brush = new Brush(cells.marked, window.right + 1, origin, window);
  // Outlines lie closer together than a cell is wide, so past the first they fill what they sweep.
  brush.fill(outlines[0]!, 1);
  for (let i = 1; i < outlines.length; i++) {
    brush.outline(outlines[i]!, 1);
    for (let corner = 0; corner < 4; corner++) brush.line(outlines[i - 1]![corner]!, outlines[i]![corner]!, 1);
  }
  return cells;
}

/** The image under a symmetry of the square. */
export function movedCells(cells: Cells, [a, b, c, d]: readonly [number, number, number, number]): Cells {
  const { left, right, bottom, top, marked } = cells;
  const xs = [(a * left + b * bottom) | 0, (a * right + b * top) | 0];
  const ys = [(c * left + d * bottom) | 0, (c * right + d * top) | 0];
  const image = blankCells(Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys));
  const columns = image.right - image.left + 1;
  for (let y = bottom, cell = 0; y <= top; y++) {
    for (let x = left; x <= right; x++) {
      image.marked[(c * x + d * y - image.bottom) * columns + a * x + b * y - image.left] = marked[cell++]!;
    }
  }
  return image;
}

export function footprintOf({ left, right, bottom, top, marked }: Cells): Footprint {
  const columns = right - left + 1;
  const spans: Span[] = [];
  for (let row = 0; row <= top - bottom; row++) {
    for (let column = 0; column < columns; column++) {
      const first = column;
      while (column < columns && marked[row * columns + column]) column++;
      if (column > first) spans.push({ dx: left + first, dy: bottom + row, width: column - first });
    }
  }
  // A blocked footprint is found sooner if each row that is tested lies far from those before it.
  spans.sort((a, b) => (((a.dy - bottom) * GOLDEN) % 1) - (((b.dy - bottom) * GOLDEN) % 1));
  return { left, right, bottom, top, spans };
}

/** The cheapest 2-D path through cells that the rear axle visits. Charging for these keeps that heuristic consistent. */
export function chainAlong(path: readonly Pose[]): Link[] {
  type Visit = { dx: number; dy: number; total: number; step: number; from: Visit | undefined };
  const visits: Visit[] = [{ dx: 0, dy: 0, total: 0, step: 0, from: undefined }];
  for (let i = 1; i < path.length; i++) {
    for (let share = 0.25; share <= 1; share += 0.25) {
      const dx = cellOf(lerp(path[i - 1]!.x, path[i]!.x, share));
      const dy = cellOf(lerp(path[i - 1]!.y, path[i]!.y, share));
      if (dx === visits.at(-1)!.dx && dy === visits.at(-1)!.dy) continue;
      let best: Visit = { dx, dy, total: Infinity, step: 0, from: undefined };
      for (const from of visits.slice(-4)) {
        const step = GRID_STEPS.find((step) => from.dx + step.dx === dx && from.dy + step.dy === dy)?.cost ?? Infinity;
        if (from.total + step < best.total) best = { dx, dy, total: from.total + step, step, from };
      }
      visits.push(best);
    }
  }
  const chain: Link[] = [];
  for (let visit = visits.at(-1)!; visit.from; visit = visit.from) {
    chain.unshift({ dx: visit.dx, dy: visit.dy, cost: visit.step });
  }
  return chain;
}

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

/** Cells count as swept only when the car is this far into them, in m, so that rounding breaks no symmetry. */
const GRAZE = 1e-4;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
const cellOf = (metres: number): number => Math.floor(metres / CELL + 0.5) | 0;

/** Every cell that the car and its margin touch along a path. */
export function sweep(car: Car, path: readonly Pose[]): Footprint {
  const outlines = path.map((pose) => carOutline(car, pose, car.margin - GRAZE));
  const { minX, minY, maxX, maxY } = boundsOf(outlines.flat());
  const range = { left: cellOf(minX), right: cellOf(maxX), bottom: cellOf(minY), top: cellOf(maxY) };
  const columns = range.right - range.left + 1;
  const rows = range.top - range.bottom + 1;
  const cells = new Uint8Array(columns * rows);
  const origin = { x: (range.left - 0.5) * CELL, y: (range.bottom - 0.5) * CELL };
  const brush = new Brush(cells, columns, origin, { left: 0, right: columns - 1, bottom: 0, top: rows - 1 });
  // Outlines lie closer together than a cell is wide, so past the first they fill what they sweep.
  brush.fill(outlines[0]!, 1);
  for (let i = 1; i < outlines.length; i++) {
    brush.outline(outlines[i]!, 1);
    for (const [corner, point] of outlines[i]!.entries()) brush.line(outlines[i - 1]![corner]!, point, 1);
  }
  const spans: Span[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const first = column;
      while (column < columns && cells[row * columns + column]) column++;
      if (column > first) spans.push({ dx: range.left + first, dy: range.bottom + row, width: column - first });
    }
  }
  // A blocked footprint is found sooner if each row that is tested lies far from those before it.
  const scattered = spans.map((span, i) => ({ span, order: (i * GOLDEN) % 1 })).sort((a, b) => a.order - b.order);
  return { ...range, spans: scattered.map(({ span }) => span) };
}

/** The cheapest 2-D path through cells that the rear axle visits. Charging for these keeps that heuristic consistent. */
export function chainAlong(path: readonly Pose[]): Link[] {
  type Visit = { dx: number; dy: number; total: number; step: number; from?: Visit };
  const visits: Visit[] = [{ dx: 0, dy: 0, total: 0, step: 0 }];
  for (let i = 1; i < path.length; i++) {
    for (const share of [0.25, 0.5, 0.75, 1]) {
      const dx = cellOf(lerp(path[i - 1]!.x, path[i]!.x, share));
      const dy = cellOf(lerp(path[i - 1]!.y, path[i]!.y, share));
      if (dx === visits.at(-1)!.dx && dy === visits.at(-1)!.dy) continue;
      let best: Visit = { dx, dy, total: Infinity, step: 0 };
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

import { DistanceField } from "../geometry/distance-field.js";
import { boundsOf } from "../geometry/polygon.js";
import type { Pose3 } from "../geometry/pose.js";
import { norm } from "../geometry/scalar.js";
import { OUTER, type RoadSurface, RUNG } from "./surface.js";

const CELL_SIZE = 0.2;
/** m that lanes are widened by before they are drawn: it closes seams, and lets clearance run a little below zero. */
const VERGE = 0.3;
/** m. No more clearance is told apart. */
const REACH = 1.3;
/** m above or below the way beyond which a lane is a bridge or an underpass. */
const SAME_LEVEL = 3;
const RUNGS_PER_QUAD = 4;

/** How far points are inside the drivable area, on a grid round one stretch of a way. Good to half a cell. */
export class RoadClearance {
  readonly field = new DistanceField(CELL_SIZE, REACH + VERGE + CELL_SIZE / 2);
  readonly #quad = new Float64Array(8);

  constructor(private readonly surface: RoadSurface) {}

  /** Redraws the grid to hold everything within `margin` m of `way`, which also says what level is meant. */
  cover(way: readonly Pose3[], margin: number): void {
    const { field } = this;
    const bounds = boundsOf(way, margin);
    field.cover(bounds);
    for (const rungs of this.surface.outlinesWithin(bounds.minX, bounds.minY, bounds.maxX, bounds.maxY)) {
      if (isAtLevel(rungs, way)) this.#draw(rungs);
    }
    field.transform();
  }

  /** m to the edge of the road: from −0.4 off the road or the grid, up to 1.3. */
  at(x: number, y: number): number {
    // The field measures to the centre of the first cell beyond the verge.
    return this.field.at(x, y) - VERGE - CELL_SIZE / 2;
  }

  #draw(rungs: readonly number[]): void {
    const { cells, reach } = this.field;
    const free = (start: number, end: number): void => {
      for (let i = start; i < end; i++) cells[i] = reach;
    };
    const last = rungs.length - RUNG;
    for (let a = 0; a < last; a += RUNGS_PER_QUAD * RUNG) {
      const b = Math.min(last, a + RUNGS_PER_QUAD * RUNG);
      this.#corner(0, rungs, a, a + OUTER, b);
      this.#corner(1, rungs, a + OUTER, a, b + OUTER);
      this.#corner(2, rungs, b + OUTER, b, a + OUTER);
      this.#corner(3, rungs, b, b + OUTER, a);
      this.field.scanConvex(this.#quad, free);
    }
  }

  /** Sets a corner of the quadrilateral, pushed away from its neighbours across the lane and along it. */
  #corner(corner: number, rungs: readonly number[], at: number, across: number, along: number): void {
    const width = norm(rungs[at]! - rungs[across]!, rungs[at + 1]! - rungs[across + 1]!) || 1;
    const length = norm(rungs[at]! - rungs[along]!, rungs[at + 1]! - rungs[along + 1]!) || 1;
    for (let axis = 0; axis < 2; axis++) {
      const own = rungs[at + axis]!;
      const outward = (own - rungs[across + axis]!) / width + (own - rungs[along + axis]!) / length / 2;
      this.#quad[2 * corner + axis] = own + VERGE * outward;
    }
  }
}

function isAtLevel(rungs: readonly number[], way: readonly Pose3[]): boolean {
  let nearest = Number.POSITIVE_INFINITY;
  // A way may pass a place twice, at two levels, so the gap in height counts only among the points that are near.
  for (const { x, y } of way) nearest = Math.min(nearest, norm(x - rungs[0]!, y - rungs[1]!));
  return way.some(
    ({ x, y, z }) => Math.abs(z - rungs[2]!) < SAME_LEVEL && norm(x - rungs[0]!, y - rungs[1]!) < nearest + 10,
  );
}

import { Frame } from "../../../geometry/frame.js";
import type { Pose } from "../../../geometry/pose.js";

// A state (x, y, θ, v) is one integer: 11 bits of row, 11 of column and 6 of layer. A layer is a heading and a gear.

/** m. */
export const CELL = 0.25;
export const HEADINGS = 32;
export const LAYERS = 2 * HEADINGS;
/** Cells along a side of the largest map. */
export const MAX_SIDE = 2048;

/** The sign of v. */
export type Direction = 1 | -1;
export const DIRECTIONS = [1, -1] as const;

// biome-ignore format: a table
const QUADRANT = [[1, 0], [4, 1], [2, 1], [4, 3], [1, 1], [3, 4], [1, 2], [1, 4]] as const;

/** The shortest step in cells along a heading. Headings point at cells, so that straight actions end on the lattice. */
export function headingStep(heading: number): [number, number] {
  let [x, y]: readonly [number, number] = QUADRANT[heading & 7]!;
  for (let quarter = 0; quarter < (heading & (HEADINGS - 1)) >> 3; quarter++) [x, y] = [0 - y, x];
  return [x, y];
}

const ANGLES = Float64Array.from({ length: HEADINGS }, (_, heading) => {
  const [x, y] = headingStep(heading);
  return Math.atan2(y, x);
});

/** rad. `heading` may be any whole number. */
export function headingAngle(heading: number): number {
  return ANGLES[heading & (HEADINGS - 1)]!;
}

export function nearestHeading(angle: number): number {
  const guess = Math.round((angle * HEADINGS) / (2 * Math.PI));
  let best = guess - 1;
  for (let heading = guess; heading <= guess + 1; heading++) {
    if (Math.cos(headingAngle(heading) - angle) > Math.cos(headingAngle(best) - angle)) best = heading;
  }
  return best & (HEADINGS - 1);
}

export const layerFor = (heading: number, direction: Direction): number =>
  2 * (heading & (HEADINGS - 1)) + (direction < 0 ? 1 : 0);
/** With differences for arguments, this is the difference between two states. */
export const stateAt = (column: number, row: number, layer: number): number => (row << 17) + (column << 6) + layer;
export const rowOf = (state: number): number => state >> 17;
export const columnOf = (state: number): number => (state >> 6) & 0x7ff;
export const layerOf = (state: number): number => state & 0x3f;
export const headingOf = (state: number): number => layerOf(state) >> 1;
export const directionOf = (state: number): Direction => (state & 1 ? -1 : 1);
/** Whether its heading is one of the 16 that exist only where the lattice is dense. */
export const needsDense = (state: number): boolean => (state & 2) !== 0;

/** The frame in which a pose is a state: it lies in the centre of a cell, with heading 0. */
export function frameOn(pose: Pose): Frame {
  return new Frame({ ...new Frame(pose).worldPoint({ x: -CELL / 2, y: -CELL / 2 }), heading: pose.heading });
}

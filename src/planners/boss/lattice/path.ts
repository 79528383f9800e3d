import { type Arc, alongArc } from "../../../geometry/arc.js";
import type { Point } from "../../../geometry/polygon.js";
import type { PathPoint, Pose } from "../../../geometry/pose.js";
import { norm } from "../../../geometry/scalar.js";
import type { Direction } from "./state.js";

/** A pose of the rear axle. A cusp stands in a path twice, once with each direction. */
export interface Waypoint extends PathPoint {
  readonly direction: Direction;
  /** The lattice state that the path is in here, if any. */
  readonly state?: number | undefined;
}

/** m between waypoints at most. It is short of 0.1 by more than the rounding of coordinates near 10¹⁰ m. */
export const SPACING = 0.099;

/** Waypoints are made here, so that they all have one shape and the code on them stays fast. */
export function waypoint(x: number, y: number, heading: number, curvature: number, direction: Direction): Waypoint {
  return { x, y, heading, curvature, direction, state: undefined };
}

export function arcWaypoints(from: Pose, arcs: readonly Arc[]): Waypoint[] {
  const path: Waypoint[] = [];
  for (const { curvature, travel } of arcs) {
    const start = path.at(-1) ?? from;
    const direction = travel < 0 ? -1 : 1;
    const count = Math.ceil(Math.abs(travel) / SPACING);
    for (let i = path.at(-1)?.direction === direction ? 1 : 0; i <= count && count > 0; i++) {
      path.push(alongArc(start, curvature, (travel * i) / count, waypoint(0, 0, 0, curvature, direction)));
    }
  }
  return path;
}

/** The same way, driven from its end to its start. */
export function reversed(path: readonly Waypoint[]): Waypoint[] {
  return path
    .toReversed()
    .map(({ x, y, heading, curvature, direction }) => waypoint(x, y, heading, curvature, direction < 0 ? 1 : -1));
}

/** Each piece starts where the last one ends. */
export function joined(...pieces: (readonly Waypoint[])[]): Waypoint[] {
  const path: Waypoint[] = [];
  for (const piece of pieces) {
    if (piece.length > 0 && path.at(-1)?.direction === piece[0]!.direction) path.pop();
    for (const point of piece) path.push(point);
  }
  return path;
}

export function distanceBetween(a: Point, b: Point): number {
  return norm(b.x - a.x, b.y - a.y);
}

export function pathLength(path: readonly Waypoint[]): number {
  return path.reduce((sum, point, i) => sum + distanceBetween(path[i - 1] ?? point, point), 0);
}

export function countCusps(path: readonly Waypoint[]): number {
  return path.filter((point, i) => i > 0 && point.direction !== path[i - 1]!.direction).length;
}

import type { Box } from "./box.js";
import { clamp, norm } from "./scalar.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Corners in order, either way round. It need not be convex, and may repeat a corner. */
export type Polygon = readonly Point[];

/** A rectangle that is aligned with x and y, in m. */
export interface Bounds {
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
}

export function boundsOf(points: Iterable<Point>, margin = 0): Bounds {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points) {
    minX = Math.min(minX, x);
    minY = Math.min(minY, y);
    maxX = Math.max(maxX, x);
    maxY = Math.max(maxY, y);
  }
  return { minX: minX - margin, minY: minY - margin, maxX: maxX + margin, maxY: maxY + margin };
}

/** Anticlockwise from the front left. */
export function boxCorners({ x, y, heading, length, width }: Box): Polygon {
  const cos = Math.cos(heading) / 2;
  const sin = Math.sin(heading) / 2;
  const corner = (along: number, across: number): Point => ({
    x: x + along * cos - across * sin,
    y: y + along * sin + across * cos,
  });
  return [corner(length, width), corner(-length, width), corner(-length, -width), corner(length, -width)];
}

/** By the even-odd rule. A point on the outline may count as either. */
export function polygonContains(polygon: Polygon, x: number, y: number): boolean {
  let inside = false;
  for (let i = 0, j = polygon.length - 1; i < polygon.length; j = i++) {
    const a = polygon[i]!;
    const b = polygon[j]!;
    if (a.y > y !== b.y > y && x < a.x + ((b.x - a.x) * (y - a.y)) / (b.y - a.y)) inside = !inside;
  }
  return inside;
}

/** From the point (x, y) to the segment from (ax, ay) to (bx, by). */
export function segmentDistance(x: number, y: number, ax: number, ay: number, bx: number, by: number): number {
  const dx = bx - ax;
  const dy = by - ay;
  const share = clamp(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return norm(ax + share * dx - x, ay + share * dy - y);
}

/** To the outline, and negative inside. */
export function signedDistance(polygon: Polygon, x: number, y: number): number {
  let distance = Infinity;
  for (let i = 0, j = polygon.length - 1; i < polygon.length; j = i++) {
    const a = polygon[i]!;
    const b = polygon[j]!;
    distance = Math.min(distance, segmentDistance(x, y, a.x, a.y, b.x, b.y));
  }
  return polygonContains(polygon, x, y) ? -distance : distance;
}

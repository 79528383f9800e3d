import type { Pose } from "./pose.js";

/** An oriented rectangle about its pose, in m. */
export interface Box extends Pose {
  readonly length: number;
  readonly width: number;
}

/** Separating-axis test. Boxes that only touch do not overlap. */
export function boxesOverlap(a: Box, b: Box): boolean {
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  const reach = (a.length + a.width + b.length + b.width) / 2;
  if (dx * dx + dy * dy > reach * reach) return false;
  return !separatedAlongSides(a, b, dx, dy) && !separatedAlongSides(b, a, dx, dy);
}

function separatedAlongSides(own: Box, other: Box, dx: number, dy: number): boolean {
  const cos = Math.cos(own.heading);
  const sin = Math.sin(own.heading);
  const turn = other.heading - own.heading;
  return (
    Math.abs(dx * cos + dy * sin) >= own.length / 2 + halfExtent(other.length, other.width, turn) ||
    Math.abs(dy * cos - dx * sin) >= own.width / 2 + halfExtent(other.width, other.length, turn)
  );
}

/** Half the shadow of a rectangle on an axis, when its side of size `along` is turned by `angle` from that axis. */
export function halfExtent(along: number, across: number, angle: number): number {
  return (along * Math.abs(Math.cos(angle)) + across * Math.abs(Math.sin(angle))) / 2;
}

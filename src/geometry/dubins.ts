import type { Pose } from "./pose.js";

const TURN = 2 * Math.PI;
/** rad. Rounding must not make a full circle out of no turn at all. */
const NO_TURN = 1e-7;

/** An arc, or a line if it has no curvature. */
export interface DubinsSegment {
  readonly curvature: number;
  readonly length: number;
}

/** The shortest word so far: each segment's side (1 left, 0 straight, −1 right), and its length in radii. */
const sides = new Int8Array(3);
const lengths = new Float64Array(3);

/** m along the shortest forward path between two poses that turns no tighter than `radius` (Dubins, 1957). */
export function dubinsLength(from: Pose, to: Pose, radius: number): number {
  const dx = (to.x - from.x) / radius;
  const dy = (to.y - from.y) / radius;
  const fromSin = Math.sin(from.heading);
  const fromCos = Math.cos(from.heading);
  const toSin = Math.sin(to.heading);
  const toCos = Math.cos(to.heading);
  let shortest = Number.POSITIVE_INFINITY;
  for (let first = -1; first <= 1; first += 2) {
    for (let last = -1; last <= 1; last += 2) {
      // From the centre of the first turning circle to the centre of the last.
      const x = dx - last * toSin + first * fromSin;
      const y = dy + last * toCos - first * fromCos;
      const squared = x * x + y * y;
      const tangent = Math.sqrt(first === last ? squared : squared - 4 + 1e-14);
      if (!(tangent < shortest)) continue;
      const across = first - last;
      const heading =
        squared < NO_TURN ** 2 ? to.heading : Math.atan2(y * tangent + x * across, x * tangent - y * across);
      const entry = turn(first * (heading - from.heading));
      const exit = turn(last * (to.heading - heading));
      if (entry + tangent + exit < shortest) shortest = keep(first, entry, 0, tangent, last, exit);
      if (first !== last || squared >= 16) continue;
      // A third circle touches both. Only the way round it that exceeds half a turn can be shortest.
      const swing = Math.PI / 2 + Math.acos(tangent / 4);
      const into = turn(entry + swing);
      const outOf = turn(exit + swing);
      if (into + 2 * swing + outOf < shortest) shortest = keep(first, into, -first, 2 * swing, last, outOf);
    }
  }
  return shortest * radius;
}

/** The three segments of that path, some of which may have no length. */
export function shortestDubins(from: Pose, to: Pose, radius: number): DubinsSegment[] {
  dubinsLength(from, to, radius);
  return [0, 1, 2].map((i) => ({ curvature: sides[i]! / radius, length: lengths[i]! * radius }));
}

function turn(angle: number): number {
  return Math.max(0, angle - TURN * Math.floor((angle + NO_TURN) / TURN));
}

function keep(first: number, entry: number, middle: number, between: number, last: number, exit: number): number {
  sides[0] = first;
  sides[1] = middle;
  sides[2] = last;
  lengths[0] = entry;
  lengths[1] = between;
  lengths[2] = exit;
  return entry + between + exit;
}

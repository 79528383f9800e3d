import { followClothoid } from "../src/geometry/clothoid.js";
import type { Pose } from "../src/geometry/pose.js";
import { lerp } from "../src/geometry/scalar.js";
import { SAME_PLACE } from "../src/opendrive/piecewise.js";

/** A line, an arc or a clothoid, by its curvature at each end. */
export interface Segment {
  readonly length: number;
  readonly from: number;
  readonly to: number;
}

/** A reference line in plan. */
export interface Alignment {
  readonly start: Pose;
  readonly segments: readonly Segment[];
}

export function straight(length: number): Segment {
  return { length, from: 0, to: 0 };
}

/** An arc between two clothoids of `transition` m, which together turn left by `degrees`. */
export function bend(degrees: number, radius: number, transition: number): Segment[] {
  const curvature = Math.sign(degrees) / radius;
  return [
    { length: transition, from: 0, to: curvature },
    { length: (Math.abs(degrees) * Math.PI * radius) / 180 - transition, from: curvature, to: curvature },
    { length: transition, from: curvature, to: 0 },
  ];
}

export function lengthOf(segments: readonly Segment[]): number {
  return segments.reduce((sum, segment) => sum + segment.length, 0);
}

export function endOf(segments: readonly Segment[], start: Pose = { x: 0, y: 0, heading: 0 }): Pose {
  const pose = { ...start };
  for (const { length, from, to } of segments) followClothoid(pose, from, (to - from) / length, length, pose);
  return pose;
}

/** The part between two stations. */
export function slice({ start, segments }: Alignment, first: number, last = lengthOf(segments)): Alignment {
  return { start: endOf(between(segments, 0, first), start), segments: between(segments, first, last) };
}

function between(segments: readonly Segment[], first: number, last: number): Segment[] {
  let s = 0;
  return segments.flatMap(({ length, from, to }) => {
    const [low, high] = [Math.max(first - s, 0), Math.min(last - s, length)];
    s += length;
    if (high - low < SAME_PLACE) return [];
    return { length: high - low, from: lerp(from, to, low / length), to: lerp(from, to, high / length) };
  });
}

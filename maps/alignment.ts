import { wrapAngle } from "../src/geometry/angle.js";
import { followClothoid } from "../src/geometry/clothoid.js";
import type { Pose } from "../src/geometry/pose.js";
import { lerp, norm } from "../src/geometry/scalar.js";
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

/** A point of a path. Where the path turns, `radius` rounds it off, between clothoids of `transition` m. */
export interface Waypoint {
  readonly x: number;
  readonly y: number;
  readonly radius?: number;
  readonly transition?: number;
}

/** Straight from point to point, with its corners rounded. */
export function along(points: readonly Waypoint[]): Alignment {
  const legs = points.slice(1).map(({ x, y }, i) => {
    const from = points[i]!;
    return { length: norm(x - from.x, y - from.y), heading: bearing(from, { x, y }) };
  });
  const corners = points.map(({ x, y, radius, transition = 0 }, i) => {
    const turn = i > 0 && i < legs.length ? wrapAngle(legs[i]!.heading - legs[i - 1]!.heading) : 0;
    if (Math.abs(turn) < SAME_PLACE) return [];
    if (!radius || transition > Math.abs(turn) * radius) throw new Error(`the corner at ${x}, ${y} needs more radius`);
    return bend((turn * 180) / Math.PI, radius, transition);
  });
  const segments = legs.flatMap(({ length }, i) => {
    const left = length - tangentOf(corners[i]!) - tangentOf(corners[i + 1]!);
    if (left < -SAME_PLACE) throw new Error(`the corners leave no room after ${points[i]!.x}, ${points[i]!.y}`);
    return [straight(left), ...corners[i + 1]!];
  });
  return {
    start: { x: points[0]!.x, y: points[0]!.y, heading: legs[0]!.heading },
    segments: segments.filter(({ length }) => length > SAME_PLACE),
  };
}

/** The share of a junction's turn that each of its clothoids takes. */
const EASING = 0.2;

/** From one pose to another with no jump in curvature: by the widest bend that fits or, failing that, by an S. */
export function join(from: Pose, to: Pose): Alignment {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const turn = wrapAngle(to.heading - from.heading);
  // The distances from each pose to where their tangents cross.
  const first = (dx * Math.sin(to.heading) - dy * Math.cos(to.heading)) / Math.sin(turn);
  const second = (dy * Math.cos(from.heading) - dx * Math.sin(from.heading)) / Math.sin(turn);
  const quarter = norm(dx, dy) / 4;
  const oneBend = Math.abs(turn) > SAME_PLACE && Math.min(first, second) > quarter;
  const ahead = ({ x, y, heading }: Pose, distance: number): Pose => endOf([straight(distance)], { x, y, heading });
  const points = oneBend ? [from, ahead(from, first), to] : [from, ahead(from, quarter), ahead(to, -quarter), to];
  const room = oneBend ? Math.min(first, second) : quarter;
  return along(
    points.map((point, i) => {
      const [before, after] = [points[i - 1], points[i + 1]];
      if (!before || !after) return point;
      const angle = Math.abs(wrapAngle(bearing(point, after) - bearing(before, point)));
      const radius = room / tangentOf(bend((angle * 180) / Math.PI, 1, 2 * EASING * angle));
      return { ...point, radius, transition: 2 * EASING * angle * radius };
    }),
  );
}

function bearing(from: Waypoint, to: Waypoint): number {
  return Math.atan2(to.y - from.y, to.x - from.x);
}

/** How far before its corner a symmetric bend starts. */
function tangentOf(segments: readonly Segment[]): number {
  const { x, y, heading } = endOf(segments.filter(({ length }) => length > 0));
  return norm(x, y) / (2 * Math.cos(heading / 2));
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

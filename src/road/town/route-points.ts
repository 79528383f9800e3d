import { lerpAngle, wrapAngle } from "../../geometry/angle.js";
import { lerp, norm } from "../../geometry/scalar.js";
import { emptyLanePoint, type Lane, type LanePoint } from "../../opendrive/network.js";
import type { Leg } from "./legs.js";
import { limitAt, trackOf } from "./track.js";

/** m between points, and the least: lanes that overlap at a joint would otherwise fold the path back. */
const SPACING = 0.5;
const MIN_SPACING = 0.1;

export interface RoutePoint extends LanePoint {
  /** The lane that the point is nearest to, and its place there. */
  readonly lane: Lane;
  readonly s: number;
  readonly speedLimit: number;
  /** m to the left of that lane's centre. */
  readonly shift: number;
  /** The index of its leg. */
  readonly leg: number;
}

const target = emptyLanePoint();

/** Points along the legs, at least two. */
export function pointsAlong(legs: readonly Leg[]): RoutePoint[] {
  const points: RoutePoint[] = [];
  // Connecting roads seldom carry a limit of their own, so the last one holds.
  let limit = Infinity;
  for (const [index, leg] of legs.entries()) {
    const count = Math.max(1, Math.ceil((leg.to - leg.from) / SPACING));
    for (let i = 0; i < count + Number(index === legs.length - 1); i++) {
      const point = pointOn(leg, index, i / count, limit);
      limit = point.speedLimit;
      if (points.length === 0 || advance(points.at(-1)!, point) >= MIN_SPACING) points.push(point);
    }
  }
  const first = points[0]!;
  if (points.length === 1) {
    const [dx, dy] = [MIN_SPACING * Math.cos(first.heading), MIN_SPACING * Math.sin(first.heading)];
    points.push({ ...first, x: first.x + dx, y: first.y + dy });
  }
  shapeLaneChanges(points, legs);
  return points;
}

const advance = (from: LanePoint, to: LanePoint): number =>
  (to.x - from.x) * Math.cos(from.heading) + (to.y - from.y) * Math.sin(from.heading);

function pointOn({ lane, from, to, change }: Leg, leg: number, fraction: number, limit: number): RoutePoint {
  const s = trackOf(lane).sAt(lerp(from, to, fraction));
  const speedLimit = limitAt(lane, s) ?? limit;
  const point = {
    x: 0,
    y: 0,
    z: 0,
    heading: 0,
    curvature: 0,
    pitch: 0,
    roll: 0,
    width: 0,
    lane,
    s,
    speedLimit,
    shift: 0,
    leg,
  };
  lane.centreAt(s, point);
  if (!change) return point;
  // A quintic ease, which starts and ends with the lane's own heading and curvature.
  const u = lerp(change.from, change.to, fraction);
  const share = u * u * u * (10 + u * (6 * u - 15));
  change.into.centreAt(s, target);
  const apart = norm(target.x - point.x, target.y - point.y) * (change.into === lane.left ? 1 : -1);
  for (const key of ["x", "y", "z", "width", "curvature"] as const) point[key] = lerp(point[key], target[key], share);
  point.heading = lerpAngle(point.heading, target.heading, share);
  point.lane = share < 0.5 ? lane : change.into;
  point.shift = apart * (share < 0.5 ? share : share - 1);
  return point;
}

/** Gives the points of lane changes the heading and curvature of the circle through them and their neighbours. */
function shapeLaneChanges(points: RoutePoint[], legs: readonly Leg[]): void {
  for (let i = 1; i < points.length - 1; i++) {
    const [before, point, after] = [points[i - 1]!, points[i]!, points[i + 1]!];
    if (!legs[point.leg]!.change) continue;
    const incoming = Math.atan2(point.y - before.y, point.x - before.x);
    const turn = wrapAngle(Math.atan2(after.y - point.y, after.x - point.x) - incoming);
    const back = norm(point.x - before.x, point.y - before.y);
    const span = back + norm(after.x - point.x, after.y - point.y);
    point.heading = wrapAngle(incoming + (turn * back) / span);
    point.curvature = (2 * turn) / span;
  }
}

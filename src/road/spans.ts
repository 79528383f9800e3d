import type { Lane } from "../opendrive/network.js";

/** m. A lane that opens or tapers away counts only where a car fits into it. */
export const MIN_LANE_WIDTH = 2.2;

/** A lane laid along the route, between two stations. */
export interface Span {
  readonly lane: Lane;
  readonly start: number;
  readonly end: number;
  readonly onRoute: boolean;
  /** The spans of the route that follow it, and those alongside. */
  readonly next: Span[];
  left?: Span;
  right?: Span;
  /** m/s in force on entering: connecting roads seldom carry a limit of their own. */
  inheritedLimit: number;
}

export const lengthOf = (lane: Lane): number => lane.section.end - lane.section.start;

/** The road's s after a fraction of the lane, in the direction of travel. */
export function sAlong(lane: Lane, fraction: number): number {
  return lane.section.start + lengthOf(lane) * (lane.direction === 1 ? fraction : 1 - fraction);
}

/** The inverse of `sAlong`. */
export function fractionAt(lane: Lane, s: number): number {
  const fraction = (s - lane.section.start) / lengthOf(lane);
  return lane.direction === 1 ? fraction : 1 - fraction;
}

/** A lane and all that run alongside it, from left to right. */
export function carriagewayOf(lane: Lane): Lane[] {
  let leftmost = lane;
  while (leftmost.left) leftmost = leftmost.left;
  const lanes: Lane[] = [];
  for (let next: Lane | undefined = leftmost; next; next = next.right) lanes.push(next);
  return lanes;
}

export function spanOf(lane: Lane, start: number, end: number, onRoute: boolean): Span {
  return { lane, start, end, onRoute, next: [], inheritedLimit: Number.POSITIVE_INFINITY };
}

/** Lays a chain of lanes along stations from 0. Each leg is one carriageway, from left to right. */
export function layLegs(chain: readonly Lane[], closed: boolean): Span[][] {
  const legs: Span[][] = [];
  let station = 0;
  for (const [i, lane] of chain.entries()) {
    if (chain[i - 1]?.left === lane || chain[i - 1]?.right === lane) continue;
    const leg = carriagewayOf(lane).map((each) => spanOf(each, station, station + lengthOf(lane), true));
    linkSideways(leg);
    legs.push(leg);
    station += lengthOf(lane);
  }
  for (let i = 0; i < legs.length - (closed ? 0 : 1); i++) {
    const following = legs[(i + 1) % legs.length]!;
    for (const span of legs[i]!) span.next.push(...following.filter(({ lane }) => span.lane.successors.includes(lane)));
  }
  for (let i = 0; i < legs.length; i++) addParallelConnections(legs, i, closed);
  inheritLimits(legs, closed);
  return legs;
}

function linkSideways(spans: readonly Span[]): void {
  for (const span of spans) {
    span.left = spans.find(({ lane }) => lane === span.lane.left);
    span.right = spans.find(({ lane }) => lane === span.lane.right);
  }
}

const inJunction = (leg: readonly Span[]): boolean => leg[0]!.lane.road.junction !== undefined;

/** Some junctions give each lane a connecting road of its own. All that join the same two legs are on the route. */
function addParallelConnections(legs: readonly Span[][], index: number, closed: boolean): void {
  if (inJunction(legs[index]!)) return;
  let length = 0;
  let after = index + 1;
  const legAt = (i: number): Span[] | undefined => legs[closed ? i % legs.length : i];
  for (; legAt(after) && inJunction(legAt(after)!); after++) length += lengthOf(legAt(after)![0]!.lane);
  const exit = legAt(after);
  if (!exit || length === 0) return;

  const added: Span[] = [];
  for (const entry of legs[index]!) {
    if (entry.next.length > 0) continue;
    const lanes = connectionTo(exit, entry.lane, []);
    if (!lanes) continue;
    const stretch = length / lanes.reduce((sum, lane) => sum + lengthOf(lane), 0);
    let last = entry;
    for (const lane of lanes) {
      const span = spanOf(lane, last.end, last.end + lengthOf(lane) * stretch, true);
      last.next.push(span);
      added.push(span);
      last = span;
    }
    last.next.push(...exit.filter(({ lane }) => last.lane.successors.includes(lane)));
  }
  linkSideways(added);
}

/** The junction lanes that lead from a lane into a leg. */
function connectionTo(exit: readonly Span[], from: Lane, way: readonly Lane[]): readonly Lane[] | undefined {
  for (const next of from.successors) {
    if (way.length > 0 && exit.some(({ lane }) => lane === next)) return way;
    if (next.road.junction === undefined || way.includes(next)) continue;
    const found = connectionTo(exit, next, [...way, next]);
    if (found) return found;
  }
  return undefined;
}

function inheritLimits(legs: readonly Span[][], closed: boolean): void {
  let limit = Number.POSITIVE_INFINITY;
  // A second lap carries the last limit of a loop over to its start.
  for (const leg of closed ? [...legs, ...legs] : legs) {
    for (const span of leg) span.inheritedLimit = limit;
    limit = leg[0]!.lane.speedLimitAt(sAlong(leg[0]!.lane, 1)) ?? limit;
    const onward = leg.flatMap(({ next }) => next);
    for (const span of onward) {
      span.inheritedLimit = limit;
      if (span.lane.road.junction !== undefined) onward.push(...span.next.filter((next) => !onward.includes(next)));
    }
  }
}

import type { Pose3 } from "../geometry/pose.js";
import { clamp } from "../geometry/scalar.js";
import { emptyLanePoint, type Lane, type Side } from "../opendrive/network.js";
import type { RouteMap, Waypoint } from "./route-map.js";
import { fractionAt, layLegs, lengthOf, MIN_LANE_WIDTH, type Span, sAlong, spanOf } from "./spans.js";

/** A place in a lane, as a scenario gives it. */
export interface LanePosition {
  readonly lane: Lane;
  readonly s: number;
}

/** Bounds the walk through a ring of lanes that have no length. */
const MAX_LINKS = 1000;
const centre = emptyLanePoint();

class SpanWaypoint implements Waypoint {
  readonly road: string;
  readonly lane: number;
  readonly s: number;
  readonly station: number;
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly heading: number;
  readonly curvature: number;
  readonly pitch: number;
  readonly roll: number;
  readonly width: number;
  readonly speedLimit: number;
  readonly mayChangeLeft: boolean;
  readonly mayChangeRight: boolean;
  readonly #span: Span;
  /** The station at which this lap began. */
  readonly #lap: number;

  constructor(span: Span, lap: number, station: number) {
    const { lane } = span;
    this.#span = span;
    this.#lap = lap;
    this.road = lane.road.id;
    this.lane = lane.id;
    this.s = sAlong(lane, clamp((station - lap - span.start) / (span.end - span.start || 1), 0, 1));
    this.station = station;
    lane.centreAt(this.s, centre);
    this.x = centre.x;
    this.y = centre.y;
    this.z = centre.z;
    this.heading = centre.heading;
    this.curvature = centre.curvature;
    this.pitch = centre.pitch;
    this.roll = centre.roll;
    this.width = centre.width;
    this.speedLimit = lane.speedLimitAt(this.s) ?? span.inheritedLimit;
    this.mayChangeLeft = lane.mayChange("left", this.s);
    this.mayChangeRight = lane.mayChange("right", this.s);
  }

  static span(waypoint: Waypoint): Span {
    return (waypoint as SpanWaypoint).#span;
  }

  static lap(waypoint: Waypoint): number {
    return (waypoint as SpanWaypoint).#lap;
  }
}

/**
 * The traffic, the planner and the judge each have a graph, and ask for the same waypoints within a kilometre or two.
 * The latest are kept by station and lane. They are frozen, so sharing them shares no state.
 */
const RECENT_LANES = 8;
const recent = new Array<Waypoint | undefined>(2048 * RECENT_LANES).fill(undefined);

function waypointOn(span: Span, lap: number, station: number): Waypoint | undefined {
  const slot = (Math.floor(station) * RECENT_LANES + span.lane.id) & (recent.length - 1);
  let waypoint = recent[slot];
  if (waypoint?.station !== station || SpanWaypoint.span(waypoint) !== span || SpanWaypoint.lap(waypoint) !== lap) {
    waypoint = Object.freeze(new SpanWaypoint(span, lap, station));
    if (span.onRoute) recent[slot] = waypoint;
  }
  return waypoint.width >= MIN_LANE_WIDTH ? waypoint : undefined;
}

/** A chain of lanes through a road network, with every lane that runs alongside it. */
export class Route implements RouteMap {
  /** m: one lap of a loop. */
  readonly length: number;
  readonly closed: boolean;
  readonly start: number;
  readonly end: number;
  readonly #legs: readonly Span[][];

  /** `chain` goes from lane to lane by succession or lane change. An open route ends at `goal`, in its last lane. */
  constructor(chain: readonly Lane[], closed: boolean, goal?: LanePosition) {
    this.#legs = layLegs(chain, closed);
    const last = this.#legs.at(-1)![0]!;
    this.length = goal ? last.start + fractionAt(goal.lane, goal.s) * lengthOf(goal.lane) : last.end;
    this.closed = closed;
    this.start = closed ? Number.NEGATIVE_INFINITY : 0;
    this.end = closed ? Number.POSITIVE_INFINITY : this.length;
  }

  /** Every lane of the route's carriageways, in order. */
  get lanes(): Lane[] {
    return this.#legs.flat().map(({ lane }) => lane);
  }

  front(waypoint: Waypoint, distance: number): Waypoint[] {
    const found: Waypoint[] = [];
    this.#walk(SpanWaypoint.span(waypoint), SpanWaypoint.lap(waypoint), waypoint.station + distance, found, 0);
    return found;
  }

  left(waypoint: Waypoint): Waypoint | undefined {
    return beside(waypoint, "left");
  }

  right(waypoint: Waypoint): Waypoint | undefined {
    return beside(waypoint, "right");
  }

  onRoute(waypoint: Waypoint): boolean {
    return SpanWaypoint.span(waypoint).onRoute && waypoint.station <= this.end;
  }

  at(station: number): Waypoint | undefined {
    if (!(station >= this.start && station <= this.end)) return undefined;
    const lap = this.closed ? Math.floor(station / this.length) * this.length : 0;
    const leg = this.#legs.find((spans) => station - lap <= spans[0]!.end) ?? this.#legs.at(-1)!;
    for (const span of leg) {
      const waypoint = waypointOn(span, lap, station);
      if (waypoint) return waypoint;
    }
    return undefined;
  }

  /** The waypoint at a place in one of the route's lanes, if a car fits there. */
  waypointOf({ lane, s }: LanePosition): Waypoint | undefined {
    const span = this.#legs.flat().find((each) => each.lane === lane);
    return span && waypointOn(span, 0, span.start + fractionAt(lane, s) * lengthOf(lane));
  }

  locate(pose: Pose3): Waypoint {
    let best = this.#legs[0]![0]!;
    let bestStation = 0;
    let least = Number.POSITIVE_INFINITY;
    const consider = (span: Span, station: number): void => {
      span.lane.centreAt(sAlong(span.lane, (station - span.start) / (span.end - span.start || 1)), centre);
      // A lane that runs against the car is a worse match than one a few metres off.
      const misfit = (centre.x - pose.x) ** 2 + (centre.y - pose.y) ** 2 + (centre.z - pose.z) ** 2;
      const score = misfit + 10 * (1 - Math.cos(centre.heading - pose.heading));
      if (score >= least || centre.width < MIN_LANE_WIDTH) return;
      [best, bestStation, least] = [span, station, score];
    };
    for (const span of this.#legs.flat()) {
      for (let station = span.start; station <= span.end; station += 2) consider(span, station);
    }
    for (let step = 1; step > 0.001; step /= 2) {
      const around = bestStation;
      consider(best, Math.max(best.start, around - step));
      consider(best, Math.min(best.end, around + step));
    }
    return new SpanWaypoint(best, 0, bestStation);
  }

  #walk(span: Span, lap: number, station: number, found: Waypoint[], links: number): void {
    if (station - lap <= span.end) {
      const waypoint = waypointOn(span, lap, station);
      if (waypoint) found.push(waypoint);
      return;
    }
    if (links > MAX_LINKS) return;
    for (const lane of span.lane.successors) {
      const next = span.next.find((each) => each.lane === lane);
      if (!next) {
        this.#walk(spanOf(lane, span.end, span.end + lengthOf(lane), false), lap, station, found, links + 1);
        continue;
      }
      const wraps = next.start < span.end - this.length / 2;
      this.#walk(next, wraps ? lap + this.length : lap, station, found, links + 1);
    }
  }
}

function beside(waypoint: Waypoint, side: Side): Waypoint | undefined {
  const span = SpanWaypoint.span(waypoint);
  const lane = span.lane[side];
  const next = span[side] ?? (lane && spanOf(lane, span.start, span.end, false));
  return next && waypointOn(next, SpanWaypoint.lap(waypoint), waypoint.station);
}

import FlatQueue from "flatqueue";
import { clamp } from "../../geometry/scalar.js";
import type { Lane, Road, Side } from "../../opendrive/network.js";
import type { LanePosition } from "../route.js";
import { firstChange, type Leg, legsStraightOn, lengthOfLegs, onward } from "./legs.js";
import { type LaneChange, RoutePath } from "./route-path.js";
import type { TownMap } from "./town-map.js";
import { inJunction, isHairpin, trackOf } from "./track.js";

/** s that entering a junction and changing lanes are expected to cost, and a hairpin, which is the last resort. */
const JUNCTION_DELAY = 3;
const CHANGE_DELAY = 3;
const HAIRPIN_DELAY = 3600;
/** A lane change takes this many s where there is room, within these m. Shorter ones cost more. */
const CHANGE_SECONDS = 4;
const SHORTEST_CHANGE = 15;
const LONGEST_CHANGE = 120;
/** m without a lane change after a junction or another change, and after the start. */
const SETTLE = 6;
const RUN_UP = 15;
/** m within which two entries to a lane count as one. */
const SAME_ENTRY = 5;
/** m that a path goes on beyond its destination. */
const RUN_ON = 40;
/** m by which two ways along one road may differ in length. */
const SAME_WAY = 15;
const SIDES: readonly Side[] = ["left", "right"];

/** A place at which a road cannot be driven, in any lane. */
export interface Closure {
  readonly road: Road;
  readonly s: number;
}

export interface RouteOptions {
  /** m/s on a straight road without a limit. */
  readonly speed?: number;
  /** Places to pass on the way, in order. */
  readonly via?: readonly LanePosition[];
  /** m from the start without a lane change, if that is more than the least. */
  readonly runUp?: number;
  readonly closures?: readonly Closure[];
}

/** The quickest known way to a station of a lane. */
export interface Visit {
  readonly lane: Lane;
  readonly station: number;
  /** s and m from the start. */
  readonly time: number;
  readonly distance: number;
  /** m that must be driven from here before a lane change. */
  readonly settle: number;
  readonly previous?: Visit;
  /** From the previous visit to this one. */
  readonly legs: readonly Leg[];
}

/** The route that takes least time at the speed limits and through the bends, or undefined if there is none. */
export function fastestRoute(
  map: TownMap,
  from: LanePosition,
  to: LanePosition,
  options: RouteOptions = {},
): RoutePath | undefined {
  const legs: Leg[] = [];
  let start = from;
  for (const goal of [...(options.via ?? []), to]) {
    const arrival = new RouteSearch(map, start, options).reach(goal);
    if (!arrival) return undefined;
    legs.push(...legsTo(arrival));
    legs.push({ ...legs.pop()!, endsAtGoal: true });
    start = goal;
  }
  return new RoutePath(map, [...legs, ...legsStraightOn(to.lane, trackOf(to.lane).stationOf(to.s), RUN_ON)]);
}

/**
 * The same route with a lane change made `distance` m later, if there is road for that before the next junction or
 * checkpoint. Stations before the change stay as they were.
 */
export function postponeChange(
  path: RoutePath,
  change: LaneChange,
  distance: number,
  speed: number,
): RoutePath | undefined {
  const { map, legs } = path;
  const rejoin = legs.findIndex((leg, i) => i > change.leg && (leg.endsAtGoal || inJunction(leg.lane)));
  const first = legs[change.leg]!;
  const last = legs[rejoin];
  if (!last) return undefined;
  const placeOf = (lane: Lane, station: number): LanePosition => ({ lane, s: trackOf(lane).sAt(station) });
  const length = lengthOfLegs(legs.slice(change.leg, rejoin + 1));
  const search = new RouteSearch(map, placeOf(first.lane, first.from), { speed, runUp: distance });
  const arrival = search.reach(placeOf(last.lane, last.to), length + SAME_WAY);
  if (!arrival) return undefined;
  const later = legsTo(arrival);
  later.push({ ...last, from: later.pop()!.from });
  return new RoutePath(map, [...legs.slice(0, change.leg), ...later, ...legs.slice(rejoin + 1)]);
}

function legsTo(arrival: Visit): Leg[] {
  const legs: Leg[] = [];
  for (let visit: Visit | undefined = arrival; visit; visit = visit.previous) legs.unshift(...visit.legs);
  return legs;
}

/** Dijkstra's search over the places at which a lane can be entered: its start, and the ends of lane changes. */
export class RouteSearch {
  readonly #map: TownMap;
  readonly #speed: number;
  readonly #closures: readonly Closure[];
  readonly #queue = new FlatQueue<Visit>();
  readonly #settled = new Map<Lane, Set<number>>();

  constructor(map: TownMap, { lane, s }: LanePosition, { speed = 10, closures = [], runUp = 0 }: RouteOptions) {
    this.#map = map;
    this.#speed = speed;
    this.#closures = closures;
    this.#queue.push(
      { lane, station: trackOf(lane).stationOf(s), time: 0, distance: 0, settle: Math.max(RUN_UP, runUp), legs: [] },
      0,
    );
  }

  /** Everything that can be reached within so many m, soonest first. */
  *visits(within = Infinity): Generator<Visit> {
    for (let visit = this.#queue.pop(); visit; visit = this.#queue.pop()) {
      const entries = this.#settled.get(visit.lane) ?? new Set();
      const entry = Math.ceil(visit.station / SAME_ENTRY);
      if (entries.has(entry) || visit.distance > within) continue;
      // The start does not stand for a later visit just behind it, which may be the way to a goal there.
      if (visit.previous) this.#settled.set(visit.lane, entries.add(entry));
      yield visit;
      this.#driveOn(visit);
      for (const side of SIDES) if (visit.lane[side] && !inJunction(visit.lane)) this.#changeLanes(visit, side);
    }
  }

  reach({ lane, s }: LanePosition, within = Infinity): Visit | undefined {
    const station = trackOf(lane).stationOf(s);
    let best: Visit | undefined;
    for (const visit of this.visits(within)) {
      if (best && visit.time >= best.time) break;
      if (visit.lane !== lane || visit.station > station) continue;
      const arrival = this.#after(visit, [{ lane, from: visit.station, to: station }], lane, station, 0, 0);
      if (arrival && arrival.time < (best?.time ?? Infinity)) best = arrival;
    }
    return best;
  }

  #driveOn(visit: Visit): void {
    const { lane, station } = visit;
    const leg = { lane, from: station, to: trackOf(lane).length };
    const settle = inJunction(lane) ? SETTLE : Math.max(0, visit.settle - (leg.to - leg.from));
    for (const next of onward(lane)) {
      const enters = inJunction(next) && next.road.junction !== lane.road.junction;
      const delay = (enters ? JUNCTION_DELAY : 0) + (isHairpin(next) ? HAIRPIN_DELAY : 0);
      this.#push(this.#after(visit, [leg], next, 0, delay, settle));
    }
  }

  /** The earliest change of each length: it leaves the most road for the next, and is over before any queue. */
  #changeLanes(visit: Visit, side: Side): void {
    const { lane, station } = visit;
    const track = trackOf(lane);
    const speed = Math.min(this.#speed, lane.speedLimitAt(track.sAt(station)) || Infinity);
    const easy = clamp(CHANGE_SECONDS * Math.round(speed / 2) * 2, SHORTEST_CHANGE, LONGEST_CHANGE);
    for (const length of new Set([easy, (easy + SHORTEST_CHANGE) / 2, SHORTEST_CHANGE])) {
      const legs = firstChange(this.#map, lane, station + visit.settle, side, length);
      if (!legs) continue;
      const last = legs.at(-1)!;
      const into = last.change!.into;
      const end = trackOf(into).stationOf(trackOf(last.lane).sAt(last.to));
      const before = { lane, from: station, to: legs[0]!.from };
      this.#push(this.#after(visit, [before, ...legs], into, end, (CHANGE_DELAY * easy) / length, SETTLE));
    }
  }

  #after(previous: Visit, legs: Leg[], lane: Lane, station: number, delay: number, settle: number): Visit | undefined {
    let { time, distance } = previous;
    for (const leg of legs) {
      if (this.#isClosed(leg)) return undefined;
      time += trackOf(leg.lane).timeBetween(leg.from, leg.to, this.#speed);
      distance += leg.to - leg.from;
    }
    return { lane, station, time: time + delay, distance, settle, previous, legs };
  }

  #isClosed({ lane, from, to }: Leg): boolean {
    return this.#closures.some(({ road, s }) => {
      if (road !== lane.road || s < lane.section.start || s > lane.section.end) return false;
      const station = trackOf(lane).stationOf(s);
      return station >= from && station <= to;
    });
  }

  #push(visit: Visit | undefined): void {
    if (visit) this.#queue.push(visit, visit.time);
  }
}

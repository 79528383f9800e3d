import { wrapAngle } from "../../geometry/angle.js";
import { clamp, lerp } from "../../geometry/scalar.js";
import { emptyLanePoint, type Lane } from "../../opendrive/network.js";
import { fractionAt, lengthOf, sAlong } from "../spans.js";
import { Polyline } from "./polyline.js";

/** m of reference line between poses. */
const SPACING = 1;
/** m/s² of lateral acceleration with which town bends are taken, and the m/s that no bend goes below. */
const CURVE_ACCELERATION = 2;
const CRAWL = 2;
/** 1/m: about full lock. */
const TIGHTEST = 0.2;
/** rad of excess turn beyond which no car gets round in one go: the hairpins that netconvert adds to every road. */
const HAIRPIN = 0.9;

/** m/s in a bend that turns by `turn` rad over `length` m. */
export function bendSpeed(turn: number, length: number): number {
  return turn === 0 ? Infinity : Math.max(CRAWL, Math.sqrt((CURVE_ACCELERATION * length) / Math.abs(turn)));
}

/** The centre of one lane, in the direction of travel. */
export class Track extends Polyline {
  readonly lane: Lane;
  /** rad from end to end, positive left. */
  readonly turn: number = 0;
  /** rad by which its worst bend turns further than a car at full lock would. */
  readonly excessTurn: number = 0;
  /** m/s in its tightest bend. */
  readonly slowest: number = Infinity;
  /** The speed that the limit and the bend allow on each segment. */
  readonly #speeds: Float64Array;

  constructor(lane: Lane) {
    const count = Math.max(2, Math.ceil(lengthOf(lane) / SPACING));
    super(Array.from({ length: count + 1 }, (_, i) => lane.centreAt(sAlong(lane, i / count), emptyLanePoint())));
    this.lane = lane;
    this.#speeds = new Float64Array(count);
    for (let i = 0, excess = 0; i < count; i++) {
      const turn = wrapAngle(this.heading[i + 1]! - this.heading[i]!);
      const length = this.stations[i + 1]! - this.stations[i]!;
      excess = Math.max(0, excess + Math.abs(turn) - TIGHTEST * length);
      this.turn += turn;
      this.excessTurn = Math.max(this.excessTurn, excess);
      this.slowest = Math.min(this.slowest, bendSpeed(turn, length));
      this.#speeds[i] = Math.min(bendSpeed(turn, length), limitAt(lane, sAlong(lane, i / count)) ?? Infinity);
    }
  }

  stationOf(s: number): number {
    const index = clamp(fractionAt(this.lane, s) || 0, 0, 1) * this.#speeds.length;
    const i = Math.min(Math.floor(index), this.#speeds.length - 1);
    return lerp(this.stations[i]!, this.stations[i + 1]!, index - i);
  }

  sAt(station: number): number {
    const i = this.segmentAt(station);
    return sAlong(this.lane, (i + this.fractionAt(i, station)) / this.#speeds.length);
  }

  /** s from one station to another for a car that would like to go at `speed`. */
  timeBetween(from: number, to: number, speed: number): number {
    let time = 0;
    for (let i = this.segmentAt(from); i < this.#speeds.length && this.stations[i]! < to; i++) {
      const length = Math.min(to, this.stations[i + 1]!) - Math.max(from, this.stations[i]!);
      time += length / Math.min(speed, this.#speeds[i]!);
    }
    return time;
  }
}

export interface TrackPlace {
  readonly track: Track;
  readonly station: number;
}

/** A limit of zero is what some editors write for none. */
export function limitAt(lane: Lane, s: number): number | undefined {
  return lane.speedLimitAt(s) || undefined;
}

/** Works something out once for each lane. */
export function perLane<T extends object>(compute: (lane: Lane) => T): (lane: Lane) => T {
  const known = new WeakMap<Lane, T>();
  return (lane) => {
    let value = known.get(lane);
    if (!value) {
      value = compute(lane);
      known.set(lane, value);
    }
    return value;
  };
}

export const trackOf = perLane((lane) => new Track(lane));

export const isHairpin = (lane: Lane): boolean => trackOf(lane).excessTurn > HAIRPIN;
export const inJunction = (lane: Lane): boolean => lane.road.junction !== undefined;

/** The lane that a car with no reason to turn goes on to. */
export function straightest(lanes: readonly Lane[]): Lane | undefined {
  let best = lanes[0];
  for (const lane of lanes) if (Math.abs(trackOf(lane).turn) < Math.abs(trackOf(best!).turn)) best = lane;
  return best;
}

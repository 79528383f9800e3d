import { norm } from "../../geometry/scalar.js";
import type { Lane, Side } from "../../opendrive/network.js";
import { MIN_LANE_WIDTH } from "../spans.js";
import type { TownMap } from "./town-map.js";
import { isHairpin, perLane, straightest, trackOf } from "./track.js";

/** A stretch of one lane, between two stations of its track. */
export interface Leg {
  readonly lane: Lane;
  readonly from: number;
  readonly to: number;
  /** Set during a lane change, with how much of the change is done at each end of the leg, from 0 to 1. */
  readonly change?: { readonly into: Lane; readonly from: number; readonly to: number };
  /** Whether it ends at a checkpoint or the destination. */
  readonly endsAtGoal?: boolean;
}

/** m between the ends of two linked lanes beyond which the link is a mistake in the file. */
const MAX_JOINT = 1;
/** m between the places at which a lane change is checked, and of road that must follow it before a junction. */
const CHECK_STEP = 2.5;
const RUN_OUT = 6;
/** m between the starts of a lane change that are tried. */
const CHANGE_STEP = 2;
/** Bounds a walk through a ring of lanes that have no length. */
const MAX_LEGS = 200;

export const lengthOfLegs = (legs: readonly Leg[]): number => legs.reduce((sum, { from, to }) => sum + to - from, 0);

/** Whether a route may use a lane there. A lane shared with oncoming traffic is for turning only. */
export function isRoomy(lane: Lane, station: number): boolean {
  return lane.type !== "bidirectional" && lane.widthAt(trackOf(lane).sAt(station)) >= MIN_LANE_WIDTH;
}

/** The successors that a car can really drive into. */
export const onward = perLane((lane): readonly Lane[] => {
  const { x, y, length } = trackOf(lane);
  if (!isRoomy(lane, length)) return [];
  const meets = (next: Lane): boolean =>
    norm(trackOf(next).x[0]! - x.at(-1)!, trackOf(next).y[0]! - y.at(-1)!) <= MAX_JOINT;
  return lane.successors.filter((next) => isRoomy(next, 0) && meets(next));
});

const knownChanges = perLane(() => new Map<string, (Leg[] | null)[]>());

/** The legs of the first lane change of that length that the marks and the lanes allow, from a station on. */
export function firstChange(
  map: TownMap,
  lane: Lane,
  station: number,
  side: Side,
  length: number,
): readonly Leg[] | undefined {
  const key = `${side}${length}`;
  const known = knownChanges(lane).get(key) ?? [];
  knownChanges(lane).set(key, known);
  for (let i = Math.ceil(station / CHANGE_STEP); i * CHANGE_STEP < trackOf(lane).length; i++) {
    if (known[i] === undefined) known[i] = changeLegs(map, lane, i * CHANGE_STEP, side, length) ?? null;
    if (known[i]) return known[i]!;
  }
  return undefined;
}

function changeLegs(map: TownMap, start: Lane, station: number, side: Side, length: number): Leg[] | undefined {
  const legs: Leg[] = [];
  let lane: Lane | undefined = start;
  for (let from = station, done = 0; lane && legs.length < MAX_LEGS; from = 0) {
    const into: Lane | undefined = lane[side];
    if (!into) return undefined;
    const to = Math.min(trackOf(lane).length, from + length - done);
    if (!map.isOpenRoad({ lane, from: from - RUN_OUT, to }) || !mayChange(lane, side, from, to)) return undefined;
    const isLast = done + to - from >= length - 1e-9;
    legs.push({ lane, from, to, change: { into, from: done / length, to: isLast ? 1 : (done + to - from) / length } });
    if (isLast) return hasRunOut(map, into, trackOf(into).stationOf(trackOf(lane).sAt(to))) ? legs : undefined;
    done += to - from;
    lane = onward(lane).find((next) => next[side] && into.successors.includes(next[side]));
  }
  return undefined;
}

function mayChange(lane: Lane, side: Side, from: number, to: number): boolean {
  const into = lane[side]!;
  for (let station = from; station < to + CHECK_STEP; station += CHECK_STEP) {
    const at = Math.min(station, to);
    const s = trackOf(lane).sAt(at);
    if (!lane.mayChange(side, s) || !isRoomy(lane, at) || !isRoomy(into, trackOf(into).stationOf(s))) return false;
  }
  return true;
}

function hasRunOut(map: TownMap, lane: Lane, station: number): boolean {
  return legsStraightOn(lane, station, RUN_OUT).every((leg) => map.isOpenRoad(leg));
}

/** Up to `distance` m without changing lanes, turning as little as may be. */
export function legsStraightOn(start: Lane, station: number, distance: number): Leg[] {
  const legs: Leg[] = [];
  let lane: Lane | undefined = start;
  for (let from = station, left = distance; lane && left > 1e-9 && legs.length < MAX_LEGS; from = 0) {
    const to = Math.min(trackOf(lane).length, from + left);
    legs.push({ lane, from, to });
    left -= to - from;
    lane = straightest(onward(lane).filter((next) => !isHairpin(next)));
  }
  return legs;
}

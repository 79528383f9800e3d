import type { Random } from "../../base/random.js";
import type { Lane } from "../../opendrive/network.js";
import type { LanePosition } from "../route.js";
import { fastestRoute, type RouteOptions, RouteSearch } from "./fastest-route.js";
import { isRoomy, legsStraightOn, lengthOfLegs } from "./legs.js";
import type { RoutePath } from "./route-path.js";
import type { TownMap } from "./town-map.js";
import { isHairpin, trackOf } from "./track.js";

/** m of lane behind and ahead of a start or a destination that are clear of junctions. */
const CLEAR_BEHIND = 6;
const CLEAR_AHEAD = 25;
/** m ahead of a destination within which its lane must not end. */
const LANE_END_SIGHT = 400;
/** A random route is up to this many times as long as was asked for. */
const SPREAD = 1.6;
const DESTINATION_TRIES = 8;

/** Whether a car can start or end a journey at a station of a lane. */
export function isStoppingPlace(map: TownMap, lane: Lane, station: number): boolean {
  if (station < CLEAR_BEHIND || station > trackOf(lane).length || isHairpin(lane)) return false;
  if (!map.isOpenRoad({ lane, from: station - CLEAR_BEHIND, to: station })) return false;
  const legs = legsStraightOn(lane, station, CLEAR_AHEAD);
  const room = lengthOfLegs(legs);
  const isClear = legs.every((leg) => map.isOpenRoad(leg) && isRoomy(leg.lane, leg.to));
  return isClear && room > CLEAR_AHEAD - 1 && isRoomy(lane, station - CLEAR_BEHIND);
}

/** A place drawn evenly from the length of all lanes, if a journey can start there. */
export function drawPlace(map: TownMap, random: Random): LanePosition | undefined {
  const { lanes } = map.network;
  let left = random.next() * lanes.reduce((sum, lane) => sum + trackOf(lane).length, 0);
  for (const lane of lanes) {
    const track = trackOf(lane);
    if (left <= track.length) return isStoppingPlace(map, lane, left) ? { lane, s: track.sAt(left) } : undefined;
    left -= track.length;
  }
  return undefined;
}

/** The fastest route to a random destination at least `length` m of driving away, with no hairpin on it. */
export function randomRoute(
  map: TownMap,
  from: LanePosition,
  length: number,
  options: RouteOptions,
  random: Random,
): RoutePath | undefined {
  const destinations = destinationsFrom(map, from, length, options, random);
  for (let tries = 0; tries < DESTINATION_TRIES && destinations.length > 0; tries++) {
    const [to] = destinations.splice(Math.floor(random.next() * destinations.length), 1);
    const path = fastestRoute(map, from, to!, options);
    if (path && path.goal >= length && !path.lanes.some(isHairpin)) return path;
  }
  return undefined;
}

/** One on each lane that has room for it at the right distance. */
function destinationsFrom(
  map: TownMap,
  from: LanePosition,
  length: number,
  options: RouteOptions,
  random: Random,
): LanePosition[] {
  const destinations: LanePosition[] = [];
  const seen = new Set<Lane>();
  for (const { lane, station, distance } of new RouteSearch(map, from, options).visits()) {
    if (isHairpin(lane) || distance > 2 * SPREAD * length) break;
    if (seen.has(lane)) continue;
    seen.add(lane);
    const track = trackOf(lane);
    const first = station + Math.max(CLEAR_BEHIND, length - distance);
    const last = Math.min(track.length, station + SPREAD * length - distance);
    const at =
      first <= last ? [random.uniform(first, last), first].find((s) => isStoppingPlace(map, lane, s)) : undefined;
    if (at !== undefined && !endsEarly(lane, at)) destinations.push({ lane, s: track.sAt(at) });
  }
  return destinations;
}

/** Whether a lane soon ends beside one that goes on, as an acceleration lane does. */
function endsEarly(lane: Lane, station: number): boolean {
  const roomIn = (each: Lane): number => lengthOfLegs(legsStraightOn(each, station, LANE_END_SIGHT));
  return [lane.left, lane.right].some((other) => other && roomIn(other) > roomIn(lane) + CLEAR_AHEAD);
}

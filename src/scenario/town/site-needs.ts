import { Frame } from "../../geometry/frame.js";
import type { Pose3 } from "../../geometry/pose.js";
import { canHalt, emptyLanePoint, type Lane, PAVED_TYPES } from "../../opendrive/network.js";
import { crossSectionAt, innerSideOf } from "../../road/town/cross-section.js";
import { isRoomy, type Leg } from "../../road/town/legs.js";
import type { TownMap } from "../../road/town/town-map.js";
import { inJunction, trackOf } from "../../road/town/track.js";
import type { SiteSettings } from "./schema.js";

/** Something that a site asks of the way straight on from a start. */
export interface Need {
  /** Reads on from "the map has no" if it is the first, and else from "with". */
  readonly text: string;
  holds(legs: readonly Leg[]): boolean;
}

/** m between the starts that are tried, and between the places at which the road is looked at. */
export const START_SPACING = 2;
const STRIDE = 5;
/** 1/m: the sharpest bend of a stretch that counts as nearly straight. */
const MAX_CURVATURE = 0.01;
/** m between the points across a junction that are looked at, and of a crack between its lanes that still is road. */
const PROBE = 0.25;
const SEAM = 0.1;

const point = emptyLanePoint();

/** The most basic first. */
export function needsOf(map: TownMap, site: SiteSettings, length: number): Need[] {
  const { from, to, junction, lanes, width, shoulder, detour } = site;
  const onStretch = (test: (lane: Lane, s: number) => boolean) => (legs: readonly Leg[]) =>
    holdsBetween(legs, from, to, (lane, s) => inJunction(lane) || test(lane, s));
  const isStraight = (lane: Lane, s: number): boolean => Math.abs(lane.centreAt(s, point).curvature) <= MAX_CURVATURE;
  const across = (lane: Lane, s: number) => crossSectionAt(map, { ...lane.centreAt(s, point), lane, s, shift: 0 });
  const needs: (Need | false)[] = [
    {
      text: `way of ${length} m straight on in a kerbside lane`,
      holds: (legs) => holdsBetween(legs, 0, length, (lane, s) => inJunction(lane) || isKerbside(lane, s)),
    },
    {
      text: `${to - from} m that are nearly straight and have ${junction ? "a junction amid them" : "no junction or signal"}`,
      holds: (legs) =>
        (junction ? hasJunctionAt(legs, junction) : isOpen(map, legs, from, to)) &&
        holdsBetween(legs, from, to, isStraight),
    },
    lanes > 1 && {
      text: `${lanes} lanes that run the same way`,
      holds: (legs) => holdsBetween(legs, 0, to, (lane, s) => inJunction(lane) || lanesAbreast(lane, s) >= lanes),
    },
    detour !== undefined && {
      text: "an oncoming lane",
      holds: onStretch((lane, s) => !Number.isNaN(across(lane, s).oppositeLane)),
    },
    width !== undefined && {
      text: `a width of ${width.max ? `${width.min} to ${width.max} m` : `${width.min} m or more`}`,
      holds: (legs) =>
        holdsBetween(legs, from, to, (lane, s) => {
          if (inJunction(lane)) return isPaved(map, lane.centreAt(s, point), width.min);
          const { leftEdge, rightEdge } = across(lane, s);
          return leftEdge - rightEdge >= width.min && leftEdge - rightEdge <= (width.max ?? Infinity);
        }),
    },
    shoulder > 0 && {
      text: `a shoulder of ${shoulder} m`,
      holds: onStretch((lane, s) => shoulderWidth(lane, s) >= shoulder),
    },
  ];
  return needs.filter((need) => need !== false);
}

/** The parts of the legs between two distances from their start. */
function between(legs: readonly Leg[], from: number, to: number): Leg[] {
  let start = 0;
  return legs.flatMap((leg) => {
    const shift = leg.from - start;
    start += leg.to - leg.from;
    const part = { lane: leg.lane, from: Math.max(leg.from, from + shift), to: Math.min(leg.to, to + shift) };
    return part.from <= part.to ? [part] : [];
  });
}

function holdsBetween(
  legs: readonly Leg[],
  from: number,
  to: number,
  test: (lane: Lane, s: number) => boolean,
): boolean {
  return between(legs, from, to).every((leg) => {
    for (let station = leg.from; station <= leg.to; station += STRIDE) {
      if (!test(leg.lane, trackOf(leg.lane).sAt(station))) return false;
    }
    return true;
  });
}

function isOpen(map: TownMap, legs: readonly Leg[], from: number, to: number): boolean {
  const halts = (leg: Leg): boolean =>
    map.controlsOn(leg.lane).some(({ signal, station }) => canHalt(signal) && station >= leg.from && station <= leg.to);
  return !inJunction(legs[0]!.lane) && between(legs, from, to).every((leg) => map.isOpenRoad(leg) && !halts(leg));
}

/** Whether the first junction has its middle at that distance. */
function hasJunctionAt(legs: readonly Leg[], distance: number): boolean {
  let [before, inside] = [0, 0];
  for (const { lane, from, to } of legs) {
    if (inJunction(lane)) inside += to - from;
    else if (inside > 0) break;
    else before += to - from;
  }
  return inside > 0 && Math.abs(before + inside / 2 - distance) <= START_SPACING / 2;
}

const isRoomyAt = (lane: Lane | undefined, s: number): lane is Lane =>
  lane !== undefined && isRoomy(lane, trackOf(lane).stationOf(s));

function isKerbside(lane: Lane, s: number): boolean {
  return isRoomyAt(lane, s) && !isRoomyAt(innerSideOf(lane) === "left" ? lane.right : lane.left, s);
}

function lanesAbreast(lane: Lane | undefined, s: number): number {
  return isRoomyAt(lane, s) ? 1 + lanesAbreast(lane[innerSideOf(lane)], s) : 0;
}

/** m of paved ground beyond the lane's outer edge. */
function shoulderWidth({ section, id }: Lane, s: number): number {
  const next = section.lanes.find((lane) => lane.id === id + Math.sign(id));
  return next && PAVED_TYPES.includes(next.type) ? next.widthAt(s) + shoulderWidth(next, s) : 0;
}

/** Whether the road is that wide at a pose, with no island in it. In a junction the lanes do not tell. */
function isPaved({ surface }: TownMap, pose: Pose3, width: number): boolean {
  const frame = new Frame(pose);
  const isRoad = (left: number): boolean => {
    const { x, y } = frame.worldPoint({ x: 0, y: left });
    return surface.distanceOutside(x, y, pose.z) < SEAM;
  };
  let [left, right] = [0, 0];
  while (left + right < width && isRoad(left + PROBE)) left += PROBE;
  while (left + right < width && isRoad(-right - PROBE)) right += PROBE;
  return left + right >= width;
}

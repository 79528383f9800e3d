import type { RouteMap, Waypoint } from "../../src/road/route-map.js";
import type { Actor } from "../../src/vehicle/actor.js";

export const LANE_WIDTH = 3.5;

/** A lane's stations, and those between which the line on its right is solid. */
export interface StraightLane {
  from?: number;
  to?: number;
  solid?: readonly [number, number];
}

/** A road along +x that is nothing but the queries of a `RouteMap`. Lane 0 is the leftmost, at y = 0. */
export function straightRoad(lanes: readonly StraightLane[], end = 5000): RouteMap {
  const isSolid = (lane: number, station: number) => {
    const [from, to] = lanes[lane]?.solid ?? [1, 0];
    return station >= from && station <= to;
  };
  const at = (lane: number, station: number): Waypoint | undefined => {
    if (!lanes[lane] || station < (lanes[lane].from ?? 0) || station > (lanes[lane].to ?? end)) return undefined;
    return {
      road: "straight",
      lane,
      s: station,
      station,
      x: station,
      y: -lane * LANE_WIDTH,
      z: 0,
      heading: 0,
      curvature: 0,
      pitch: 0,
      roll: 0,
      width: LANE_WIDTH,
      speedLimit: Infinity,
      mayChangeLeft: !isSolid(lane - 1, station),
      mayChangeRight: !isSolid(lane, station),
    };
  };
  return {
    start: 0,
    end,
    front: ({ lane, station }, distance) => [at(lane, station + distance) ?? []].flat(),
    left: ({ lane, station }) => at(lane - 1, station),
    right: ({ lane, station }) => at(lane + 1, station),
    onRoute: () => true,
    at: (station) => lanes.map((_, lane) => at(lane, station)).find(Boolean),
    locate: ({ x, y }) => at(Math.round(-y / LANE_WIDTH), x)!,
  };
}

/** A car on that road. `lane` may have a fraction. */
export function car(id: string, lane: number, x: number, speed: number, rest: Partial<Actor> = {}): Actor {
  const pose = { x, y: -lane * LANE_WIDTH, z: 0, heading: 0, pitch: 0 };
  return { id, kind: "car", ...pose, speed, length: 4.7, width: 1.9, height: 1.5, ...rest };
}

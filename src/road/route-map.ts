import type { Pose3 } from "../geometry/pose.js";

/** A point on the centre of a lane that is wide enough for a car. */
export interface Waypoint extends Readonly<Pose3> {
  /** OpenDRIVE's ids, and m along that road's reference line. */
  readonly road: string;
  readonly lane: number;
  readonly s: number;
  /** m along the route, the same for lanes side by side. On a loop it keeps rising lap after lap. */
  readonly station: number;
  /** 1/m of the lane centre, positive left. */
  readonly curvature: number;
  /** rad: positive uphill, and positive when the left is higher. */
  readonly pitch: number;
  readonly roll: number;
  readonly width: number;
  /** m/s, Infinity where the map gives none. */
  readonly speedLimit: number;
  /** Whether the road marks let a car leave the lane to that side. */
  readonly mayChangeLeft: boolean;
  readonly mayChangeRight: boolean;
}

/** The map and the route, as the four queries of FELP's paper (section II-B) and two ways to a first waypoint. */
export interface RouteMap {
  /** The stations at which the route begins and ends: −Infinity and Infinity on a loop. */
  readonly start: number;
  readonly end: number;
  /** Where a car can be after `distance` more metres of station without changing lanes: one waypoint per branch. */
  front(waypoint: Waypoint, distance: number): Waypoint[];
  /** The waypoint alongside, in a lane that runs the same way. */
  left(waypoint: Waypoint): Waypoint | undefined;
  right(waypoint: Waypoint): Waypoint | undefined;
  onRoute(waypoint: Waypoint): boolean;
  /** A waypoint of the route at a station, in its leftmost lane. */
  at(station: number): Waypoint | undefined;
  /** The waypoint of the route nearest to a pose. On a loop its station is in the first lap. */
  locate(pose: Pose3): Waypoint;
}

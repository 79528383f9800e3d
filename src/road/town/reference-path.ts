import type { Pose3 } from "../../geometry/pose.js";
import { emptyLanePoint, type Lane, type LanePoint } from "../../opendrive/network.js";
import type { LanePosition } from "../route.js";

/** A point of a reference path. Offsets are in m from the path, positive left. */
export interface ReferencePoint extends LanePoint {
  /** m/s, Infinity where the map gives none. */
  speedLimit: number;
  /** The offsets of the carriageway's edges, oncoming lanes included. Inside a junction the paved area is wider. */
  leftEdge: number;
  rightEdge: number;
  /** The offset of the centre of the nearest oncoming lane. NaN where there is none. */
  oppositeLane: number;
  /** The offset of the centre of the lane to pass in: one that runs the same way, else an oncoming one, else NaN. */
  passingLane: number;
  inJunction: boolean;
  /** Whether the path is on its way from one lane to the next. */
  changingLanes: boolean;
}

export function emptyReferencePoint(): ReferencePoint {
  return {
    ...emptyLanePoint(),
    speedLimit: 0,
    leftEdge: 0,
    rightEdge: 0,
    oppositeLane: 0,
    passingLane: 0,
    inJunction: false,
    changingLanes: false,
  };
}

/** A place relative to a path: m along it, and m to its left. */
export interface PathPosition {
  station: number;
  offset: number;
}

/** A route as one line: lane centres, joined by smooth lane changes. Stations are true arc length from its start. */
export interface ReferencePath {
  readonly length: number;
  /** The station of the destination. The path runs on beyond it where the road does. */
  readonly goal: number;
  /** Beyond either end the path goes straight on. */
  pointAt(station: number, out: ReferencePoint): ReferencePoint;
  /** The foot of (x, y) that is reached by walking from station `near`, so a route may cross itself. */
  project(x: number, y: number, near: number, out: PathPosition): PathPosition;
  placeAt(station: number): LanePosition;
  /** The lanes that it runs through, in order. */
  readonly lanes: readonly Lane[];
}

/** On the centre of the nearest oncoming lane at a station, facing its way. */
export function oppositePose(path: ReferencePath, station: number): Pose3 | undefined {
  const { x, y, z, heading, oppositeLane: aside } = path.pointAt(station, emptyReferencePoint());
  if (Number.isNaN(aside)) return undefined;
  return { x: x - aside * Math.sin(heading), y: y + aside * Math.cos(heading), z, heading: heading + Math.PI };
}

import type { Pose3 } from "../geometry/pose.js";

/** From the driver's seat. */
export type Side = "left" | "right";

/** A point on a lane's centre line. Heading, curvature and pitch are in the direction of travel. */
export interface LanePoint extends Pose3 {
  /** 1/m of the centre line itself, not of the road's reference line; positive left. */
  curvature: number;
  /** rad, positive uphill. */
  pitch: number;
  width: number;
}

export function emptyLanePoint(): LanePoint {
  return { x: 0, y: 0, z: 0, heading: 0, curvature: 0, pitch: 0, width: 0 };
}

/** One lane of one lane section. Every `s` is along the road's reference line, within the section. */
export interface Lane {
  readonly road: Road;
  readonly section: LaneSection;
  readonly id: number;
  readonly type: string;
  /** Whether cars drive on it. */
  readonly drivable: boolean;
  /** 1 where traffic runs towards rising s, −1 where against it. */
  readonly direction: 1 | -1;
  /** The drivable lanes that traffic flows into, and comes from. */
  readonly successors: readonly Lane[];
  readonly predecessors: readonly Lane[];
  /** The adjacent lane, if it is drivable and runs the same way. */
  readonly left: Lane | undefined;
  readonly right: Lane | undefined;
  centreAt(s: number, out: LanePoint): LanePoint;
  widthAt(s: number): number;
  /** Whether the road mark on that side lets a car leave this lane across it. */
  mayChange(side: Side, s: number): boolean;
  /** m/s; Infinity where the file says there is none, undefined where it says nothing. */
  speedLimitAt(s: number): number | undefined;
}

export interface LaneSection {
  readonly start: number;
  readonly end: number;
  /** Without the centre lane. */
  readonly lanes: readonly Lane[];
}

export interface Road {
  readonly id: string;
  readonly name: string;
  readonly length: number;
  /** The junction's id, for a connecting road. */
  readonly junction: string | undefined;
  readonly sections: readonly LaneSection[];
}

export interface RoadNetwork {
  /** In the order of the file. */
  readonly roads: ReadonlyMap<string, Road>;
  /** Every drivable lane, in the order of the file. */
  readonly lanes: readonly Lane[];
  readonly warnings: readonly string[];
}

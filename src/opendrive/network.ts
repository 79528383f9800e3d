import type { Pose3 } from "../geometry/pose.js";

/** From the driver's seat. */
export type Side = "left" | "right";

/** A point on a lane's centre line. Heading, curvature and pitch are in the direction of travel. */
export interface LanePoint extends Pose3 {
  /** 1/m of the centre line itself, not of the road's reference line; positive left. */
  curvature: number;
  /** rad, positive uphill. */
  pitch: number;
  /** rad of cross slope, positive where the driver's left is higher. */
  roll: number;
  /** m along the tilted surface. */
  width: number;
}

export function emptyLanePoint(): LanePoint {
  return { x: 0, y: 0, z: 0, heading: 0, curvature: 0, pitch: 0, roll: 0, width: 0 };
}

/** A painted line, kerb or the like along an edge of a lane, from `start` to `end` of s. */
export interface RoadMark {
  readonly start: number;
  readonly end: number;
  /** As in the file: "solid", "broken", "solid broken", "curb" and so on, but never "none". */
  readonly type: string;
  readonly colour: string;
  /** m, where the file gives it. */
  readonly width: number | undefined;
}

/** The types of lane that cars do not drive on, but could. */
export const PAVED_TYPES: readonly string[] = ["shoulder", "parking", "stop"];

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
  /** The edge nearer to the centre lane, and the one further from it, each as a lane of no width. */
  innerEdgeAt(s: number, out: LanePoint): LanePoint;
  outerEdgeAt(s: number, out: LanePoint): LanePoint;
  /** The marks along the outer edge. */
  readonly marks: readonly RoadMark[];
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
  /** The centre lane, which parts the left lanes from the right. Heading and curvature are towards rising s. */
  centreLineAt(s: number, out: LanePoint): LanePoint;
  readonly centreMarks: readonly RoadMark[];
}

export interface Road {
  readonly id: string;
  readonly name: string;
  readonly length: number;
  /** The junction's id, for a connecting road. */
  readonly junction: string | undefined;
  readonly sections: readonly LaneSection[];
}

/** A "stopLine" says where to stop, not whether. "priority" marks the road that others give way to. */
export type SignalKind = "light" | "stop" | "yield" | "stopLine" | "priority" | "other";
export type Turn = "left" | "straight" | "right";

/** A place on a drivable lane, which may be a connecting lane a few metres into its junction. */
export interface LanePlace {
  readonly lane: Lane;
  readonly s: number;
}

/** A traffic light, a sign, or a stop line or STOP painted on the road. */
export interface Signal {
  readonly id: string;
  readonly name: string;
  readonly kind: SignalKind;
  /** The ways that a light's arrows point; undefined where it holds for every way. */
  readonly turns: readonly Turn[] | undefined;
  /** Where it stands, at the height of the road. */
  readonly position: { readonly x: number; readonly y: number; readonly z: number };
  /** Where it holds, by its own validity and orientation and by those of every reference to it. */
  readonly places: readonly LanePlace[];
}

/** Whether it can order a car to halt. */
export const canHalt = ({ kind }: Signal): boolean => kind === "light" || kind === "stop";

/** In the standard and in CARLA's towns, signals that show the same. From netconvert, all the lights of a junction. */
export interface Controller {
  readonly id: string;
  readonly signals: readonly Signal[];
}

export interface Junction {
  readonly id: string;
  readonly name: string;
  /** Its connecting roads, of which a direct junction has none. */
  readonly roads: readonly Road[];
  /** Those that it lists, in the order of their sequence numbers. netconvert lists none. */
  readonly controllers: readonly Controller[];
  /** Traffic on the connecting road `low` gives way to that on `high`. */
  readonly priorities: readonly { readonly high: Road; readonly low: Road }[];
}

export interface RoadNetwork {
  /** In the order of the file. */
  readonly roads: ReadonlyMap<string, Road>;
  /** Every drivable lane, in the order of the file. */
  readonly lanes: readonly Lane[];
  readonly junctions: ReadonlyMap<string, Junction>;
  readonly signals: readonly Signal[];
  readonly controllers: readonly Controller[];
  /** Of the standard, such as "1.4", if the header gives it. */
  readonly version: string | undefined;
  /** Each with its file and line, and safe to print. */
  readonly warnings: readonly string[];
}

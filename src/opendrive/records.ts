// What the file says, checked and in order but not yet joined up. Every `s` is from the start of the road.
import type { SignalKind, Turn } from "./network.js";
import type { Profile, Stretch } from "./piecewise.js";
import type { Geometry } from "./reference-line.js";

export type End = "start" | "end";
export const ENDS: readonly End[] = ["start", "end"];

export type Warn = (place: string, problem: string) => void;

export interface SpeedRecord extends Stretch {
  /** m/s, as `Lane.speedLimitAt` gives it. */
  readonly limit: number | undefined;
}

export interface MarkRecord extends Stretch {
  readonly type: string;
  readonly colour: string;
  readonly width: number | undefined;
  /** Whether a car may cross towards the lane of higher id, which is leftwards along the reference line; and back. */
  readonly increase: boolean;
  readonly decrease: boolean;
}

export interface LaneRecord {
  readonly place: string;
  readonly id: number;
  readonly type: string;
  /** Runs against the direction that its side of the road has. */
  readonly reversed: boolean;
  /** Stays flat where the road is banked. */
  readonly level: boolean;
  readonly width: Profile;
  /** The t of the outer edge, where the file gives that instead of a width. */
  readonly border: Profile | undefined;
  readonly marks: readonly MarkRecord[];
  readonly speeds: readonly SpeedRecord[];
  /** The ids of the lanes that meet each end. */
  readonly links: Readonly<Record<End, readonly number[]>>;
}

export interface SectionRecord extends Stretch {
  /** Both from the centre outwards. */
  readonly left: readonly LaneRecord[];
  readonly right: readonly LaneRecord[];
  readonly centreMarks: readonly MarkRecord[];
}

export interface RoadLink {
  readonly place: string;
  readonly kind: "road" | "junction" | undefined;
  readonly id: string;
  readonly contact: End | undefined;
}

export interface RoadRecord {
  readonly place: string;
  readonly id: string;
  readonly name: string;
  readonly length: number;
  readonly junction: string | undefined;
  readonly leftHandTraffic: boolean;
  readonly links: Readonly<Record<End, RoadLink | undefined>>;
  readonly geometries: readonly Geometry[];
  readonly elevation: Profile;
  /** rad of roll, positive where the road falls to the right; undefined where it is nowhere banked. */
  readonly superelevation: Profile | undefined;
  readonly laneOffset: Profile;
  readonly speeds: readonly SpeedRecord[];
  readonly sections: readonly SectionRecord[];
  readonly signals: readonly SignalRecord[];
  readonly signalReferences: readonly SignalReference[];
  readonly paintings: readonly PaintingRecord[];
}

/** Where a signal holds on one road. */
export interface SignalReference {
  readonly place: string;
  readonly id: string;
  readonly s: number;
  /** The direction of the traffic that it is meant for; undefined for both. */
  readonly facing: 1 | -1 | undefined;
  /** Ranges of lane ids. With none it holds for every lane. */
  readonly validity: readonly { readonly low: number; readonly high: number }[];
}

export interface SignalRecord extends SignalReference {
  readonly name: string;
  readonly t: number;
  readonly kind: SignalKind;
  readonly turns: readonly Turn[] | undefined;
}

/** A stop line or the word STOP, given as an object. It may lie on other roads than the one that lists it. */
export interface PaintingRecord {
  readonly id: string;
  readonly name: string;
  readonly kind: "stop" | "stopLine";
  readonly s: number;
  readonly t: number;
  /** rad from the reference line: the way that a line runs, or that a driver reading the word faces. */
  readonly heading: number;
  readonly length: number;
}

export interface ControllerRecord {
  readonly place: string;
  readonly id: string;
  readonly signals: readonly string[];
}

export interface JunctionRecord {
  readonly place: string;
  readonly id: string;
  readonly name: string;
  readonly connections: readonly ConnectionRecord[];
  /** In the order of their sequence numbers. */
  readonly controllers: readonly string[];
  readonly priorities: readonly { readonly high: string; readonly low: string }[];
}

/** One way through a junction: onto a connecting road or, in a direct junction, onto the linked road itself. */
export interface ConnectionRecord {
  readonly place: string;
  readonly junction: string;
  readonly incoming: string;
  readonly onto: string;
  /** The end of `onto` that meets `incoming`. */
  readonly contact: End | undefined;
  readonly laneLinks: readonly { readonly from: number; readonly to: number }[];
}

// What the file says, checked and in order but not yet joined up. Every `s` is from the start of the road.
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

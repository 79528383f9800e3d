import type { SpeedRules } from "../../road/lane-graph.js";
import type { Driver } from "../../traffic/car-following.js";

/** s per step of a rollout, and the most steps that one plan looks ahead. */
export const ROLLOUT_STEP = 0.1;
export const MAX_STEPS = 150;

export interface FelpSettings {
  /** m between stations at 20 m/s. Edges shrink towards a standstill and grow above that speed. */
  readonly edgeLength: number;
  /** How many edges deep the lattice is. */
  readonly edges: number;
  /** s_m: the last station is at least this many m ahead. */
  readonly horizon: number;
  /** False keeps the ego in its lane, for tests of its car following alone. */
  readonly changeLanes: boolean;
  /** m/s² of braking that a lane change may ask of the new follower (section IV-A), or of the ego itself. */
  readonly maxInducedBrake: number;
  /** s after which a follower who does not yield is counted on to brake. */
  readonly followerReaction: number;
  /** s of headway to the new leader that a lane change must leave. */
  readonly minHeadway: number;
  /** m/s² during a lane change. Where the speed rules heed bends, the bend's share counts too. */
  readonly maxLateralAcceleration: number;
  /** The ego's own car following. */
  readonly driver: Driver;
}

/** What sets the four planners apart. */
export interface Variant {
  /** Over the whole plan. */
  readonly maxLaneChanges: number;
  /** Where set, one traffic state is kept per waypoint and interval of speed: these are the bounds between, in m/s. */
  readonly speedBins?: readonly number[];
  /** Where set, the ego tries these constant accelerations instead of its policy, and agents hold their speed. */
  readonly accelerations?: readonly number[];
}

export const VARIANTS = {
  /** Algorithm 2. */
  felp: { maxLaneChanges: Number.POSITIVE_INFINITY },
  /** Section III-A. */
  "c-felp": { maxLaneChanges: 1 },
  /** Algorithm 3. */
  "r-felp": { maxLaneChanges: Number.POSITIVE_INFINITY, speedBins: [] },
  /** The spatiotemporal baseline of section IV (McNaughton et al., 2011), with bounds at 30 and 60 mph. */
  stlp: {
    maxLaneChanges: Number.POSITIVE_INFINITY,
    speedBins: [13.4112, 26.8224],
    accelerations: [1, 0, -1, -2, -4, -8],
  },
} as const satisfies Record<string, Variant>;

/** All that a lattice planner is configured with. */
export interface Setup {
  readonly settings: FelpSettings;
  readonly variant: Variant;
  readonly rules: SpeedRules;
}

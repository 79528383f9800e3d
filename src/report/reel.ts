// What a page is given to replay. Both the writer and the browser import this file.
import type { Member, Scenery } from "../record/format.js";
import type { LightColour } from "../road/town/lights.js";

/** Figures that a page has for every step. NaN where there is no sample. */
export const SERIES = ["speed", "acceleration", "jerk", "headway", "planningMs", "heading"] as const;
export type SeriesName = (typeof SERIES)[number];

/** Those that get a chart. */
export const CHARTED = ["speed", "acceleration", "jerk", "headway", "planningMs"] as const;

/** Whole numbers print and pack best, so lengths and speeds are in hundredths, and angles in thousandths. */
export const PER_METRE = 100;
export const PER_RADIAN = 1000;
export const SHOT_COLUMNS = 6;

/** A step that is drawn. */
export interface Shot {
  readonly time: number;
  /** Rows, the ego's first: index in the cast, x, y, z, heading, speed. */
  readonly actors: readonly number[];
  /** x and y less the ego's, in turn. */
  readonly plan: readonly number[];
  readonly decision?: string | undefined;
  readonly fallback?: string | undefined;
}

export interface LightChange {
  readonly time: number;
  readonly lights: readonly (readonly [id: string, colour: LightColour])[];
}

/** A JSON list of things with a time, deflated, in base64. A page unpacks only those that it is showing. */
export interface Pack {
  /** Of the first. */
  readonly time: number;
  readonly data: string;
}

export interface Moment {
  readonly time: number;
  readonly kind: string;
  readonly text: string;
}

/** A stretch of a run, which adds to those before it. A report has one, and the live view a stream of them. */
export interface Reel {
  readonly cast: readonly Member[];
  readonly events: readonly Moment[];
  /** Little-endian float32, in base64. */
  readonly series: Readonly<Record<SeriesName, string>>;
  readonly shots: readonly Pack[];
  readonly lights: readonly Pack[];
  readonly layers: readonly { readonly name: string; readonly packs: readonly Pack[] }[];
}

export interface ReplayData {
  /** s per step. */
  readonly step: number;
  /** s at which the replay opens. */
  readonly opening: number;
  readonly scenery: Scenery;
  /** A page without one is live, and asks its server. */
  readonly reel?: Reel;
}

/** The live server's answer. */
export interface News {
  readonly reels: readonly Reel[];
  /** Once the run has ended: the markup for the elements of these ids. */
  readonly ending?: Readonly<Record<string, string>> | undefined;
}

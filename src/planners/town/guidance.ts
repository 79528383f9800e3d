import type { Pose, Pose3 } from "../../geometry/pose.js";
import type { RoadNetwork } from "../../opendrive/network.js";
import type { LanePosition } from "../../road/route.js";
import type { RoadSurface } from "../../road/surface.js";
import type { PathPosition, ReferencePath } from "../../road/town/reference-path.js";
import type { Actor } from "../../vehicle/actor.js";
import type { Observation } from "../planner.js";

export type StopReason = "red light" | "stop sign" | "give way" | "junction full" | "lane change" | "destination";

export interface Stop {
  /** The station that the front bumper must not pass. It has its margin already: stop within 2 m of it. */
  readonly station: number;
  readonly reason: StopReason;
}

/** The nearest actor that is in the way of a car that keeps to the path. */
export interface Leader {
  readonly actor: Readonly<Actor>;
  /** m, bumper to bumper along the path. */
  readonly gap: number;
  /** m/s along the path, negative if it comes towards the ego. */
  readonly speed: number;
  /** True for traffic, which is followed and queued behind. False for an obstacle, which may be driven round. */
  readonly queueing: boolean;
}

/** What the rules of the road ask of the ego on one step. Its position is that of the centre of its box. */
export interface Guidance extends Readonly<PathPosition> {
  /** The nearest place at which it must stop for now. */
  readonly stop: Stop | undefined;
  readonly leader: Leader | undefined;
  /** The most it may accelerate, in m/s², for the limits, bends, stop and queueing leader ahead together. */
  readonly acceleration: number;
}

/** The town rules, as a planner sees them. */
export interface TownGuide {
  readonly network: RoadNetwork;
  /** The drivable area. */
  readonly surface: RoadSurface;
  /** A new object after `reroute`, with new stations. */
  readonly path: ReferencePath;
  /** Call once on every step. The result is valid until the next call. */
  update(observation: Observation): Guidance;
  /** m/s at a station: the desired speed, the limit and the bends, lowered in time to brake gently for those ahead. */
  speedAt(station: number): number;
  /** Where an actor of the last observation will be in `time` seconds: along its lane if it has one, else straight on. */
  predict(actor: Readonly<Actor>, time: number, out: Pose): Pose;
  /** Remembers that the road cannot be driven at a station of the path, in either direction. */
  block(station: number): void;
  /**
   * Takes the fastest route from the lane that fits `from` (place and heading) to `to`, by default the same destination,
   * round everything blocked. Returns false, and keeps the old route, if there is none.
   */
  reroute(from: Pose3, to?: LanePosition): boolean;
}

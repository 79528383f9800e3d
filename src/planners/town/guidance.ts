import type { Pose, Pose3 } from "../../geometry/pose.js";
import type { RoadNetwork } from "../../opendrive/network.js";
import type { LanePosition } from "../../road/route.js";
import type { RoadSurface } from "../../road/surface.js";
import type { ReferencePath } from "../../road/town/reference-path.js";
import type { Guidance, Leader, Stop, StopReason } from "../../traffic/town/guidance.js";
import type { Actor } from "../../vehicle/actor.js";
import type { Observation } from "../planner.js";

export type { Guidance, Leader, Stop, StopReason };

/** The town rules, as a planner sees them. */
export interface TownGuide {
  readonly network: RoadNetwork;
  /** The drivable area. */
  readonly surface: RoadSurface;
  /** A new object after `reroute`, with new stations, and after a lane change is put off, with the same up to there. */
  readonly path: ReferencePath;
  /** Call once on every step. The result is valid until the next call. */
  update(observation: Observation): Guidance;
  /** m/s at a station: the desired speed, the limit and the bends, lowered in time to brake gently for those ahead. */
  speedAt(station: number): number;
  /** Where an actor of the last observation will be in `time` seconds: along its lane if it has one, else straight on. */
  predict(actor: Readonly<Actor>, time: number, out: Pose): Pose;
  /** Remembers that the road cannot be driven at a station of the path, in either direction. */
  block(station: number): void;
  unblockAll(): void;
  /** Whether `reroute` would find a way. */
  canReach(from: Pose3): boolean;
  /**
   * Takes the fastest route from the lane that fits `from` (place and heading) to `to`, by default the same destination
   * by the places not yet visited, round everything blocked. Returns false, and keeps the old route, if there is none.
   */
  reroute(from: Pose3, to?: LanePosition): boolean;
}

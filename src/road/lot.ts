import type { Polygon } from "../geometry/polygon.js";
import type { Pose } from "../geometry/pose.js";

/** What is known of a parking lot beforehand. Parked cars are not: they are actors. Poses are of the box's centre. */
export interface Lot {
  /** All the ground that may be driven on, with the lanes in and out. */
  readonly outline: Polygon;
  /** Kerbs and walls inside the outline. */
  readonly islands: readonly Polygon[];
  /** The marked spots. Cars keep to the aisles between them where they can. */
  readonly bays: readonly Polygon[];
  /** Where a car has just come in, with all of its box inside the outline. */
  readonly entry: Pose;
  /** Where a car is about to go out, likewise. */
  readonly exit: Pose;
  /** Where the ego is to park. */
  readonly spot: Pose;
  /** Whether it then drives to the exit. */
  readonly leave: boolean;
}

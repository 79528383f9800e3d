import type { Pose3 } from "../geometry/pose.js";

export const EGO_ID = "ego";

export type ActorKind = "car" | "truck" | "pedestrian" | "static";

/** Anything with a box. x and y are the centre of the box; z is the height of the ground under it. */
export interface Actor extends Pose3 {
  readonly id: string;
  readonly kind: ActorKind;
  /** rad, positive nose up. */
  pitch: number;
  /** m/s along the heading, negative in reverse. */
  speed: number;
  readonly length: number;
  readonly width: number;
  readonly height: number;
}

/** m apart in height from which two boxes are on different levels, as on a bridge and under it. */
const OTHER_LEVEL = 2;

export function onOneLevel(a: Pose3, b: Pose3): boolean {
  return Math.abs(a.z - b.z) < OTHER_LEVEL;
}

import { wrapAngle } from "../../geometry/angle.js";
import { boxesOverlap, halfExtent } from "../../geometry/box.js";
import type { Pose3 } from "../../geometry/pose.js";
import { clamp, norm } from "../../geometry/scalar.js";
import { SAME_LEVEL } from "../../road/town/movement.js";
import type { Polyline } from "../../road/town/polyline.js";
import type { PathPosition } from "../../road/town/reference-path.js";
import type { Actor } from "../../vehicle/actor.js";

/** m kept free on each side of a car, and by which its corners may swing wide of that in a bend. */
const SIDE_MARGIN = 0.15;
const SWING = 1;
/** s ahead for which a car's and a pedestrian's drift towards the path counts as being on it. */
const CAR_FORESIGHT = 1;
const WALKER_FORESIGHT = 3;
/** rad within which a car runs in the path, and alongside it. */
const ALIGNED = 0.3;
const ALONGSIDE = 0.7;
const STEP = 0.5;
const BISECTIONS = 5;

const own = { x: 0, y: 0, z: 0, heading: 0, length: 0, width: 0 };
const drifted = { x: 0, y: 0, heading: 0, length: 0, width: 0 };
const foot: Pose3 = { x: 0, y: 0, z: 0, heading: 0 };
const position: PathPosition = { station: 0, offset: 0 };

export interface Obstruction {
  /** m that the car can go before it touches. */
  gap: number;
  /** m/s of the other along the path. */
  speed: number;
  /** Whether it faces the way of the path. */
  isAligned: boolean;
}

/** Whether `other` is in the way of a car that drives `range` m along a path from `station`, and if so, how. */
export function obstructs(
  other: Readonly<Actor>,
  car: Readonly<Actor>,
  path: Polyline,
  station: number,
  range: number,
  out: Obstruction,
): boolean {
  const reach = (norm(other.length, other.width) + car.length + car.width) / 2;
  const near = path.firstNear(other.x, other.y, reach + SWING, station, station + range);
  if (Number.isNaN(near)) return false;
  const at = path.project(other.x, other.y, near, position);
  path.poseAt(at.station, foot);
  if (Math.abs(other.z - foot.z) > SAME_LEVEL) return false;
  const skew = wrapAngle(other.heading - foot.heading);
  const isAhead = at.station > station;
  const drift = isAhead ? driftOf(other, skew, at.offset) : 0;
  const clearance = Math.abs(at.offset + drift) - halfExtent(other.width, other.length, skew) - car.width / 2;
  if (clearance > SWING) return false;

  drifted.x = other.x - drift * Math.sin(foot.heading);
  drifted.y = other.y + drift * Math.cos(foot.heading);
  drifted.heading = other.heading;
  drifted.length = other.length;
  drifted.width = other.width;
  own.length = car.length;
  own.width = car.width + 2 * SIDE_MARGIN;
  const touch = firstTouch(path, Math.max(station, at.station - reach), at.station + reach);
  // What is beside or behind the car, and already within its margin, is left behind by driving on.
  if (Number.isNaN(touch) || (touch <= station && !isAhead)) return false;
  out.gap = touch - station;
  out.speed = other.speed * Math.cos(skew);
  out.isAligned = Math.abs(skew) < ALIGNED;
  return true;
}

/** m to the left that an actor will soon have moved towards the path, but not across it. */
function driftOf({ kind, speed }: Readonly<Actor>, skew: number, offset: number): number {
  const foresight = kind === "pedestrian" ? WALKER_FORESIGHT : Math.abs(skew) < ALONGSIDE ? CAR_FORESIGHT : 0;
  return clamp(speed * Math.sin(skew) * foresight, Math.min(0, -offset), Math.max(0, -offset));
}

function firstTouch(path: Polyline, from: number, to: number): number {
  let station = from;
  while (station <= to && !touchesAt(path, station)) station += STEP;
  if (station > to) return Number.NaN;
  if (station === from) return from;
  for (let i = 0, step = STEP / 2; i < BISECTIONS; i++, step /= 2) if (touchesAt(path, station - step)) station -= step;
  return station;
}

const touchesAt = (path: Polyline, station: number): boolean => boxesOverlap(path.poseAt(station, own), drifted);

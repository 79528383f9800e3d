import { wrapAngle } from "../../../geometry/angle.js";
import { followClothoid } from "../../../geometry/clothoid.js";
import type { Pose } from "../../../geometry/pose.js";
import type { Vehicle } from "../../../vehicle/vehicle.js";
import { rearAxleOf } from "../generator/motion.js";
import { modelOf } from "../generator/vehicle-model.js";
import type { Waypoint } from "../lattice/path.js";

export interface Turn {
  readonly kind: "U-turn" | "three-point turn" | "many-point turn";
  readonly path: readonly Waypoint[];
}

export interface TurnSite {
  /** Of the centre of the car's box. */
  readonly start: Pose;
  /** A pose on the centre of the nearest lane that runs the other way. */
  readonly lane: Pose;
  /** Whether the car may be at a pose of its rear axle. */
  isFree(pose: Pose): boolean;
}

/** The share of the car's greatest curvature that a turn uses. The rest is the controller's. */
const LOCK = 0.9;
/** m between two points, and over which the wheels straighten at the end. */
const SPACING = 0.2;
const UNWIND = 2.4;
/** m of straight road after the turn. */
const RUN_OUT = 3;
/** m. A shorter leg is not worth stopping for. */
const MIN_LEG = 0.6;
/** rad of the turn that a leg forth and a leg back leave, at the least, for those after them. */
const LEFT_OVER = { forth: 1, back: 0.4 };
/** How often the car goes forth and back. */
const MAX_SHUNTS = 8;

/** Section 5.6: a U-turn where the road is wide enough, else as few shunts as it takes. Undefined if there is no room. */
export function planTurn(site: TurnSite, vehicle: Vehicle): Turn | undefined {
  const start = rearAxleOf(site.start, vehicle);
  const across = leftOf(site.lane, start);
  const side = across > 0 ? 1 : -1;
  const lock = side * LOCK * modelOf(vehicle).maxCurvature;
  // Headings are not wrapped along a turn, so that it is clear which way round it goes.
  const heading = start.heading + side * Math.PI + wrapAngle(site.lane.heading - start.heading - Math.PI);
  const isFree = (path: readonly Waypoint[]): boolean => path.every((point) => site.isFree(point));
  const missOf = (path: readonly Waypoint[]): number => Math.abs(leftOf(site.lane, path.at(-1)!));
  const untilBlocked = (path: readonly Waypoint[]): Waypoint[] => {
    const blocked = path.findIndex((point) => !site.isFree(point));
    return path.slice(0, blocked < 0 ? undefined : blocked);
  };

  for (const curvature of [side * Math.min(Math.abs(lock), 2 / Math.abs(across)), lock]) {
    const path = lastLeg(start, curvature, heading);
    if (isFree(path)) return { kind: "U-turn", path };
  }
  const path: Waypoint[] = [];
  for (let shunt = 0; shunt < MAX_SHUNTS; shunt++) {
    const forth = untilBlocked(arc(path.at(-1) ?? start, lock, 1, heading - side * LEFT_OVER.forth));
    if (forth.length * SPACING < MIN_LEG) return undefined;
    const back = untilBlocked(arc(forth.at(-1)!, -lock, -1, heading - side * LEFT_OVER.back));
    const way = back
      .map((cusp, i) => ({ back: back.slice(0, i + 1), out: lastLeg(cusp, lock, heading) }))
      .filter((each) => each.back.length * SPACING >= MIN_LEG)
      .sort((a, b) => missOf(a.out) - missOf(b.out))
      .find(({ out }) => isFree(out));
    path.push(...forth, ...(way ? [...way.back, ...way.out] : back));
    if (way) return { kind: shunt === 0 ? "three-point turn" : "many-point turn", path };
    if (back.length * SPACING < MIN_LEG) return undefined;
  }
  return undefined;
}

/** m by which a point is to the left of a pose. */
function leftOf(pose: Pose, { x, y }: Pose): number {
  return (y - pose.y) * Math.cos(pose.heading) - (x - pose.x) * Math.sin(pose.heading);
}

/** From a pose, which is its first point, round to a heading. */
function arc({ x, y, heading }: Pose, curvature: number, direction: 1 | -1, until: number): Waypoint[] {
  const path: Waypoint[] = [{ x, y, heading, curvature, direction }];
  extend(path, Math.max(0, (until - heading) / (direction * curvature)), 0);
  return path;
}

/** Forwards round an arc, and out of it along a clothoid into a straight line. */
function lastLeg(from: Pose, curvature: number, heading: number): Waypoint[] {
  const path = arc(from, curvature, 1, heading - (curvature * UNWIND) / 2);
  extend(path, UNWIND, -curvature / UNWIND);
  extend(path, RUN_OUT, 0);
  return path;
}

function extend(path: Waypoint[], length: number, sharpness: number): void {
  const from = path.at(-1)!;
  const count = Math.ceil(length / SPACING);
  for (let i = 1; i <= count; i++) {
    const distance = (from.direction * length * i) / count;
    const point = { ...from, curvature: from.curvature + sharpness * distance };
    followClothoid(from, from.curvature, sharpness, distance, point);
    path.push(point);
  }
}

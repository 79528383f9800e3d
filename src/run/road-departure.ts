import { signedDistance } from "../geometry/polygon.js";
import type { RoadNetwork, Side } from "../opendrive/network.js";
import type { Lot } from "../road/lot.js";
import { RoadSurface } from "../road/surface.js";
import type { Actor } from "../vehicle/actor.js";
import type { LaneView } from "./lane-view.js";

/** m of slack in the quick test, for a lane that narrows along the car. */
const SLACK = 0.2;
const CORNERS = [
  [1, 1],
  [1, -1],
  [-1, -1],
  [-1, 1],
] as const;

const surfaces = new WeakMap<RoadNetwork, RoadSurface>();

/** m by which the worst corner of the ego's box is outside every lane that cars drive on, and the lot. */
export function distanceOffRoad(network: RoadNetwork, ego: Actor, view: LaneView, lot?: Lot): number {
  if (isWellInside(view, "left") && isWellInside(view, "right")) return 0;
  const surface = surfaces.get(network) ?? new RoadSurface(network);
  surfaces.set(network, surface);
  // On a banked road the car is banked too, and seen from above it is narrower.
  const halfWidth = (ego.width / 2) * (view.position.lane?.foreshorteningAt(view.position.station) ?? 1);
  const cos = Math.cos(ego.heading);
  const sin = Math.sin(ego.heading);
  let worst = 0;
  for (const [front, left] of CORNERS) {
    const along = (front * ego.length) / 2;
    const x = ego.x + along * cos - left * halfWidth * sin;
    const y = ego.y + along * sin + left * halfWidth * cos;
    const offLot = lot ? signedDistance(lot.outline, x, y) : Number.POSITIVE_INFINITY;
    if (offLot > worst) worst = Math.max(worst, Math.min(offLot, surface.distanceOutside(x, y, ego.z)));
  }
  return worst;
}

/** The quick test, which settles nearly every step: the box is clear of its lane's edge, or another lane is there. */
function isWellInside(view: LaneView, side: Side): boolean {
  const { ego, position } = view;
  if (!ego) return false;
  const lane = position.lane!;
  const rear = ego.station - ego.actor.length;
  const front = ego.station + ego.actor.length;
  if (!lane.has(rear) || !lane.has(front)) return false;
  const bend = Math.max(Math.abs(lane.curvatureAt(rear)), Math.abs(lane.curvatureAt(front)));
  const overhang = (Math.max(bend, Math.abs(lane.curvatureAt(ego.station))) * ego.halfLength ** 2) / 2;
  const clearance = view.clearance(side) - overhang - SLACK;
  const beside = lane.neighbour(side, rear);
  const hasLaneBeside = beside !== undefined && beside === lane.neighbour(side, front);
  return clearance + (hasLaneBeside ? beside.widthAt(ego.station) : 0) >= 0;
}

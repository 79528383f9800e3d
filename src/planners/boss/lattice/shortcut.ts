import { type Arc, biarc } from "../../../geometry/arc.js";
import { shortestDubins } from "../../../geometry/dubins.js";
import type { Pose } from "../../../geometry/pose.js";
import { CUSP_COST, steeringCost, travelCost } from "./cost.js";
import type { Ground } from "./fine-search.js";
import { arcWaypoints, distanceBetween, joined, type Waypoint } from "./path.js";
import type { Direction } from "./state.js";

/** The cheapest way found to a knot in one gear. */
interface Arrival {
  readonly cost: number;
  readonly curvature: number;
  readonly direction: Direction | 0;
  readonly from?: Arrival;
  readonly leg?: () => Waypoint[];
}

/** Waypoints between knots, and knots that a shortcut may span. */
const STRIDE = 5;
const SPAN = 40;
/** Steering counts for less than on the lattice: these paths are judged by their length and their cusps. */
const STEERING_SHARE = 0.25;
/** m. Dubins paths have pieces of no length. */
const NO_TRAVEL = 1e-6;

/** Takes the lattice's zigzags and needless cusps out of a path over even ground, by dynamic programming. */
export function shortened({ car, contact }: Ground, path: readonly Waypoint[]): Waypoint[] {
  const knots = [...path.keys()].filter(
    (i) =>
      (i % STRIDE === 0 && path[i + 1]?.direction === path[i]!.direction) ||
      path[i - 1]?.direction !== path[i]!.direction,
  );
  if (knots.at(-1) !== path.length - 1) knots.push(path.length - 1);
  const best: Arrival[][] = [[{ cost: 0, curvature: 0, direction: 0 }]];
  for (let to = 1; to < knots.length; to++) {
    const arrivals = new Map<Direction, Arrival>();
    const offer = (from: number, arcs: readonly Arc[], leg: () => Waypoint[], isFree: () => boolean): void => {
      const direction = arcs[0]!.travel < 0 ? -1 : 1;
      for (const before of best[from]!) {
        const cost = before.cost + costAfter(before, arcs, direction);
        if (cost >= (arrivals.get(direction)?.cost ?? Infinity) - 1) continue;
        if (!isFree()) return;
        arrivals.set(direction, { cost, curvature: arcs.at(-1)!.curvature, direction, from: before, leg });
      }
    };
    const piece = path
      .slice(knots[to - 1]!, knots[to]! + 1)
      .filter((point, _, all) => point.direction === all[0]!.direction);
    offer(
      to - 1,
      arcsOf(piece),
      () => piece,
      () => true,
    );
    for (let from = Math.max(0, to - SPAN); from < to - 1; from++) {
      const start = path[knots[from]!]!;
      for (const arcs of curvesBetween(start, path[knots[to]!]!, car.maxCurvature)) {
        const isFree = (): boolean => !contact.touches(start, car.margin) && contact.allows(start, arcs, car.margin);
        offer(from, arcs, () => arcWaypoints(start, arcs), isFree);
      }
    }
    best.push([...arrivals.values()]);
  }
  const legs: Waypoint[][] = [];
  for (let at = best.at(-1)!.toSorted((a, b) => a.cost - b.cost)[0]!; at.leg; at = at.from!) legs.unshift(at.leg());
  return legs.length > 0 ? joined(...legs) : [...path];
}

function costAfter(before: Arrival, arcs: readonly Arc[], direction: Direction): number {
  const cusp = before.direction === -direction;
  let cost = cusp ? CUSP_COST : 0;
  let steered = before.direction === direction ? before.curvature : arcs[0]!.curvature;
  for (const { curvature, travel } of arcs) {
    cost += travelCost(Math.abs(travel), direction) + STEERING_SHARE * steeringCost(steered, curvature);
    steered = curvature;
  }
  return cost;
}

/** Near enough for pricing. */
function arcsOf(piece: readonly Waypoint[]): Arc[] {
  return piece
    .slice(1)
    .map((to, i) => ({ curvature: to.curvature, travel: to.direction * distanceBetween(piece[i]!, to) }));
}

/** A biarc and Dubins' path, in each gear. */
function curvesBetween(from: Pose, to: Pose, maxCurvature: number): Arc[][] {
  const dubins = (a: Pose, b: Pose): Arc[] =>
    shortestDubins(a, b, 1 / maxCurvature)
      .filter(({ length }) => length > NO_TRAVEL)
      .map(({ curvature, length }) => ({ curvature, travel: length }));
  const backwards = dubins(to, from).map(({ curvature, travel }) => ({ curvature, travel: -travel }));
  const curves = [
    biarc(from, to, 1, maxCurvature),
    biarc(from, to, -1, maxCurvature),
    dubins(from, to),
    backwards.reverse(),
  ];
  return curves.filter((arcs): arcs is Arc[] => arcs !== undefined && arcs.length > 0);
}

import { type Arc, alongArc, biarc } from "../../../geometry/arc.js";
import { shortestDubins } from "../../../geometry/dubins.js";
import type { Pose } from "../../../geometry/pose.js";
import { CUSP_COST, DOUBLING_COST, PER_METRE, steeringCost, travelCost } from "./cost.js";
import type { CostMap } from "./cost-map.js";
import type { Ground } from "./fine-search.js";
import { arcWaypoints, distanceBetween, joined, type Waypoint } from "./path.js";
import { DIRECTIONS, type Direction } from "./state.js";

/** From one knot to a later one: a shortcut, or else a `piece` of the path as it was. */
interface Leg {
  readonly start: Pose;
  readonly arcs: readonly Arc[];
  readonly piece: readonly Waypoint[] | undefined;
}

/** The cheapest way found to a knot in one gear. */
interface Arrival {
  readonly cost: number;
  readonly curvature: number;
  readonly direction: Direction | 0;
  readonly from?: Arrival;
  readonly leg?: Leg;
}

/** Waypoints between knots, and knots that a shortcut may span. */
const STRIDE = 8;
const SPAN = 24;
/** Steering counts for less than on the lattice: these paths are judged by their length and their cusps. */
const STEERING_SHARE = 0.25;
/** m. Dubins paths have pieces of no length. */
const NO_TRAVEL = 1e-6;

/** Takes the lattice's zigzags and needless cusps out of a path, by dynamic programming. */
export function shortened(ground: Ground, path: readonly Waypoint[]): Waypoint[] {
  const knots = knotsOf(path);
  // For each knot, the cheaper arrival first.
  const best: Arrival[][] = [[{ cost: 0, curvature: 0, direction: 0 }]];
  for (let to = 1; to < knots.length; to++) {
    const arrivals = new Map<Direction, Arrival>();
    const first = path[knots[to - 1]!]!;
    const piece = path.slice(knots[to - 1]!, knots[to]! + 1).filter(({ direction }) => direction === first.direction);
    offer(ground, best[to - 1]!, { start: first, arcs: arcsOf(piece), piece }, arrivals);
    for (let from = Math.max(0, to - SPAN); from < to - 1; from++) {
      const start = path[knots[from]!]!;
      const end = path[knots[to]!]!;
      for (const direction of DIRECTIONS) {
        const least = best[from]![0]!.cost + travelCost(distanceBetween(start, end), direction);
        if (least >= costToBeat(arrivals, direction)) continue;
        for (const arcs of curvesBetween(start, end, direction, ground.car.maxCurvature)) {
          offer(ground, best[from]!, { start, arcs, piece: undefined }, arrivals);
        }
      }
    }
    best.push([...arrivals.values()].sort((a, b) => a.cost - b.cost));
  }
  const legs: (readonly Waypoint[])[] = [];
  for (let at = best.at(-1)![0]!; at.leg; at = at.from!) {
    legs.unshift(at.leg.piece ?? arcWaypoints(at.leg.start, at.leg.arcs));
  }
  return legs.length > 0 ? joined(...legs) : [...path];
}

/** The indices of both ends, of the waypoint that leaves each cusp, and of regular ones between. */
function knotsOf(path: readonly Waypoint[]): number[] {
  const goesOn = (i: number): boolean => path[i]?.direction === path[i + 1]?.direction;
  return [...path.keys()].filter((i) => !goesOn(i - 1) || (i % STRIDE === 0 && goesOn(i)) || i === path.length - 1);
}

/** Keeps a leg in `arrivals` if it is free, and cheaper after one of `starts` than what is known in its gear. */
function offer({ car, map, contact }: Ground, starts: Arrival[], leg: Leg, arrivals: Map<Direction, Arrival>): void {
  const { start, arcs, piece } = leg;
  const direction = arcs[0]!.travel < 0 ? -1 : 1;
  for (const from of starts) {
    const known = costToBeat(arrivals, direction);
    let cost = from.cost + costAfter(from, arcs, direction);
    if (cost < known) cost += surchargeAlong(map, start, arcs);
    if (cost >= known) continue;
    if (!piece && (contact.touches(start, car.margin) || !contact.allows(start, arcs, car.margin))) return;
    arrivals.set(direction, { cost, curvature: arcs.at(-1)!.curvature, direction, from, leg });
  }
}

/** An arrival is of no use if it would be as cheap to come in the other gear and change. */
function costToBeat(arrivals: Map<Direction, Arrival>, direction: Direction): number {
  const other = arrivals.get(direction < 0 ? 1 : -1)?.cost ?? Infinity;
  return Math.min(arrivals.get(direction)?.cost ?? Infinity, other + CUSP_COST) - 1;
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

function surchargeAlong({ grid }: CostMap, from: Pose, arcs: readonly Arc[]): number {
  const pose = { x: from.x, y: from.y, heading: from.heading };
  let sum = 0;
  for (const { curvature, travel } of arcs) {
    const steps = Math.ceil(Math.abs(travel));
    for (let i = 0; i < steps; i++) {
      alongArc(pose, curvature, travel / steps, pose);
      const cost = grid.cells[grid.indexAt(pose.x, pose.y)] ?? 0;
      sum += (PER_METRE * Math.abs(travel) * cost) / (steps * DOUBLING_COST);
    }
  }
  return sum;
}

/** Near enough for pricing. */
function arcsOf(piece: readonly Waypoint[]): Arc[] {
  return piece
    .slice(1)
    .map((to, i) => ({ curvature: to.curvature, travel: to.direction * distanceBetween(piece[i]!, to) }));
}

/** A biarc and Dubins' path. */
function curvesBetween(from: Pose, to: Pose, direction: Direction, maxCurvature: number): Arc[][] {
  const dubins: Arc[] = [];
  const segments =
    direction > 0 ? shortestDubins(from, to, 1 / maxCurvature) : shortestDubins(to, from, 1 / maxCurvature).reverse();
  for (const { curvature, length } of segments)
    if (length > NO_TRAVEL) dubins.push({ curvature, travel: direction * length });
  return [biarc(from, to, direction, maxCurvature) ?? [], dubins].filter((arcs) => arcs.length > 0);
}

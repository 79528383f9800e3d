import { wrapAngle } from "../../../geometry/angle.js";
import { alongArc, biarc } from "../../../geometry/arc.js";
import type { Pose } from "../../../geometry/pose.js";
import { CUSP_COST, steeringCost, travelCost } from "./cost.js";
import { branchTo, type FineNode, FineSearch, type Ground } from "./fine-search.js";
import type { Lattice } from "./lattice.js";
import { arcWaypoints, distanceBetween, joined, reversed, type Waypoint } from "./path.js";
import { CELL, DIRECTIONS, type Direction, headingAngle, layerFor, nearestHeading } from "./state.js";

/** A lattice state that a fine search has reached exactly. */
export interface Port {
  readonly cost: number;
  readonly node: FineNode;
}

/** A way from the start to a goal that needs no lattice. */
export interface Meeting {
  readonly cost: number;
  readonly fromStart: FineNode;
  readonly fromGoal: FineNode;
}

/** Turning radii from a node to the states that it tries to join. */
const JOIN_LENGTH = 0.7;
/** Turning radii within which a node aims at the roots of the other tree. */
const SHOT_RANGE = 3;
/** Shares of the car's margin that are tried in turn, for a start or goal that is too close to something. */
const MARGINS = [1, 0.5, 0.25, 0];
/** m and rad within which two poses are one. */
const SAME = 1e-4;

/** One end of a plan: a fine search from the exact start or goals, and its joins to the lattice and to the other end. */
export class End {
  readonly ports = new Map<number, Port>();
  /** Those that the lattice search has been given. */
  readonly offered = new Map<number, Port>();
  readonly tree: FineSearch;
  /** The car can go nowhere else from this end. */
  exhausted = false;
  meeting: Meeting | undefined;
  readonly #probe: Pose = { x: 0, y: 0, heading: 0 };

  constructor(
    private readonly ground: Ground,
    private readonly lattice: Lattice,
    roots: readonly FineNode[],
    time: 1 | -1,
    estimate: (pose: Pose) => number,
  ) {
    const fitting = (margin: number): FineNode[] =>
      roots.filter((root) => ground.contact.fits(root, margin) && ground.contact.fits(root.parent ?? root, margin));
    const margin = MARGINS.map((share) => share * ground.car.margin).find((margin) => fitting(margin).length > 0) ?? 0;
    this.tree = new FineSearch(ground, fitting(margin), time, margin, estimate);
  }

  grow(expansions: number, other: End | undefined): void {
    for (let i = 0; i < expansions && !this.exhausted; i++) {
      const node = this.tree.step();
      this.exhausted = !node;
      if (!node) return;
      for (const direction of DIRECTIONS) {
        // A join after a change of gear is left to the node's children.
        if (!node.parent || direction * node.travel > 0) this.#joinLattice(node, direction);
        if (other) this.#joinTree(node, direction, other.tree);
      }
    }
  }

  #joinLattice(node: FineNode, direction: Direction): void {
    const { lattice, ground } = this;
    const travel = (direction * JOIN_LENGTH) / ground.car.maxCurvature;
    // A state lies within a cell's width of where the join aims.
    const least = travelCost(Math.max(0, Math.abs(travel) - CELL), direction === this.tree.time ? 1 : -1);
    const nearest = nearestHeading(node.heading);
    for (let heading = nearest - 1; heading <= nearest + 1; heading++) {
      const point = alongArc(node, wrapAngle(headingAngle(heading) - node.heading) / travel, travel, this.#probe);
      const outwards = lattice.stateNear(point, layerFor(heading, direction));
      // From a goal, the car will come the opposite way.
      const state = this.tree.time > 0 ? outwards : outwards ^ 1;
      const known = this.ports.get(state)?.cost ?? Infinity;
      if (outwards < 0 || node.cost + least >= known) continue;
      const end = this.#aim(node, lattice.poseOf(state), direction);
      const cost = end ? Math.ceil(end.cost + steeringCost(end.curvature, 0)) : Infinity;
      if (!end || cost >= known || !lattice.canLeave(outwards)) continue;
      if (this.#isFree(end, this.tree.margin)) this.ports.set(state, { cost, node: end });
    }
  }

  #joinTree(node: FineNode, direction: Direction, other: FineSearch): void {
    const { maxCurvature } = this.ground.car;
    for (const root of other.roots) {
      if (distanceBetween(node, root) < SHOT_RANGE / maxCurvature) this.#meet(node, direction, root, other.margin);
    }
    for (let side = -1; side <= 1; side++) {
      const probe = alongArc(node, (side * maxCurvature) / 2, (direction * JOIN_LENGTH) / maxCurvature, this.#probe);
      const target = other.nodeAt(probe, -direction) ?? other.nodeAt(probe, direction);
      if (target) this.#meet(node, direction, target, other.margin);
    }
  }

  #meet(node: FineNode, direction: Direction, target: FineNode, margin: number): void {
    const known = this.meeting?.cost ?? Infinity;
    const distance = distanceBetween(node, target);
    if (node.cost + travelCost(distance, direction === this.tree.time ? 1 : -1) + target.cost >= known) return;
    const same = distance < SAME && Math.abs(wrapAngle(node.heading - target.heading)) < SAME;
    const end = same ? node : this.#aim(node, target, direction);
    if (!end) return;
    const change = end.travel * target.travel > 0 ? CUSP_COST : steeringCost(end.curvature, target.curvature);
    const cost = Math.ceil(end.cost + change + target.cost);
    if (cost >= known || !(same || this.#isFree(end, Math.min(margin, this.tree.margin)))) return;
    const [fromStart, fromGoal] = this.tree.time > 0 ? [end, target] : [target, end];
    this.meeting = { cost, fromStart, fromGoal };
  }

  #aim(node: FineNode, to: Pose, direction: Direction): FineNode | undefined {
    const arcs = biarc(node, to, direction, this.ground.car.maxCurvature);
    return arcs && this.tree.extended(node, arcs);
  }

  /** Of the last two arcs. */
  #isFree(end: FineNode, margin: number): boolean {
    return this.ground.contact.allows(end.parent!.parent!, [end.parent!, end], margin);
  }
}

/** The whole way, by the branch from the start, a path on the lattice, and the branch from a goal. */
export function throughEnds(fromStart: FineNode | undefined, between: Waypoint[], fromGoal: FineNode): Waypoint[] {
  const [first, last] = [fromStart, fromGoal].map((node) => {
    const branch = node && branchTo(node);
    return branch ? arcWaypoints(branch.root, branch.arcs) : [];
  });
  const path = joined(first!, between, reversed(last!));
  const { x, y, heading } = fromGoal;
  return path.length > 0 ? path : [{ x, y, heading, curvature: 0, direction: 1 }];
}

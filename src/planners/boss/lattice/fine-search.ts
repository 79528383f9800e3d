import FlatQueue from "flatqueue";
import { type Arc, alongArc } from "../../../geometry/arc.js";
import type { Pose } from "../../../geometry/pose.js";
import type { Car } from "./car.js";
import type { Contact } from "./contact.js";
import { CUSP_COST, DOUBLING_COST, NEVER, PER_METRE, steeringCost, travelCost } from "./cost.js";
import type { CostMap } from "./cost-map.js";

/** A pose, and the arc that led to it. Only the sign of a root's travel counts: 0 if the car may set off either way. */
export interface FineNode extends Pose, Arc {
  readonly cost: number;
  readonly parent?: FineNode | undefined;
}

export interface Ground {
  readonly car: Car;
  readonly map: CostMap;
  readonly contact: Contact;
}

/** m of the longest arc. */
const STEP = 0.75;
/** Shares of the tightest curvature. */
const STEERING = [0, 1, -1, 0.5, -0.5];
/** m short of touching where an arc is cut off, and m of the shortest arc. */
const BACK_OFF = 0.002;
const SHORTEST = 0.01;
/** m of the coarsest cell. Each further level halves it. */
const COARSEST = 0.5;
const LEVELS = 6;
/** m that a radian of heading counts as. */
const LEVER = 4;
/** Each level gets this many times fewer expansions than the one before, while that has any to make. */
const LEVEL_SHARE = 1.5;
/** A cell is expanded again for a node that is this much cheaper. */
const REOPENING_GAIN = PER_METRE;

// The numbers of a node that is waiting.
const [X, Y, HEADING, CURVATURE, TRAVEL, COST, PARENT, FIELDS] = [0, 1, 2, 3, 4, 5, 6, 7];

/**
 * A tree of exact arcs, for places that are tighter than the lattice. An arc runs until the car would touch something.
 * A node whose cell has been expanded waits at the next finer level, so resolution rises only as far as it has to.
 */
export class FineSearch {
  expansions = 0;
  readonly #queues = Array.from({ length: LEVELS }, () => new FlatQueue<number>());
  readonly #closed = Array.from({ length: LEVELS }, () => new Map<number, FineNode>());
  readonly #spent = new Float64Array(LEVELS);
  readonly #expanded: FineNode[] = [];
  readonly #fresh: FineNode[];
  #waiting = new Float64Array(1024 * FIELDS);
  #used = 0;
  readonly #pose: Pose = { x: 0, y: 0, heading: 0 };

  /** `time` is −1 for a tree that grows from the goals, whose arcs the car will drive the other way. */
  constructor(
    private readonly ground: Ground,
    readonly roots: readonly FineNode[],
    readonly time: 1 | -1,
    readonly margin: number,
    private readonly estimate: (pose: Pose) => number,
  ) {
    this.#fresh = roots.toReversed();
  }

  /** Expands one node and returns it, or nothing once every level has run dry. */
  step(): FineNode | undefined {
    const root = this.#fresh.pop();
    if (root) {
      this.#closed[0]!.set(cellOf(root, root.travel, 0), root);
      return this.#expand(root, 0);
    }
    for (let level = this.#nextLevel(); level >= 0; level = this.#nextLevel()) {
      const priority = this.#queues[level]!.peekValue()!;
      const at = this.#queues[level]!.pop()!;
      const waiting = this.#waiting;
      const pose = this.#pose;
      pose.x = waiting[at + X]!;
      pose.y = waiting[at + Y]!;
      pose.heading = waiting[at + HEADING]!;
      const cell = cellOf(pose, waiting[at + TRAVEL]!, level);
      const cost = waiting[at + COST]!;
      if (cost > (this.#closed[level]!.get(cell)?.cost ?? Infinity) - REOPENING_GAIN) {
        this.#queues[level + 1]?.push(at, priority);
        continue;
      }
      const node = {
        x: pose.x,
        y: pose.y,
        heading: pose.heading,
        curvature: waiting[at + CURVATURE]!,
        travel: waiting[at + TRAVEL]!,
        cost,
        parent: this.#expanded[waiting[at + PARENT]!],
      };
      this.#closed[level]!.set(cell, node);
      return this.#expand(node, level);
    }
    return undefined;
  }

  /** An expanded node in the coarsest cell of a pose, that got there going the way of `travel`. */
  nodeAt(pose: Pose, travel: number): FineNode | undefined {
    return this.#closed[0]!.get(cellOf(pose, travel, 0));
  }

  /** The node that some arcs lead to, without a collision test. It does not join the tree. */
  extended(from: FineNode, arcs: readonly Arc[]): FineNode {
    let parent = from;
    for (const { curvature, travel } of arcs) {
      const end = alongArc(parent, curvature, travel, this.#pose);
      const cost = parent.cost + this.#arcCost(parent, curvature, travel, end);
      parent = { x: end.x, y: end.y, heading: end.heading, curvature, travel, cost, parent };
    }
    return parent;
  }

  #nextLevel(): number {
    let best = -1;
    for (let level = 0; level < LEVELS; level++) {
      if (this.#queues[level]!.length > 0 && (best < 0 || this.#spent[level]! < this.#spent[best]!)) best = level;
    }
    return best;
  }

  #expand(node: FineNode, level: number): FineNode {
    const { car, contact } = this.ground;
    this.expansions++;
    this.#spent[level]! += LEVEL_SHARE ** level;
    this.#expanded.push(node);
    contact.place(node, STEP + BACK_OFF, this.margin);
    for (const share of STEERING) {
      const curvature = share * car.maxCurvature;
      contact.sweep(curvature);
      for (let direction = 1; direction >= -1; direction -= 2) {
        if (curvature === node.curvature && direction * node.travel < 0 && level === 0 && node.parent) continue;
        const room = Math.min(STEP, (direction > 0 ? contact.ahead : contact.behind) - BACK_OFF);
        if (room >= SHORTEST) this.#offer(node, curvature, direction * room);
        if (room >= 2 * SHORTEST && (level > 0 || room < STEP)) this.#offer(node, curvature, (direction * room) / 2);
      }
    }
    return node;
  }

  #offer(parent: FineNode, curvature: number, travel: number): void {
    const pose = alongArc(parent, curvature, travel, this.#pose);
    const cost = parent.cost + this.#arcCost(parent, curvature, travel, pose);
    const estimate = this.estimate(pose);
    if (estimate >= NEVER) return;
    if (this.#used === this.#waiting.length) {
      const larger = new Float64Array(2 * this.#used);
      larger.set(this.#waiting);
      this.#waiting = larger;
    }
    const waiting = this.#waiting;
    const at = this.#used;
    waiting[at + X] = pose.x;
    waiting[at + Y] = pose.y;
    waiting[at + HEADING] = pose.heading;
    waiting[at + CURVATURE] = curvature;
    waiting[at + TRAVEL] = travel;
    waiting[at + COST] = cost;
    waiting[at + PARENT] = this.#expanded.length - 1;
    this.#used += FIELDS;
    this.#queues[0]!.push(at, cost + estimate);
  }

  /** Priced like an action of the lattice, by the ground midway between its ends. */
  #arcCost(parent: FineNode, curvature: number, travel: number, end: Pose): number {
    const { grid } = this.ground.map;
    const middle = grid.indexAt((parent.x + end.x) / 2, (parent.y + end.y) / 2);
    const surcharge = (PER_METRE * (grid.cells[middle] ?? 0)) / DOUBLING_COST;
    const change = parent.travel * travel < 0 ? CUSP_COST : steeringCost(parent.curvature, curvature);
    return change + travelCost(Math.abs(travel), travel * this.time < 0 ? -1 : 1) + surcharge * Math.abs(travel);
  }
}

/** A hash of 30 bits. Two cells that share one only send a node to the next level. */
function cellOf({ x, y, heading }: Pose, travel: number, level: number): number {
  const scale = (1 << level) / COARSEST;
  const place = Math.imul(Math.round(x * scale), 0x9e3779b1) + Math.imul(Math.round(y * scale), 0x85ebca77);
  return (place + Math.imul(2 * Math.round(heading * LEVER * scale) + (travel < 0 ? 1 : 0), 0xc2b2ae3d)) >> 2;
}

export function rootAt({ x, y, heading }: Pose, curvature: number, direction: number): FineNode {
  return { x, y, heading, curvature, travel: direction, cost: 0, parent: undefined };
}

/** A root that the car can only pass by way of a straight. */
export function straightFrom(root: FineNode, travel: number): FineNode {
  const { x, y, heading } = alongArc(root, 0, travel, { x: 0, y: 0, heading: 0 });
  return { x, y, heading, curvature: 0, travel, cost: 0, parent: root };
}

/** The arcs from a node's root to the node. */
export function branchTo(node: FineNode): { root: FineNode; arcs: Arc[] } {
  const arcs: Arc[] = [];
  let root = node;
  for (; root.parent; root = root.parent) arcs.push(root);
  return { root, arcs: arcs.reverse() };
}

import { wrapAngle } from "../../geometry/angle.js";
import { clamp } from "../../geometry/scalar.js";
import { Configuration } from "./configuration.js";
import type { Corridor } from "./corridor.js";
import { EdgeCost } from "./cost.js";
import type { Grids } from "./grids.js";
import { Heuristic } from "./heuristic.js";
import { slowedTowards, type VehicleModel } from "./model.js";
import { OneShot } from "./one-shot.js";
import { Open } from "./open.js";
import type { Arc } from "./path.js";
import { PURSUIT_STEP, pursue } from "./pure-pursuit.js";
import { CREEP_SPEED, EDGE_LENGTH, type UrbanSettings } from "./settings.js";
import { ONE_SHOT, PURE_PURSUIT, REGULAR, ROOT, Tree } from "./tree.js";

/** The curvature rates of a node's children, as shares of the most that is feasible to each side. */
const FORWARD_RATES = Float64Array.of(0, -0.05, 0.05, -0.2, 0.2, -0.5, 0.5, -1, 1);
const REVERSE_RATES = Float64Array.of(0, -0.4, 0.4, -1, 1);
/** The heuristic's weight: greedy until the first solution, and then lowered step by step. */
const WEIGHTS = [2, 1.4, 1.15, 1.05, 1];
/** Termination: m short of the goal, and rad from its heading. */
export const NEAR_GOAL = 1.5 * EDGE_LENGTH;
const GOAL_HEADING = 0.2;
/** A node that promises to save less than this is not worth expanding. */
const NEGLIGIBLE = 0.02;

export interface Query {
  /** With its station, and with a speed of 0 if the car is standing. */
  readonly root: Configuration;
  /** A sample of the corridor. */
  readonly goal: number;
  /** What is left of the last solution. */
  readonly lastPlan: readonly Arc[];
  /** The paper reverses from a standstill only. Shunting also reverses after creeping forward. */
  readonly reversing: "never" | "from a standstill" | "shunting";
  /** How many nodes to expand for a first solution before giving up. */
  readonly patience: number;
}

/** The anytime A* of section III-A, with the two expansions of sections III-B and III-C. */
export class Search {
  readonly tree = new Tree();
  readonly goal = new Configuration();
  /** Of the last search. Solutions count whether or not they were better than the best. */
  expansions = 0;
  solutions = 0;
  bestCost = 0;
  /** `performance.now()` at the first solution. */
  firstSolutionAt = 0;

  readonly #otherGoal = new Configuration();
  readonly #parent = new Configuration();
  readonly #child = new Configuration();
  readonly #edges: EdgeCost;
  readonly #heuristic: Heuristic;
  readonly #open: Open;
  readonly #oneShot: OneShot;
  #best = -1;
  /** Nothing that costs more is pursued. */
  #bound = 0;

  constructor(
    private readonly model: VehicleModel,
    private readonly corridor: Corridor,
    grids: Grids,
    private readonly settings: UrbanSettings,
  ) {
    this.#edges = new EdgeCost(model, corridor, grids);
    this.#heuristic = new Heuristic(model, corridor, grids, this.goal);
    this.#open = new Open(this.tree, this.#heuristic);
    this.#oneShot = new OneShot(model, corridor);
  }

  /** The arcs of the best solution, if there is one. */
  run(query: Query): Arc[] | undefined {
    const started = performance.now();
    if (!this.#begin(query)) return undefined;
    while (this.#best < 0 && this.expansions < query.patience && this.#expandNext(query));
    if (this.#best < 0) return undefined;
    const { expansions, timeBudget } = this.settings;
    const first = this.expansions;
    for (let phase = 1; phase < WEIGHTS.length; phase++) {
      const share = phase / (WEIGHTS.length - 1);
      const goesOn = (): boolean =>
        timeBudget === undefined
          ? this.expansions - first < share * expansions
          : performance.now() - started < share * timeBudget * 1000;
      this.#open.reweigh(WEIGHTS[phase]!);
      while (goesOn() && this.#expandNext(query));
    }
    return this.#arcsTo(this.#best);
  }

  #begin({ root, goal, lastPlan }: Query): boolean {
    this.tree.size = this.expansions = this.solutions = 0;
    this.bestCost = this.#bound = Number.POSITIVE_INFINITY;
    this.#best = -1;
    this.#open.clear(WEIGHTS[0]!);
    const at = this.#child.copy(root);
    at.time = at.cost = 0;
    this.corridor.place(goal, 0, this.goal);
    this.corridor.place(goal, this.corridor.otherLane[goal]!, this.#otherGoal);
    this.#edges.begin(at);
    if (!this.#heuristic.prepare(at)) return false;
    this.#open.push(this.tree.add(-1, REGULAR, 0, at), 0);
    this.#plant(lastPlan);
    return true;
  }

  /** The last solution becomes a branch as far as it is still free, so a manoeuvre once found is never lost. */
  #plant(arcs: readonly Arc[]): void {
    const at = this.#child;
    let node = ROOT;
    let sinceOffered = 0;
    for (const arc of arcs) {
      const speed =
        arc.length < 0 ? -CREEP_SPEED : slowedTowards(Math.max(at.speed, CREEP_SPEED), arc.speed, arc.length);
      if (!this.#edges.drive(at, arc.length, arc.curvature, speed)) return;
      node = this.tree.add(node, arc.kind, arc.length, at);
      sinceOffered += Math.abs(arc.length);
      if (sinceOffered < EDGE_LENGTH / 2 && arc !== arcs.at(-1)) continue;
      sinceOffered = 0;
      this.#offer(node, at);
    }
  }

  /** False once OPEN is empty. */
  #expandNext({ reversing }: Query): boolean {
    const parent = this.#parent;
    const node = this.#open.pop(this.#bound, parent);
    if (node < 0) return false;
    this.expansions++;
    const standing = parent.speed <= 0 || (reversing === "shunting" && parent.speed <= CREEP_SPEED && node !== ROOT);
    if (parent.speed < 0 || (standing && reversing !== "never")) this.#regular(node, REVERSE_RATES, -CREEP_SPEED);
    // A car that is rolling backward cannot change direction on the spot.
    if (node === ROOT && parent.speed < 0) return true;
    const speed = Math.max(parent.speed, CREEP_SPEED);
    parent.speed = speed;
    if (this.settings.oneShot) {
      this.#shoot(node, this.goal);
      if (!Number.isNaN(this.#otherGoal.offset)) this.#shoot(node, this.#otherGoal);
    }
    if (this.settings.purePursuit) this.#pursue(node);
    this.#regular(node, FORWARD_RATES, speed);
    if (speed > CREEP_SPEED) this.#regular(node, FORWARD_RATES, slowedTowards(speed, 0, EDGE_LENGTH));
    return true;
  }

  #regular(node: number, rates: Float64Array, speed: number): void {
    const { model } = this;
    const { curvature } = this.#parent;
    const startSpeed = Math.max(CREEP_SPEED, this.#parent.speed);
    const low = model.feasibleCurvature(curvature, -model.maxCurvature, EDGE_LENGTH, startSpeed, speed);
    const high = model.feasibleCurvature(curvature, model.maxCurvature, EDGE_LENGTH, startSpeed, speed);
    const middle = clamp(curvature, low, high);
    const length = Math.sign(speed) * EDGE_LENGTH;
    for (let i = 0; i < rates.length; i++) {
      const rate = rates[i]!;
      const change = rate * (rate < 0 ? middle - low : high - middle);
      if (change === 0 && rate !== 0) continue;
      const child = this.#child.copy(this.#parent);
      if (!this.#edges.drive(child, length, middle + change, speed)) continue;
      this.#offer(this.tree.add(node, REGULAR, length, child), child);
    }
  }

  #pursue(node: number): void {
    const { corridor, model, tree } = this;
    const at = this.#child.copy(this.#parent);
    let last = node;
    for (let driven = 0; driven < EDGE_LENGTH; driven += PURSUIT_STEP) {
      if (!pursue(model, corridor, this.#edges, at)) return;
      last = tree.add(last, PURE_PURSUIT, PURSUIT_STEP, at);
    }
    this.#offer(last, at);
  }

  #shoot(node: number, goal: Configuration): void {
    const { tree } = this;
    const shot = this.#oneShot;
    const at = this.#child.copy(this.#parent);
    if (at.cost + goal.station - at.station + this.#heuristic.estimate(goal) >= this.#bound) return;
    if (!shot.connect(at, goal)) return;
    const size = tree.size;
    let last = node;
    for (let i = 0; i < shot.arcs; i++) {
      const free = this.#edges.drive(at, shot.arcLength, shot.curvatures[i]!, shot.speeds[i]!);
      if (!free || at.cost + goal.station - at.station >= this.#bound) {
        tree.size = size;
        return;
      }
      last = tree.add(last, ONE_SHOT, shot.arcLength, at);
    }
    this.#solve(last, at, this.#heuristic.estimate(at));
  }

  /** The termination rule. The lateral offset does not count, so a solution may end in the next lane. */
  #offer(node: number, at: Configuration): void {
    const estimate = this.#heuristic.estimate(at);
    const remaining = this.goal.station - at.station;
    if (remaining > NEAR_GOAL) {
      if (at.cost + estimate < this.#bound) this.#open.push(node, estimate);
    } else if (at.speed > 0 && this.#isAligned(at)) this.#solve(node, at, estimate);
    else if (remaining > 0) this.#open.push(node, estimate);
  }

  /** In a bend, the goal's heading is carried back along the reference path. */
  #isAligned(at: Configuration): boolean {
    return (
      Math.min(Math.abs(wrapAngle(at.heading - this.goal.heading)), Math.abs(this.corridor.headingError(at))) <
      GOAL_HEADING
    );
  }

  #solve(node: number, at: Configuration, estimate: number): void {
    if (this.solutions++ === 0) this.firstSolutionAt = performance.now();
    if (at.cost + estimate >= this.bestCost) return;
    const arrived = Math.abs(this.goal.station - at.station) + Math.abs(at.offset) < 0.2;
    const cost = at.cost + estimate + (arrived ? 0 : this.#heuristic.dubinsExcess(at));
    if (cost >= this.bestCost) return;
    this.#best = node;
    this.bestCost = cost;
    // The heuristic may overestimate, so a search with time in hand, like the paper's, rules nothing out by it.
    if (this.settings.timeBudget === undefined) this.#bound = cost - NEGLIGIBLE;
  }

  #arcsTo(end: number): Arc[] {
    const { tree } = this;
    const arcs: Arc[] = [];
    for (let node = end; node !== ROOT; node = tree.parent(node)) {
      const { curvature, speed } = tree.read(node, this.#child);
      arcs.push({ length: tree.length(node), curvature, speed, kind: tree.kind(node) });
    }
    return arcs.reverse();
  }
}

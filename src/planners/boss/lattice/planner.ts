import { wrapAngle } from "../../../geometry/angle.js";
import type { Point } from "../../../geometry/polygon.js";
import type { PathPoint, Pose } from "../../../geometry/pose.js";
import { norm } from "../../../geometry/scalar.js";
import { AnytimeDStar, type Solution } from "./anytime-dstar.js";
import type { Car } from "./car.js";
import { Contact } from "./contact.js";
import { NEVER, PER_METRE } from "./cost.js";
import { type Change, type CostMap, isSolid, type Patch } from "./cost-map.js";
import { type FineNode, type Ground, rootAt, straightFrom } from "./fine-search.js";
import { CombinedHeuristic } from "./heuristic.js";
import { End, throughEnds } from "./joins.js";
import { Lattice } from "./lattice.js";
import { distanceBetween, joined, type Waypoint } from "./path.js";
import { layerFor, nearestHeading } from "./state.js";
import { tablesOf } from "./tables.js";

export interface LatticePath {
  readonly points: readonly Waypoint[];
  readonly cost: number;
  /** The bound of the pass that found it, on the lattice with its joins as they were. None if it needs no lattice. */
  readonly epsilon: number | undefined;
}

/** The bounds of one pass after another. */
const EPSILONS = [3, 2, 1.5, 1.2, 1];
/** The pass that follows a change of the map. */
const REPAIR_STAGE = 1;
/** m from the car and from a goal within which the lattice is dense. */
export const DENSE_REACH = 10;
/** m that the car goes before the dense part is widened. */
const DENSE_STEP = 4;
/** m of straight before a goal that is driven through, in which the wheels unwind. */
const RUN_IN = 2.5;
/** The fine search from the goals leans this strongly towards the car. */
const GUIDANCE = 3;
/** Where there is little room, turning takes this many times as long as on full lock in the open. */
const TURN_WEIGHT = 2;
/** The 2-D search handles about this many cells in the time of one expansion. */
const CELLS_PER_EXPANSION = 20;
/** Sorting this many states in OPEN takes as long as one expansion. */
const REFILED_PER_EXPANSION = 8;

/** The lattice planner of section 6, between exact poses of the rear axle. Its caller shares out the work. */
export class LatticePlanner {
  /** The best since the start or the map last changed. */
  path: LatticePath | undefined;
  /** A search that holds more states is no longer refined, because repairs take time in proportion. */
  mostStates = Infinity;
  readonly lattice: Lattice;
  readonly search: AnytimeDStar;
  readonly #heuristic: CombinedHeuristic;
  readonly #walls: readonly number[];
  #ground: Ground | undefined;
  readonly #goalRoots: readonly FineNode[];
  #goal: End | undefined;
  /** An exact pose with its fine search, or a lattice state. */
  #from: FineNode | number = 0;
  #start: End | undefined;
  #densifiedAt: Point | undefined;
  #stage = 0;
  #settled = false;
  /** The pass that is under way no longer fits the problem. */
  #outdated = true;
  /** The count of expansions at which the 2-D search is repeated. */
  #refreshAt = Infinity;

  /** `arrival` is the direction in which the car must be going at a goal, or 0 for either. */
  constructor(
    readonly car: Car,
    readonly map: CostMap,
    goals: readonly Pose[],
    arrival: 0 | 1,
  ) {
    const { edges, freeSpace } = tablesOf(car);
    this.lattice = new Lattice(edges, map);
    const target = Math.max(0, goals[0] ? map.grid.indexAt(goals[0].x, goals[0].y) : 0);
    this.#heuristic = new CombinedHeuristic(this.lattice, freeSpace, car, target);
    this.search = new AnytimeDStar(this.lattice, this.#heuristic);
    this.#walls = map.walls();
    const roots = goals.map((goal) => rootAt(goal, 0, -arrival));
    // The car's box at the two ends covers all of so short a straight, so it is free if they are.
    this.#goalRoots = arrival === 0 ? roots : roots.map((root) => straightFrom(root, -RUN_IN));
    for (const goal of goals) this.lattice.densify(goal, DENSE_REACH);
  }

  get ground(): Ground {
    this.#ground ??= { car: this.car, map: this.map, contact: new Contact(this.car, this.map.solids, this.#walls) };
    return this.#ground;
  }

  /** Nothing is left to do on the lattice as it is joined now. */
  get settled(): boolean {
    return this.#settled;
  }

  /** The work of the lattice search so far, in expansions. */
  get effort(): number {
    return this.search.expansions + this.search.refiled / REFILED_PER_EXPANSION;
  }

  /** There is no path: an end is blocked or shut in, or not even a disc could get from one to the other. */
  get hopeless(): boolean {
    if (this.path) return false;
    const { start, goal } = this.#ends();
    if (goal.exhausted || start?.exhausted || start?.tree.roots.length === 0) return true;
    return goal.tree.roots.every((root) => this.#overGrid(root) === NEVER);
  }

  /** The car fits at none of the goals. */
  get goalsBlocked(): boolean {
    return this.#ends().goal.tree.roots.length === 0;
  }

  /** `direction` is 0 for a car that may set off either way. */
  startFrom(pose: PathPoint, direction: number): void {
    this.#from = rootAt(pose, pose.curvature, direction);
    // Its fine search leaned towards the old start, and may have met it.
    this.#goal = undefined;
    this.#stage = 0;
    this.#moveTo(pose, Math.max(0, this.lattice.stateNear(pose, layerFor(nearestHeading(pose.heading), 1))));
    this.#refreshAt = 0;
  }

  /** For a car that is on its way to a state of the lattice. */
  startAt(state: number): void {
    if (this.#from === state) return;
    this.#from = state;
    this.#moveTo(this.lattice.poseOf(state), state);
    this.search.setStarts(new Map([[state, { cost: 0 }]]));
  }

  /** Changes the map as `CostMap.replace` does, and has the search repaired. */
  replace(removed: readonly Patch[], added: readonly Patch[]): void {
    const change = this.map.replace(removed, added);
    if (removed.some(isSolid) || added.some(isSolid)) this.#ground = this.#goal = this.#start = undefined;
    else if (!change) return;
    this.#forget(change);
    this.#stage = Math.min(this.#stage, REPAIR_STAGE);
    if (change?.fell) this.#refreshAt = 0;
  }

  /** Expands the fine search at each end, for more and better joins. */
  join(expansions: number): void {
    const { start, goal } = this.#ends();
    const fresh = goal.offered.size === 0;
    start?.grow(expansions, goal);
    goal.grow(expansions, start);
    for (const end of start ? [start, goal] : []) {
      const { meeting } = end;
      if (!meeting || meeting.cost >= (this.path?.cost ?? NEVER)) continue;
      const points = throughEnds(meeting.fromStart, [], meeting.fromGoal);
      this.path = { points, cost: meeting.cost, epsilon: undefined };
    }
    for (const [state, port] of goal.ports) {
      // Until there is a path, a cheaper join to known ground would only have the search go over it again.
      if (this.path || fresh || !this.search.hasReached(state)) goal.offered.set(state, port);
    }
    this.search.setGoals(goal.offered);
    this.#outdated = true;
    this.#settled = false;
  }

  /** Whether both ends have a join to the lattice. */
  get joined(): boolean {
    return (
      (this.#goal?.offered.size ?? 0) > 0 && (typeof this.#from === "number" || (this.#start?.ports.size ?? 0) > 0)
    );
  }

  /** Goes on with Anytime D* until a pass ends or `budget` expansions are made. True if the pass ended. */
  improve(budget: number): boolean {
    if (this.#settled || !this.joined) return true;
    this.#refreshIfDue();
    const last = this.search.size > this.mostStates ? REPAIR_STAGE : EPSILONS.length - 1;
    if (this.#stage > last) {
      this.#stage = last;
      this.#outdated = true;
    }
    const epsilon = EPSILONS[this.#stage]!;
    if (this.#outdated && this.#start) this.search.setStarts(this.#pricedStarts(this.#start));
    if (this.#outdated) this.search.restart(epsilon);
    this.#outdated = this.search.search(budget);
    if (!this.#outdated) return false;
    const solution = this.search.solution();
    if (solution && solution.cost <= (this.path?.cost ?? NEVER)) {
      this.path = { points: this.#waypoints(solution), cost: solution.cost, epsilon };
    }
    this.#settled = !solution || this.#stage === last;
    if (!this.#settled) this.#stage++;
    return true;
  }

  #moveTo(point: Point, state: number): void {
    this.#start = undefined;
    this.#heuristic.moveTo(state);
    const moved = !this.#densifiedAt || distanceBetween(point, this.#densifiedAt) > DENSE_STEP;
    if (moved) this.#densifiedAt = point;
    this.#forget(moved ? this.lattice.densify(point, DENSE_REACH) : undefined);
  }

  #forget(change: Change | undefined): void {
    if (change) this.search.repair(change);
    this.path = undefined;
    this.#outdated = true;
    this.#settled = false;
    // An old 2-D search is kept until the lattice search has spent what a new one would cost.
    const worth = this.map.grid.cells.length / CELLS_PER_EXPANSION;
    this.#refreshAt = Math.min(this.#refreshAt, this.search.expansions + worth);
  }

  #refreshIfDue(): void {
    if (this.search.expansions < this.#refreshAt) return;
    this.#heuristic.refresh();
    this.#refreshAt = Infinity;
    this.#outdated = true;
  }

  #ends(): { start: End | undefined; goal: End } {
    this.#refreshIfDue();
    const { ground, lattice } = this;
    const { heading } = typeof this.#from === "number" ? lattice.poseOf(this.#from) : this.#from;
    this.#goal ??= new End(ground, lattice, this.#goalRoots, -1, (pose) => this.#guidance(pose, heading));
    if (typeof this.#from !== "number") this.#start ??= new End(ground, lattice, [this.#from], 1, () => 0);
    return { start: this.#start, goal: this.#goal };
  }

  /** Draws the fine search towards the car's place and its heading. Ground that a moving actor hides comes last. */
  #guidance(pose: Pose, heading: number): number {
    const turning = (PER_METRE * Math.abs(wrapAngle(pose.heading - heading))) / this.car.maxCurvature;
    return GUIDANCE * norm(Math.min(this.#overGrid(pose), NEVER / 4), TURN_WEIGHT * turning);
  }

  #overGrid({ x, y }: Point): number {
    const cell = this.map.grid.indexAt(x, y);
    return cell < 0 ? NEVER : this.#heuristic.overGrid(cell);
  }

  /** A join is charged no less than the heuristic says. One that undercut it would weaken it for the whole search. */
  #pricedStarts({ ports }: End): Map<number, { cost: number }> {
    const priced = new Map<number, { cost: number }>();
    for (const [state, { cost }] of ports) {
      const estimate = this.#heuristic.to(state);
      if (estimate < NEVER) priced.set(state, { cost: Math.max(cost, estimate) });
    }
    return priced;
  }

  #waypoints({ states, edges }: Solution): Waypoint[] {
    const between = joined(...edges.map((edge, i) => this.lattice.waypoints(states[i]!, edge)));
    return throughEnds(
      this.#start?.ports.get(states[0]!)?.node,
      between,
      this.#goal!.offered.get(states.at(-1)!)!.node,
    );
  }
}

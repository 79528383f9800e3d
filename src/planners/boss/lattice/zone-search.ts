import type { Frame } from "../../../geometry/frame.js";
import { type Bounds, boundsOf, polygonContains } from "../../../geometry/polygon.js";
import type { PathPoint, Pose } from "../../../geometry/pose.js";
import type { Layer, LayerGrid, Observation } from "../../planner.js";
import { type Car, carOutline } from "./car.js";
import { CostMap, isSolid } from "./cost-map.js";
import type { Waypoint } from "./path.js";
import { type LatticePath, LatticePlanner } from "./planner.js";
import { CELL, frameOn } from "./state.js";
import { Surroundings } from "./surroundings.js";
import { FORBIDDEN, type Zone } from "./zone.js";

/** Expansions in one step: of the lattice while the car has no path, of the lattice otherwise, of each fine search. */
const URGENT_BUDGET = 8000;
const BUDGET = 1000;
const JOIN_BUDGET = 120;
/** Expansions of each fine search after which there is taken to be no path. */
const JOIN_LIMIT = 6000;
const MOST_STATES = 120_000;
/** Under a car that is stranded on it, forbidden ground is only dear: for this many m round it, at this cost. */
const AMNESTY = { reach: 1, cost: 128 };
/** Earlier plans that are drawn. */
const HISTORY = 4;

/** A lattice planner for one zone and goal set, fed with observations and run a step's share at a time. */
export class ZoneSearch {
  /** That of the map. The first goal is a state in it, so that a parking spot lies square on the grid. */
  readonly #frame: Frame;
  readonly #planner: LatticePlanner;
  readonly #surroundings: Surroundings;
  readonly #history: LatticePath[] = [];
  #delivered: LatticePath | undefined;
  #joinEffort = 0;
  /** The effort that the lattice search may have reached by the end of this step. */
  #allowance = 0;
  #picture: LayerGrid | undefined;

  /** Poses are of the rear axle, in the world. `arrival` is as for `LatticePlanner`. */
  constructor(car: Car, zone: Zone, goals: readonly Pose[], arrival: 0 | 1, start: Pose, stranded: boolean) {
    const frame = frameOn(goals[0] ?? start);
    const underCar = carOutline(car, start, AMNESTY.reach);
    const bounds = boundsOf(
      [...cornersOf(zone.bounds), ...underCar].map((point) => frame.localPoint(point)),
      4 * CELL,
    );
    const { minX, minY, maxX, maxY } = zone.bounds;
    const map = new CostMap(bounds, (localX, localY) => {
      const { x, y } = frame.worldPoint({ x: localX, y: localY });
      const cost = x < minX || x > maxX || y < minY || y > maxY ? FORBIDDEN : zone.costAt(x, y);
      return stranded && cost >= FORBIDDEN && polygonContains(underCar, x, y) ? AMNESTY.cost : cost;
    });
    const isOnGround = ({ x, y }: Pose): boolean => (map.constrained[map.grid.indexAt(x, y)] ?? FORBIDDEN) < FORBIDDEN;
    this.#frame = frame;
    this.#planner = new LatticePlanner(
      car,
      map,
      goals.map((goal) => frame.localPose(goal)).filter(isOnGround),
      arrival,
    );
    this.#planner.mostStates = MOST_STATES;
    this.#surroundings = new Surroundings(frame, bounds);
  }

  /** Nothing is left to improve, or to try. */
  get settled(): boolean {
    return this.#planner.settled;
  }

  /** Whether the search has given up, until something changes. */
  get failed(): boolean {
    const planner = this.#planner;
    if (planner.path) return false;
    return planner.hopeless || (this.#joinEffort >= JOIN_LIMIT && (planner.settled || !planner.joined));
  }

  /** Why it has failed. */
  get reason(): string {
    return this.#planner.goalsBlocked ? "the car does not fit at the goal" : "there is no path to the goal";
  }

  /** True if an obstacle has come or gone. */
  observe(observation: Observation): boolean {
    let solid = false;
    for (const { removed, added } of this.#surroundings.update(observation)) {
      this.#planner.replace(removed, added);
      this.#picture = undefined;
      solid ||= removed.some(isSolid) || added.some(isSolid);
    }
    if (solid) this.#joinEffort = 0;
    return solid;
  }

  startFrom(pose: PathPoint, direction: number): void {
    this.#planner.startFrom(this.#frame.localPose(pose), direction);
    this.#joinEffort = 0;
  }

  startAt(state: number): void {
    this.#planner.startAt(state);
  }

  /** Whether the car fits at a pose with a share of its margin, as far as is known. */
  fits(pose: Pose, share: number): boolean {
    const { car, map, ground } = this.#planner;
    const local = this.#frame.localPose(pose);
    const cost = map.constrained[map.grid.indexAt(local.x, local.y)] ?? FORBIDDEN;
    return cost < FORBIDDEN && !ground.contact.touches(local, share * car.margin);
  }

  /** One step's work. It returns a path, in the world, when it has a new one. `needy` says that the car has none. */
  think(needy: boolean): Waypoint[] | undefined {
    const planner = this.#planner;
    const wantsJoins = this.#joinEffort === 0 || (!planner.path && (needy || !planner.joined));
    if (wantsJoins && this.#joinEffort < JOIN_LIMIT && (this.#joinEffort === 0 || !planner.hopeless)) {
      planner.join(JOIN_BUDGET);
      this.#joinEffort += JOIN_BUDGET;
    }
    // What a restart spends beyond one step's budget is paid back by doing nothing in the next.
    this.#allowance = needy ? planner.effort + URGENT_BUDGET : Math.min(this.#allowance, planner.effort) + BUDGET;
    while (planner.joined && !planner.settled && planner.effort < this.#allowance) {
      if (planner.improve(this.#allowance - planner.effort)) this.#remember();
    }
    const { path } = planner;
    if (!path || path === this.#delivered) return undefined;
    this.#delivered = path;
    return path.points.map((point) => this.#frame.worldPose(point));
  }

  layers(): Layer[] {
    this.#picture ??= this.#drawMap();
    const lines = this.#history.map(({ points, epsilon }) => ({
      kind: epsilon === undefined ? "direct" : `ε = ${epsilon}`,
      points: flattened(points.map((point) => this.#frame.worldPose(point))),
    }));
    return [
      { name: "cost map", grid: this.#picture },
      { name: "plan improving", lines },
    ];
  }

  /** Keeps the last few plans that end differently. */
  #remember(): void {
    const { path } = this.#planner;
    if (!path) return;
    const last = this.#history.at(-1);
    const sameWay = last && last.points.length >= path.points.length && isTail(path.points, last.points);
    if (sameWay) this.#history.pop();
    if (this.#history.push(path) > HISTORY) this.#history.shift();
  }

  #drawMap(): LayerGrid {
    const { grid } = this.#planner.map;
    const far = { minX: grid.x, minY: grid.y, maxX: grid.x + grid.columns * CELL, maxY: grid.y + grid.rows * CELL };
    const { minX, minY, maxX, maxY } = boundsOf(cornersOf(far).map((point) => this.#frame.worldPoint(point)));
    const columns = Math.round((maxX - minX) / CELL);
    const cells = new Uint8Array(columns * Math.round((maxY - minY) / CELL)).map((_, cell) => {
      const world = { x: minX + ((cell % columns) + 0.5) * CELL, y: minY + (Math.floor(cell / columns) + 0.5) * CELL };
      const { x, y } = this.#frame.localPoint(world);
      // The root brings out the low costs.
      return Math.round(Math.sqrt(FORBIDDEN * (grid.cells[grid.indexAt(x, y)] ?? 0)));
    });
    return { x: minX, y: minY, cellSize: CELL, columns, cells };
  }
}

function isTail(tail: readonly Waypoint[], path: readonly Waypoint[]): boolean {
  return tail.every((point, i) => point.x === path[path.length - tail.length + i]!.x);
}

function cornersOf({ minX, minY, maxX, maxY }: Bounds): { x: number; y: number }[] {
  return [minX, maxX].flatMap((x) => [minY, maxY].map((y) => ({ x, y })));
}

/** For a `LayerLine`. Every third waypoint is enough to draw. */
export function flattened(path: readonly Waypoint[]): number[] {
  const drawn = path.filter((point, i) => i % 3 === 0 || path[i + 1]?.direction !== point.direction);
  return drawn.flatMap(({ x, y }) => [x, y]);
}

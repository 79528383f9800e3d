// The lattice planner on a lot of 200 m by 200 m, on one core: `npx tsx bench/lattice.ts [queries] [first seed]`.
import { Random } from "../src/base/random.js";
import { table } from "../src/cli/table.js";
import { boxCorners } from "../src/geometry/polygon.js";
import type { Pose } from "../src/geometry/pose.js";
import { AnytimeDStar } from "../src/planners/boss/lattice/anytime-dstar.js";
import { CostMap, type Patch } from "../src/planners/boss/lattice/cost-map.js";
import { drivingCar } from "../src/planners/boss/lattice/driver.js";
import { CombinedHeuristic } from "../src/planners/boss/lattice/heuristic.js";
import { Lattice } from "../src/planners/boss/lattice/lattice.js";
import { DENSE_REACH, LatticePlanner } from "../src/planners/boss/lattice/planner.js";
import { layerFor, nearestHeading } from "../src/planners/boss/lattice/state.js";
import { tablesOf } from "../src/planners/boss/lattice/tables.js";
import { FORBIDDEN } from "../src/planners/boss/lattice/zone.js";
import { SALOON } from "../src/vehicle/vehicle.js";

const [queries = 9, firstSeed = 1] = process.argv.slice(2).map(Number);
const BOUNDS = { minX: 0, minY: 0, maxX: 200, maxY: 200 };
const car = drivingCar(SALOON);
const { edges, freeSpace } = tablesOf(car);

interface Query {
  readonly cars: Patch[];
  readonly start: Pose;
  readonly goal: Pose;
}

const obstacleAt = (pose: Pose, length: number, width: number): Patch => ({
  polygon: boxCorners({ x: pose.x, y: pose.y, heading: pose.heading, length, width }),
  cost: FORBIDDEN,
});

/** Ten double rows in three blocks, 85% full. The car is in an aisle, and its spot 100 m or more away. */
function makeQuery(seed: number): Query {
  const random = new Random(seed, "bench");
  const spots: Pose[] = [];
  for (let row = 0; row < 20; row++) {
    for (let i = 0; i < 60; i++) {
      const x = 10 + 63 * Math.floor(i / 20) + 2.7 * ((i % 20) + 0.5);
      spots.push({ x, y: 14 + 18.5 * (row >> 1) + 5.5 * (row & 1), heading: ((row & 1 ? -1 : 1) * Math.PI) / 2 });
    }
  }
  const start = {
    x: random.uniform(15, 185),
    y: 7.5 + 18.5 * Math.floor(random.uniform(0, 10)),
    heading: random.pick([0, Math.PI])!,
  };
  const spot = random.pick(spots.filter(({ x, y }) => Math.hypot(x - start.x, y - start.y) >= 100))!;
  const cars = spots.filter((each) => each !== spot && random.next() < 0.85).map((each) => obstacleAt(each, 4.6, 1.85));
  return { cars, start, goal: { ...spot, y: spot.y - SALOON.rearAxle * Math.sin(spot.heading) } };
}

function timed<T>(work: () => T): [number, T] {
  const began = performance.now();
  const result = work();
  return [performance.now() - began, result];
}

/** From the list of parked cars to a path between the exact poses: map, both searches and joins. */
function firstPlan({ cars, start, goal }: Query): LatticePlanner {
  const map = new CostMap(BOUNDS);
  map.replace([], cars);
  const planner = new LatticePlanner(car, map, [goal], 0);
  planner.startFrom({ ...start, curvature: 0 }, 0);
  while (!planner.path) {
    planner.join(60);
    planner.improve(Infinity);
  }
  return planner;
}

interface Variant {
  readonly epsilon: number;
  readonly heuristic?: "table" | "grid";
  readonly allDense?: boolean;
}

/** Anytime D* alone, between the lattice states at which a first plan joins and leaves the lattice. */
class Bare {
  readonly lattice: Lattice;
  readonly heuristic: CombinedHeuristic;
  readonly search: AnytimeDStar;

  constructor(
    cars: Patch[],
    readonly ends: readonly [number, number],
    readonly variant: Variant,
  ) {
    const lattice = new Lattice(edges, new CostMap(BOUNDS));
    lattice.map.replace([], cars);
    for (const end of ends) lattice.densify(lattice.poseOf(end), variant.allDense ? 300 : DENSE_REACH);
    const heuristic = new CombinedHeuristic(lattice, freeSpace, car, lattice.cellOf(ends[1]));
    const alone = {
      table: { version: 0, to: (state: number) => heuristic.throughFreeSpace(state) },
      grid: { version: 0, to: (state: number) => heuristic.overGrid(lattice.cellOf(state)) },
    };
    this.lattice = lattice;
    this.heuristic = heuristic;
    this.search = new AnytimeDStar(lattice, variant.heuristic ? alone[variant.heuristic] : heuristic);
    this.search.setStarts(new Map([[ends[0], { cost: 0 }]]));
    this.search.setGoals(new Map([[ends[1], { cost: 0 }]]));
  }

  /** A fresh search pays for its 2-D search. */
  solve(change?: Patch): { ms: number; expansions: number; cost: number } {
    const { search } = this;
    const before = search.expansions;
    const [ms] = timed(() => {
      if (change) search.repair(this.lattice.map.replace([], [change])!);
      else this.heuristic.moveTo(this.ends[0]);
      search.restart(this.variant.epsilon);
      search.search(Infinity);
    });
    return { ms, expansions: search.expansions - before, cost: search.solution()?.cost ?? Infinity };
  }
}

const figures = new Map<string, number[]>();
const note = (name: string, value: number): void => void figures.set(name, [...(figures.get(name) ?? []), value]);

function compare(query: Query, planner: LatticePlanner): void {
  const { cars, start } = query;
  const last = planner.path!.points.findLast(({ state }) => state !== undefined)!.state!;
  const ends = [planner.lattice.stateNear(start, layerFor(nearestHeading(start.heading), 1)), last] as const;
  for (const epsilon of [3, 1]) {
    const bare = new Bare(cars, ends, { epsilon });
    const base = bare.solve();
    if (epsilon === 1) note("ε = 1: ms", base.ms);
    if (epsilon === 1) note("ε = 1: thousand expansions a second", base.expansions / base.ms);
    // A crate on the path, 10 m or a little more from the car.
    const poses = bare.search.solution()!.states.map((state) => bare.lattice.poseOf(state));
    const crate = obstacleAt(poses.find(({ x, y }) => Math.hypot(x - start.x, y - start.y) >= 10)!, 1, 1);
    const repaired = bare.solve(crate);
    const fresh = new Bare([...cars, crate], ends, { epsilon }).solve();
    if (epsilon === 1 && repaired.cost !== fresh.cost) throw new Error("repair and a fresh search disagree");
    note(`ε = ${epsilon}: fresh search over repair, time`, fresh.ms / repaired.ms);
    note(`ε = ${epsilon}: fresh search over repair, expansions`, fresh.expansions / Math.max(1, repaired.expansions));
    if (epsilon === 1) continue;
    for (const heuristic of ["table", "grid"] as const) {
      const { expansions } = new Bare(cars, ends, { epsilon, heuristic }).solve();
      note(`ε = ${epsilon}: ${heuristic} alone over both heuristics, expansions`, expansions / base.expansions);
    }
  }
  const [two, one] = [false, true].map((allDense) => new Bare(cars, ends, { epsilon: 1.2, allDense }).solve());
  note("ε = 1.2: one resolution over two, time", one!.ms / two!.ms);
  note("ε = 1.2: one resolution over two, cost", one!.cost / two!.cost);
}

const all = Array.from({ length: queries }, (_, i) => makeQuery(firstSeed + i));
note("first plan of the process, before compilation: ms", timed(() => firstPlan(all[0]!))[0]);
for (const query of all) {
  const [ms, planner] = timed(() => firstPlan(query));
  note("first plan: ms", ms);
  note("first plan: expansions", planner.search.expansions);
}
note("peak memory of the process so far: MB", process.resourceUsage().maxRSS / 1024);
for (const query of all) compare(query, firstPlan(query));
note("peak memory with all comparisons: MB", process.resourceUsage().maxRSS / 1024);

const rows = [...figures].map(([name, values]) => {
  const sorted = values.toSorted((a, b) => a - b);
  const shown = [sorted[0]!, sorted[sorted.length >> 1]!, sorted.at(-1)!];
  return [name, ...shown.map((value) => value.toFixed(value < 100 ? 2 : 0))];
});
console.log(table([["", "least", "median", "most"], ...rows], 1).join("\n"));

import fc from "fast-check";
import FlatQueue from "flatqueue";
import { expect, test } from "vitest";
import { Random } from "../../../../src/base/random.js";
import { type Box, boxesOverlap } from "../../../../src/geometry/box.js";
import { boxCorners } from "../../../../src/geometry/polygon.js";
import { AnytimeDStar } from "../../../../src/planners/boss/lattice/anytime-dstar.js";
import { NEVER } from "../../../../src/planners/boss/lattice/cost.js";
import { CostMap, type Patch } from "../../../../src/planners/boss/lattice/cost-map.js";
import { drivingCar } from "../../../../src/planners/boss/lattice/driver.js";
import { FreeSpaceCost } from "../../../../src/planners/boss/lattice/free-space.js";
import { CombinedHeuristic } from "../../../../src/planners/boss/lattice/heuristic.js";
import { Lattice } from "../../../../src/planners/boss/lattice/lattice.js";
import { columnOf, LAYERS, layerOf, needsDense, rowOf, stateAt } from "../../../../src/planners/boss/lattice/state.js";
import { tablesOf } from "../../../../src/planners/boss/lattice/tables.js";
import { FORBIDDEN } from "../../../../src/planners/boss/lattice/zone.js";
import { SALOON } from "../../../../src/vehicle/vehicle.js";
import { saloonAtAxle } from "./support.js";

const car = drivingCar(SALOON);
const { edges, freeSpace: table } = tablesOf(car);
const actions = edges.leaving.flat().map((edge) => edge.action);
/** Longer than the free-space table reaches, so that its seam is crossed. */
const YARD = { minX: 0, minY: 0, maxX: 27, maxY: 13 };

const forSeeds = (numRuns: number, check: (seed: number) => void): void =>
  fc.assert(fc.property(fc.nat(), check), { numRuns, seed: 7, endOnFailure: true });

/** A yard with obstacles and costly ground, dense about a start and two goals. */
class Problem {
  readonly random: Random;
  readonly lattice = new Lattice(edges, new CostMap(YARD));
  readonly boxes = new Map<Patch, Box>();
  readonly goals = new Map<number, { cost: number }>();
  start: number;

  constructor(seed: number) {
    this.random = new Random(seed, "yard");
    this.lattice.map.replace(
      [],
      [FORBIDDEN, FORBIDDEN, 10, 80].map((cost) => this.patch(cost)),
    );
    this.start = this.freeState();
    for (const cost of [0, 300]) this.goals.set(this.freeState(), { cost });
  }

  patch(cost: number): Patch {
    const size = (): number => this.random.uniform(0.1, cost === FORBIDDEN ? 2.5 : 9);
    const box = { ...this.point(), heading: this.random.uniform(0, 7), length: size(), width: size() };
    const patch = { polygon: boxCorners(box), cost };
    this.boxes.set(patch, box);
    return patch;
  }

  point(): { x: number; y: number } {
    return { x: this.random.uniform(0, YARD.maxX), y: this.random.uniform(0, YARD.maxY) };
  }

  freeState(): number {
    const { lattice } = this;
    for (;;) {
      const state = lattice.stateNear(this.point(), Math.floor(this.random.uniform(0, LAYERS)));
      const roomy = (from: number): boolean => lattice.canLeave(from & ~2);
      if (!roomy(state) || !roomy(state ^ 1)) continue;
      lattice.densify(lattice.poseOf(state), 2);
      return state;
    }
  }

  /** Dijkstra's search forwards from the start, which shares only the graph with the planner. */
  distances(): Map<number, number> {
    const { lattice } = this;
    const settled = new Map<number, number>();
    const best = new Int32Array(lattice.columns * lattice.rows * LAYERS).fill(NEVER);
    const queue = new FlatQueue<number>();
    queue.push(this.start, 0);
    while (queue.length > 0) {
      const cost = queue.peekValue()!;
      const state = queue.pop()!;
      if (settled.has(state)) continue;
      settled.set(state, cost);
      for (const edge of lattice.edges.leaving[layerOf(state)]!) {
        const through = cost + lattice.costFrom(state, edge);
        const next = lattice.cellOf(state + edge.stride) * LAYERS + edge.action.to;
        if (through >= NEVER || through >= best[next]!) continue;
        best[next] = through;
        queue.push(state + edge.stride, through);
      }
    }
    return settled;
  }

  planner(): { heuristic: CombinedHeuristic; search: AnytimeDStar } {
    const heuristic = new CombinedHeuristic(this.lattice, table, car, this.lattice.cellOf([...this.goals.keys()][0]!));
    heuristic.moveTo(this.start);
    const search = new AnytimeDStar(this.lattice, heuristic);
    search.setStarts(new Map([[this.start, { cost: 0 }]]));
    search.setGoals(this.goals);
    return { heuristic, search };
  }
}

function solve(search: AnytimeDStar, epsilon: number): number {
  search.restart(epsilon);
  while (!search.search(500));
  return search.solution()?.cost ?? Infinity;
}

test("each heading has the paper's 36 actions, of which 24 stay among the 16 coarse headings", () => {
  for (let layer = 0; layer < LAYERS; layer += 4) {
    const moves = actions.filter(({ from, path }) => from >> 1 === layer >> 1 && path.length > 0);
    expect([moves.length, moves.filter(({ to }) => !needsDense(to)).length]).toEqual([36, 24]);
  }
});

test("both heuristics are admissible and consistent, and every pass is within its bound of Dijkstra's cost", () => {
  let solved = 0;
  forSeeds(6, (seed) => {
    const problem = new Problem(seed);
    const { lattice, goals, start } = problem;
    const distances = problem.distances();
    const { heuristic, search } = problem.planner();
    const least = Math.min(...[...goals].map(([goal, { cost }]) => cost + (distances.get(goal) ?? Infinity)));
    for (const epsilon of [3, 2, 1.5, 1.2]) expect(solve(search, epsilon)).toBeLessThanOrEqual(epsilon * least);
    expect(solve(search, 1)).toBe(least);
    if (least < Infinity) solved++;

    // The 2-D search is kept from another place, as it is when the car has moved.
    const moved = new CombinedHeuristic(lattice, table, car, 0);
    moved.moveTo([...distances.keys()][Math.floor(distances.size / 20)]!);
    moved.moveTo(start);
    const estimates = {
      table: (state: number) => heuristic.throughFreeSpace(state),
      grid: (state: number) => heuristic.overGrid(lattice.cellOf(state)),
      moved: (state: number) => moved.to(state),
    };
    for (const [state, distance] of distances) {
      const edges = lattice.edges.leaving[layerOf(state)]!;
      const edge = problem.random.pick(edges)!;
      const cost = lattice.costFrom(state, edge);
      for (const [name, h] of Object.entries(estimates)) {
        if (h(state) > distance) expect.fail(`${name} gives ${h(state)} for a state that costs ${distance}`);
        if (cost < NEVER && h(state + edge.stride) > h(state) + cost) expect.fail(`${name} is inconsistent`);
      }
    }
  });
  expect(solved).toBeGreaterThan(3);
});

test("the free-space table is consistent over every action, from any heading and across its edge", () => {
  const offset = fc.integer({ min: -90, max: 90 });
  const property = fc.property(fc.nat(LAYERS - 1), offset, offset, (layer, dx, dy) => {
    const cost = new FreeSpaceCost(table, stateAt(200, 200, layer));
    return actions.every(
      (action) =>
        cost.to(stateAt(200 + dx + action.dx, 200 + dy + action.dy, action.to)) <=
        cost.to(stateAt(200 + dx, 200 + dy, action.from)) + action.cost,
    );
  });
  fc.assert(property, { numRuns: 500, seed: 7 });
});

test("a repaired search costs the same as a fresh one, whatever has changed and whenever", () => {
  let differences = 0;
  forSeeds(6, (seed) => {
    const problem = new Problem(seed);
    const { lattice, random, boxes, goals } = problem;
    const { heuristic, search } = problem.planner();
    let last = solve(search, 1);
    const next = search.solution()?.states[1] ?? problem.start;
    for (let round = 0; round < 6; round++) {
      const removed = random.next() < 0.5 ? [random.pick([...boxes.keys()])!] : [];
      for (const patch of removed) boxes.delete(patch);
      const change = lattice.map.replace(removed, [problem.patch(random.pick([FORBIDDEN, 40])!)]);
      if (change?.fell) heuristic.refresh();
      if (change) search.repair(change);
      const denser = round % 2 === 0 ? lattice.densify(problem.point(), 3) : undefined;
      if (denser) search.repair(denser);
      if (round === 3) goals.delete([...goals.keys()][0]!);
      search.setGoals(goals);
      if (round === 4) problem.start = next;
      search.setStarts(new Map([[problem.start, { cost: 0 }]]));
      if (round === 4) heuristic.moveTo(next);
      search.restart(random.pick([1, 2.5])!);
      // Some changes find a pass half done.
      if (!search.search(random.pick([30, Infinity])!)) continue;
      const fresh = solve(problem.planner().search, 1);
      expect(solve(search, 1.5)).toBeLessThanOrEqual(1.5 * fresh);
      expect(solve(search, 1)).toBe(fresh);
      if (fresh !== last) differences++;
      last = fresh;
    }
  });
  expect(differences).toBeGreaterThan(8);
});

test("a pass that goes on while costs rise and the car moves stays within its bound", () => {
  let dearer = 0;
  forSeeds(8, (seed) => {
    const problem = new Problem(seed);
    const { lattice, random } = problem;
    const { heuristic, search } = problem.planner();
    const epsilon = random.pick([1, 1.05, 1.2, 2])!;
    let last = solve(search, epsilon);
    for (let round = 0; round < 5 && last < Infinity; round++) {
      const { states } = search.solution()!;
      const box = { ...lattice.poseOf(random.pick(states)!), length: 0.6, width: 0.6 };
      const change = lattice.map.replace([], [{ polygon: boxCorners(box), cost: random.pick([FORBIDDEN, 60, 200])! }]);
      if (change) search.repair(change);
      if (round % 2 === 1) {
        problem.start = states[1] ?? problem.start;
        search.setStarts(new Map([[problem.start, { cost: 0 }]]));
        heuristic.moveTo(problem.start);
      }
      const cost = solve(search, epsilon);
      const least = solve(problem.planner().search, 1);
      expect(cost).toBeLessThanOrEqual(epsilon * least);
      expect(cost).toBeGreaterThanOrEqual(least);
      if (cost > last && cost < Infinity) dearer++;
      last = cost;
    }
  });
  expect(dearer).toBeGreaterThan(5);
});

test("a change far from a weighted search's path costs no expansion", () => {
  const problem = new Problem(3);
  const { search } = problem.planner();
  const cost = solve(search, 3);
  const before = search.expansions;
  const corner = boxCorners({ x: 0.1, y: 0.1, heading: 0, length: 0.1, width: 0.1 });
  search.repair(problem.lattice.map.replace([], [{ polygon: corner, cost: FORBIDDEN }])!);
  expect([solve(search, 3), search.expansions]).toEqual([cost, before]);
});

test("a search that follows the car along its path has next to nothing to do", () => {
  const problem = new Problem(3);
  const { heuristic, search } = problem.planner();
  const whole = solve(search, 1);
  const { states, edges } = search.solution()!;
  const fresh = search.expansions;
  search.setStarts(new Map([[states[1]!, { cost: 0 }]]));
  heuristic.moveTo(states[1]!);
  expect(solve(search, 1)).toBe(whole - problem.lattice.costFrom(states[0]!, edges[0]!));
  expect(search.expansions - fresh).toBeLessThan(fresh / 5);
});

test("an edge that the grid allows keeps the car's margin from every obstacle", () => {
  let allowed = 0;
  forSeeds(5, (seed) => {
    const { lattice, boxes, random } = new Problem(seed);
    const obstacles = [...boxes].filter(([{ cost }]) => cost === FORBIDDEN).map(([, box]) => box);
    lattice.densify({ x: 0, y: 0 }, 100);
    for (let i = 0; i < 2000; i++) {
      const [column, row, layer] = [lattice.columns, lattice.rows, LAYERS].map((n) => Math.floor(random.uniform(0, n)));
      const state = stateAt(column!, row!, layer!);
      const edge = random.pick(lattice.edges.leaving[layer!]!)!;
      if (lattice.costFrom(state, edge) === NEVER || edge.action.path.length === 0) continue;
      allowed++;
      const path = lattice.waypoints(state, edge);
      const end = lattice.poseOf(state + edge.stride);
      expect(Math.hypot(end.x - path.at(-1)!.x, end.y - path.at(-1)!.y)).toBeLessThan(1e-9);
      const hits = path.some((pose) =>
        obstacles.some((box) => boxesOverlap(box, saloonAtAxle(pose, car.margin - 0.001))),
      );
      if (hits) expect.fail(`the edge from column ${columnOf(state)}, row ${rowOf(state)} comes too close`);
    }
  });
  expect(allowed).toBeGreaterThan(500);
});

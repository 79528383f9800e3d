import { BucketQueue } from "./bucket-queue.js";
import * as costs from "./cost.js";
import type { Change } from "./cost-map.js";
import type { Edge } from "./edge.js";
import type { Heuristic } from "./heuristic.js";
import type { Lattice } from "./lattice.js";
import type { CellRange } from "./raster.js";
import { RECORD, Records } from "./records.js";
import * as packing from "./state.js";

// The compiler folds local constants into the hot loops, which it does not do for imports.
const { NEVER } = costs;
const { G, V, KEY, MARKS } = RECORD;
const { LAYERS, columnOf, layerOf, rowOf } = packing;

/** States, each with what it costs to get to it from the car, or from it to the goal. */
export type Terminals = ReadonlyMap<number, { readonly cost: number }>;

export interface Solution {
  /** With the costs of its two terminals. */
  readonly cost: number;
  /** One more than there are edges. */
  readonly states: readonly number[];
  readonly edges: readonly Edge[];
}

// A record's marks: the index of the edge that gives its g, four flags, and the last pass that closed it.
const BEST = 31;
const AT_GOAL = BEST;
const GOAL = 32;
const START = 64;
const OPEN = 128;
const INCONSISTENT = 256;
const PASS_SHIFT = 9;
const FLAGS = (1 << PASS_SHIFT) - 1;

/**
 * Anytime D* (Likhachev, Ferguson, Gordon, Stentz and Thrun, 2005), searching backwards from the goals. After any
 * change to the map, the goals, the starts or the heuristic, call `restart`, and then `search` until it is done.
 */
export class AnytimeDStar {
  expansions = 0;
  /** How many states all restarts have filed anew. */
  refiled = 0;
  readonly #lattice: Lattice;
  readonly #heuristic: Heuristic;
  readonly #records: Records;
  /** An entry counts only while its state is marked OPEN with the same key. */
  readonly #open = new BucketQueue();
  /** Inconsistent states that are closed, or that the heuristic rules out. They wait for the next pass. */
  readonly #inconsistent: number[] = [];
  #goals = new Map<number, number>();
  #starts = new Map<number, number>();
  #epsilon = 1;
  #pass = 1;
  /** Of the heuristic that the keys in OPEN were made with. */
  #version = -1;
  /** Taken off the heuristic, so that at no start it exceeds the cost of getting there. */
  #overestimate = 0;
  /** The start with the cheapest known path, and the cost of that path. */
  #bestStart = -1;
  #bestCost = NEVER;

  constructor(lattice: Lattice, heuristic: Heuristic) {
    this.#lattice = lattice;
    this.#heuristic = heuristic;
    this.#records = new Records(lattice.columns, lattice.rows);
  }

  /** How many states it holds records for. */
  get size(): number {
    return this.#records.size;
  }

  /** Whether a way from the state to a goal is known. */
  hasReached(state: number): boolean {
    return this.#records.data[this.#records.find(state) + G]! < NEVER;
  }

  setGoals(goals: Terminals): void {
    const before = this.#goals;
    this.#goals = this.#flag(GOAL, before, goals);
    for (const state of new Set([...before.keys(), ...goals.keys()])) {
      if (before.get(state) !== this.#goals.get(state)) this.#recompute(state);
    }
  }

  setStarts(starts: Terminals): void {
    this.#starts = this.#flag(START, this.#starts, starts);
  }

  /** Updates just the states with an edge over changed cells. */
  repair(change: Change): void {
    for (let layer = 0; layer < LAYERS; layer++) {
      if (change.rose) this.#repairRisen(change, layer);
      if (change.fell) this.#repairFallen(change, layer);
    }
  }

  /** Begins a pass whose solution costs at most `epsilon` times the least: CLOSED is emptied and INCONS joins OPEN. */
  restart(epsilon: number): void {
    const overestimate = this.#overestimateAtStarts();
    const { version } = this.#heuristic;
    const keysHold = epsilon === this.#epsilon && overestimate === this.#overestimate && version === this.#version;
    this.#epsilon = epsilon;
    this.#overestimate = overestimate;
    this.#version = version;
    this.#pass++;
    const records = this.#records;
    const waiting: number[] = [];
    const takeOut = (state: number): void => {
      const at = records.find(state) + MARKS;
      if ((records.data[at]! & (OPEN | INCONSISTENT)) !== 0) waiting.push(state);
      records.data[at]! &= ~(OPEN | INCONSISTENT);
    };
    while (!keysHold && this.#open.size > 0) takeOut(this.#open.pop());
    for (const state of this.#inconsistent.splice(0)) takeOut(state);
    for (const state of waiting) this.#file(state, records.find(state));
    this.refiled += waiting.length;
    this.#chooseStart();
  }

  /** Expands at most `budget` states. True when the pass is done, with or without a solution. */
  search(budget: number): boolean {
    const open = this.#open;
    const limit = this.expansions + budget;
    while (open.size > 0 && open.peek() <= 2 * this.#bestCost) {
      if (this.expansions >= limit) return false;
      const key = open.peek();
      const state = open.pop();
      const record = this.#records.find(state);
      const { data } = this.#records;
      if ((data[record + MARKS]! & OPEN) !== 0 && data[record + KEY] === key) this.#expand(state, record);
    }
    return true;
  }

  /** Of a pass that is done. */
  solution(): Solution | undefined {
    if (this.#bestCost >= NEVER) return undefined;
    const states = [this.#bestStart];
    const edges: Edge[] = [];
    let cost = this.#starts.get(this.#bestStart)!;
    for (let state = this.#bestStart; ; ) {
      const best = this.#records.data[this.#records.find(state) + MARKS]! & BEST;
      if (best === AT_GOAL) return { cost: cost + this.#goals.get(state)!, states, edges };
      const edge = this.#lattice.leaving[layerOf(state)]![best]!;
      cost += this.#lattice.costFrom(state, edge);
      state += edge.stride;
      states.push(state);
      edges.push(edge);
    }
  }

  #expand(state: number, record: number): void {
    const { data } = this.#records;
    const marks = data[record + MARKS]! & ~OPEN;
    const g = data[record + G]!;
    this.expansions++;
    if (data[record + V]! > g) {
      data[record + V] = g;
      data[record + MARKS] = (marks & FLAGS) | (this.#pass << PASS_SHIFT);
      for (const edge of this.#lattice.entering[layerOf(state)]!) this.#relax(state, g, edge);
    } else {
      data[record + V] = NEVER;
      data[record + MARKS] = marks;
      this.#file(state, record);
      for (const edge of this.#lattice.entering[layerOf(state)]!) this.#withdraw(state, edge);
    }
    if ((marks & START) !== 0) this.#chooseStart();
  }

  /** Offers the predecessor over `edge` a way through a state of cost `v`. The footprint is tested last, if at all. */
  #relax(state: number, v: number, edge: Edge): void {
    const column = columnOf(state) - edge.dx;
    const row = rowOf(state) - edge.dy;
    if (!this.#lattice.has(edge, column, row)) return;
    const before = state - edge.stride;
    const known = this.#records.data[this.#records.find(before) + G]!;
    if (v + edge.cost >= known) return;
    const g = v + this.#lattice.costOf(edge, column, row);
    if (g < known) this.#setG(before, g, edge.index);
  }

  /** Has the predecessor over `edge` look for another way, if that was its best. */
  #withdraw(state: number, edge: Edge): void {
    if (!this.#lattice.has(edge, columnOf(state) - edge.dx, rowOf(state) - edge.dy)) return;
    const record = this.#records.find(state - edge.stride);
    const { data } = this.#records;
    if (data[record + G]! < NEVER && (data[record + MARKS]! & BEST) === edge.index)
      this.#recompute(state - edge.stride);
  }

  #recompute(state: number): void {
    const records = this.#records;
    const column = columnOf(state);
    const row = rowOf(state);
    let g = (records.data[records.find(state) + MARKS]! & GOAL) !== 0 ? this.#goals.get(state)! : NEVER;
    let best = AT_GOAL;
    for (const edge of this.#lattice.leaving[layerOf(state)]!) {
      if (!this.#lattice.has(edge, column, row)) continue;
      const v = records.data[records.find(state + edge.stride) + V]!;
      if (v + edge.cost >= g) continue;
      const through = v + this.#lattice.costOf(edge, column, row);
      if (through >= g) continue;
      g = through;
      best = edge.index;
    }
    this.#setG(state, g, best);
  }

  #setG(state: number, g: number, best: number): void {
    const record = this.#records.claim(state);
    const { data } = this.#records;
    data[record + G] = g;
    data[record + MARKS] = (data[record + MARKS]! & ~BEST) | best;
    this.#file(state, record);
  }

  /** Puts a state in OPEN, among the inconsistent ones, or in neither. */
  #file(state: number, record: number): void {
    const { data } = this.#records;
    const g = data[record + G]!;
    const v = data[record + V]!;
    const marks = data[record + MARKS]!;
    if (g === v) {
      data[record + MARKS] = marks & ~OPEN;
      return;
    }
    const estimate = marks >> PASS_SHIFT === this.#pass ? NEVER : this.#heuristic.to(state);
    if (estimate === NEVER) {
      if ((marks & INCONSISTENT) === 0) this.#inconsistent.push(state);
      data[record + MARKS] = (marks & ~OPEN) | INCONSISTENT;
      return;
    }
    const h = Math.max(0, estimate - this.#overestimate);
    // The lowest bit breaks ties: a cost that has risen is passed on first, and is not inflated.
    const key = v < g ? 2 * (v + h) : 2 * (g + ((this.#epsilon * h) | 0)) + 1;
    if ((marks & OPEN) !== 0 && data[record + KEY] === key) return;
    data[record + KEY] = key;
    data[record + MARKS] = marks | OPEN;
    this.#open.push(state, key);
  }

  #overestimateAtStarts(): number {
    let most = -NEVER;
    for (const [state, cost] of this.#starts) {
      const estimate = this.#heuristic.to(state);
      if (estimate < NEVER) most = Math.max(most, estimate - cost);
    }
    return most > -NEVER ? most : 0;
  }

  #chooseStart(): void {
    this.#bestCost = NEVER;
    for (const [state, cost] of this.#starts) {
      const total = cost + this.#records.data[this.#records.find(state) + V]!;
      if (total >= this.#bestCost || this.#heuristic.to(state) === NEVER) continue;
      this.#bestCost = total;
      this.#bestStart = state;
    }
  }

  #flag(flag: number, before: ReadonlyMap<number, number>, after: Terminals): Map<number, number> {
    const records = this.#records;
    for (const state of before.keys()) records.data[records.find(state) + MARKS]! &= ~flag;
    const flagged = new Map<number, number>();
    for (const [state, { cost }] of after) {
      const record = records.claim(state);
      records.data[record + MARKS]! |= flag;
      flagged.set(state, cost);
    }
    return flagged;
  }

  /** An edge that has become dearer matters only to a state whose best it is. */
  #repairRisen(change: Change, layer: number): void {
    const edges = this.#lattice.leaving[layer]!;
    this.#records.forEachIn(this.#within(change, edges, 0), layer, (state, record) => {
      const { data } = this.#records;
      const best = data[record + MARKS]! & BEST;
      if (data[record + G] === NEVER || best === AT_GOAL) return;
      if (edges[best]!.crosses(columnOf(state), rowOf(state), change)) this.#recompute(state);
    });
  }

  /** An edge that has become cheaper matters only if it leads to a state that has been expanded. */
  #repairFallen(change: Change, layer: number): void {
    const edges = this.#lattice.entering[layer]!;
    this.#records.forEachIn(this.#within(change, edges, 1), layer, (state, record) => {
      const v = this.#records.data[record + V]!;
      if (v === NEVER) return;
      for (const edge of edges) {
        if (edge.crosses(columnOf(state) - edge.dx, rowOf(state) - edge.dy, change)) this.#relax(state, v, edge);
      }
    });
  }

  /** The cells where any of the edges starts (`end` 0) or ends (1) if it crosses `range`. */
  #within(range: CellRange, edges: readonly Edge[], end: 0 | 1): CellRange {
    const { columns, rows } = this.#lattice;
    return {
      left: Math.max(0, range.left + Math.min(...edges.map((edge) => end * edge.dx - edge.right))),
      right: Math.min(columns - 1, range.right + Math.max(...edges.map((edge) => end * edge.dx - edge.left))),
      bottom: Math.max(0, range.bottom + Math.min(...edges.map((edge) => end * edge.dy - edge.top))),
      top: Math.min(rows - 1, range.top + Math.max(...edges.map((edge) => end * edge.dy - edge.bottom))),
    };
  }
}

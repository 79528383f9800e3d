import { BucketQueue } from "./bucket-queue.js";
import * as costs from "./cost.js";
import type { Change } from "./cost-map.js";
import type { Edge } from "./edge.js";
import type { Heuristic } from "./heuristic.js";
import type { Lattice } from "./lattice.js";
import type { CellRange } from "./raster.js";
import { Records } from "./records.js";
import * as packing from "./state.js";

// The compiler folds local constants into the hot loops, which it does not do for imports.
const { NEVER } = costs;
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
  /** The g of each predecessor of the state that is being expanded. */
  readonly #known = new Int32Array(BEST);
  #goals = new Map<number, number>();
  #starts = new Map<number, number>();
  #epsilon = 1;
  #pass = 1;
  /** Some cost has fallen since the pass began. */
  #fell = false;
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
    return this.#records.g[this.#records.find(state)]! < NEVER;
  }

  setGoals(goals: Terminals): void {
    const before = this.#goals;
    this.#goals = this.#flag(GOAL, before, goals);
    for (const state of new Set([...before.keys(), ...goals.keys()])) {
      const [was, is] = [before.get(state) ?? NEVER, this.#goals.get(state) ?? NEVER];
      this.#fell ||= is < was;
      if (is !== was) this.#recompute(state);
    }
  }

  setStarts(starts: Terminals): void {
    this.#starts = this.#flag(START, this.#starts, starts);
  }

  /** Updates just the states with an edge over changed cells. */
  repair(change: Change): void {
    if (this.#records.empty) return;
    this.#fell ||= change.fell;
    for (let layer = 0; layer < LAYERS; layer++) {
      if (change.rose) this.#repairRisen(change, layer);
      if (change.fell) this.#repairFallen(change, layer);
    }
  }

  /**
   * Begins a pass whose solution costs at most `epsilon` times the least: CLOSED is emptied and INCONS joins OPEN.
   * That is spared if no cost has fallen and ε is no less, because each closed state is then still within the bound.
   */
  restart(epsilon: number): void {
    const overestimate = this.#overestimateAtStarts();
    const { version } = this.#heuristic;
    const keysHold = epsilon === this.#epsilon && overestimate === this.#overestimate && version === this.#version;
    if (this.#fell || epsilon < this.#epsilon) this.#pass++;
    this.#fell = false;
    this.#epsilon = epsilon;
    this.#overestimate = overestimate;
    this.#version = version;
    const records = this.#records;
    const waiting: number[] = [];
    const takeOut = (state: number): void => {
      const record = records.find(state);
      if ((records.marks[record]! & (OPEN | INCONSISTENT)) !== 0) waiting.push(state);
      records.marks[record]! &= ~(OPEN | INCONSISTENT);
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
      const records = this.#records;
      if ((records.marks[record]! & OPEN) !== 0 && records.key[record] === key) this.#expand(state, record);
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
      const best = this.#records.marks[this.#records.find(state)]! & BEST;
      if (best === AT_GOAL) return { cost: cost + this.#goals.get(state)!, states, edges };
      const edge = this.#lattice.edges.leaving[layerOf(state)]![best]!;
      cost += this.#lattice.costFrom(state, edge);
      state += edge.stride;
      states.push(state);
      edges.push(edge);
    }
  }

  #expand(state: number, record: number): void {
    const records = this.#records;
    const marks = records.marks[record]! & ~OPEN;
    const g = records.g[record]!;
    this.expansions++;
    if (records.v[record]! > g) {
      records.v[record] = g;
      records.marks[record] = (marks & FLAGS) | (this.#pass << PASS_SHIFT);
      this.#offer(state, g);
    } else {
      records.v[record] = NEVER;
      records.marks[record] = marks & FLAGS;
      this.#file(state, record);
      for (const edge of this.#lattice.edges.entering[layerOf(state)]!) this.#withdraw(state, edge);
    }
    if ((marks & START) !== 0) this.#chooseStart();
  }

  /** Offers each predecessor a way through a state of cost `v`. A footprint is tested last, if at all. */
  #offer(state: number, v: number): void {
    const lattice = this.#lattice;
    const edges = lattice.edgesInto(state);
    const known = this.#known;
    const count = edges.length;
    for (let i = 0; i < count; i++) known[i] = state - edges[i]!.stride;
    this.#records.readG(known, count);
    for (let i = 0; i < count; i++) {
      const edge = edges[i]!;
      const column = columnOf(state) - edge.dx;
      const row = rowOf(state) - edge.dy;
      if (v + edge.cost >= known[i]! || !lattice.has(edge, column, row)) continue;
      const g = v + lattice.costOf(edge, column, row);
      if (g >= known[i]!) continue;
      const record = this.#records.claim(state - edge.stride);
      // Two edges may join the same states, so what was read may be out of date.
      if (g < this.#records.g[record]!) this.#setG(state - edge.stride, record, g, edge.index);
    }
  }

  /** Has the predecessor over `edge` look for another way, if that was its best. */
  #withdraw(state: number, edge: Edge): void {
    if (!this.#lattice.has(edge, columnOf(state) - edge.dx, rowOf(state) - edge.dy)) return;
    const record = this.#records.find(state - edge.stride);
    const records = this.#records;
    if (records.g[record]! < NEVER && (records.marks[record]! & BEST) === edge.index)
      this.#recompute(state - edge.stride);
  }

  #recompute(state: number): void {
    const records = this.#records;
    const column = columnOf(state);
    const row = rowOf(state);
    let g = (records.marks[records.find(state)]! & GOAL) !== 0 ? this.#goals.get(state)! : NEVER;
    let best = AT_GOAL;
    for (const edge of this.#lattice.edges.leaving[layerOf(state)]!) {
      if (!this.#lattice.has(edge, column, row)) continue;
      const v = records.v[records.find(state + edge.stride)]!;
      if (v + edge.cost >= g) continue;
      const through = v + this.#lattice.costOf(edge, column, row);
      if (through >= g) continue;
      g = through;
      best = edge.index;
    }
    this.#setG(state, records.claim(state), g, best);
  }

  #setG(state: number, record: number, g: number, best: number): void {
    const records = this.#records;
    records.g[record] = g;
    records.marks[record] = (records.marks[record]! & ~BEST) | best;
    this.#file(state, record);
  }

  /** Puts a state in OPEN, among the inconsistent ones, or in neither. */
  #file(state: number, record: number): void {
    const records = this.#records;
    const g = records.g[record]!;
    const v = records.v[record]!;
    const marks = records.marks[record]!;
    if (g === v) {
      records.marks[record] = marks & ~OPEN;
      return;
    }
    const estimate = g < v && marks >> PASS_SHIFT === this.#pass ? NEVER : this.#heuristic.to(state);
    if (estimate === NEVER) {
      if ((marks & INCONSISTENT) === 0) this.#inconsistent.push(state);
      records.marks[record] = (marks & ~OPEN) | INCONSISTENT;
      return;
    }
    const h = Math.max(0, estimate - this.#overestimate);
    // The lowest bit breaks ties: a cost that has risen is passed on first, and is not inflated.
    const key = v < g ? 2 * (v + h) : 2 * (g + ((this.#epsilon * h) | 0)) + 1;
    if ((marks & OPEN) !== 0 && records.key[record] === key) return;
    records.key[record] = key;
    records.marks[record] = marks | OPEN;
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
      const total = cost + this.#records.v[this.#records.find(state)]!;
      if (total >= this.#bestCost || this.#heuristic.to(state) === NEVER) continue;
      this.#bestCost = total;
      this.#bestStart = state;
    }
  }

  #flag(flag: number, before: ReadonlyMap<number, number>, after: Terminals): Map<number, number> {
    const records = this.#records;
    for (const state of before.keys()) records.marks[records.find(state)]! &= ~flag;
    const flagged = new Map<number, number>();
    for (const [state, { cost }] of after) {
      const record = records.claim(state);
      records.marks[record]! |= flag;
      flagged.set(state, cost);
    }
    return flagged;
  }

  /** An edge that has become dearer matters only to a state whose best it is. */
  #repairRisen(change: Change, layer: number): void {
    const edges = this.#lattice.edges.leaving[layer]!;
    this.#records.forEachIn(this.#within(change, edges, 0), layer, (state, record) => {
      const records = this.#records;
      const best = records.marks[record]! & BEST;
      if (records.g[record] === NEVER || best === AT_GOAL) return;
      if (edges[best]!.crosses(columnOf(state), rowOf(state), change)) this.#recompute(state);
    });
  }

  /** An edge that has become cheaper matters only if it leads to a state that has been expanded. */
  #repairFallen(change: Change, layer: number): void {
    const edges = this.#lattice.edges.entering[layer]!;
    this.#records.forEachIn(this.#within(change, edges, 1), layer, (state, record) => {
      const v = this.#records.v[record]!;
      if (v === NEVER) return;
      if (edges.some((edge) => edge.crosses(columnOf(state) - edge.dx, rowOf(state) - edge.dy, change)))
        this.#offer(state, v);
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

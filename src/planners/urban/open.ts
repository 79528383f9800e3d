import FlatQueue from "flatqueue";
import type { Configuration } from "./configuration.js";
import type { Heuristic } from "./heuristic.js";
import type { Tree } from "./tree.js";

/** The cells within which two nodes count as the same: m, rad, 1/m and m/s. */
const CELL_SIZE = 0.4;
const CELL_ANGLE = 0.07;
const CELL_CURVATURE = 0.05;
const CELL_SPEED = 2;

/** The OPEN queue, in order of cost plus weighted heuristic, and the pruning of nodes that are alike. */
export class Open {
  #weight = 1;
  /** An entry is twice the node, plus one once its heuristic includes the Dubins path. */
  readonly #queue = new FlatQueue<number>();
  readonly #entries: number[] = [];
  /** The least cost plus heuristic that was expanded in each cell. */
  readonly #closed = new Map<number, number>();

  constructor(
    private readonly tree: Tree,
    private readonly heuristic: Heuristic,
  ) {}

  clear(weight: number): void {
    this.#weight = weight;
    this.#queue.clear();
    this.#closed.clear();
  }

  push(node: number, estimate: number): void {
    this.tree.setHeuristic(node, estimate);
    this.#enqueue(2 * node);
  }

  /** Sorts the queue by another weight, and opens every cell again. */
  reweigh(weight: number): void {
    const entries = this.#entries;
    const count = this.#queue.length;
    for (let i = 0; i < count; i++) entries[i] = this.#queue.ids[i]!;
    this.clear(weight);
    for (let i = 0; i < count; i++) this.#enqueue(entries[i]!);
  }

  /** The next node whose cost plus heuristic is under `bound`, read into `out`. −1 if there is none. */
  pop(bound: number, out: Configuration): number {
    const { tree } = this;
    for (let entry = this.#queue.pop(); entry !== undefined; entry = this.#queue.pop()) {
      const node = entry >> 1;
      const total = tree.cost(node) + tree.heuristic(node);
      if (total >= bound) continue;
      const cell = cellOf(tree.read(node, out));
      if (total >= (this.#closed.get(cell) ?? Number.POSITIVE_INFINITY)) continue;
      if (entry === 2 * node) {
        tree.setHeuristic(node, tree.heuristic(node) + this.heuristic.dubinsExcess(out));
        this.#enqueue(entry + 1);
        continue;
      }
      this.#closed.set(cell, total);
      return node;
    }
    return -1;
  }

  #enqueue(entry: number): void {
    this.#queue.push(entry, this.tree.cost(entry >> 1) + this.#weight * this.tree.heuristic(entry >> 1));
  }
}

/** 30 bits. Each part wraps round, but only beyond what one search reaches. */
function cellOf(at: Configuration): number {
  let cell = Math.round(at.station / CELL_SIZE) & 255;
  cell = (cell << 6) | (Math.round(at.offset / CELL_SIZE) & 63);
  cell = (cell << 7) | (Math.round(at.heading / CELL_ANGLE) & 127);
  cell = (cell << 5) | (Math.round(at.curvature / CELL_CURVATURE) & 31);
  return (cell << 4) | (Math.floor(at.speed / CELL_SPEED) & 15);
}

import type { Configuration } from "./configuration.js";

/** Which expansion made an edge. */
export const EDGE_KINDS = ["regular", "one-shot", "pure pursuit"] as const;
export const [REGULAR, ONE_SHOT, PURE_PURSUIT] = [0, 1, 2];
export const ROOT = 0;

const [PARENT, KIND, LENGTH, HEURISTIC, COST] = [0, 1, 2, 3, 4];
const FIELDS = 16;

/** The nodes of one search, as rows of numbers. Each has the clothoid arc that leads to it from its parent. */
export class Tree {
  /** Lowering it takes back the latest nodes. */
  size = 0;
  #rows = new Float64Array(4096 * FIELDS);

  /** `length` is in m, negative in reverse. */
  add(parent: number, kind: number, length: number, at: Configuration): number {
    const i = this.size * FIELDS;
    if (i === this.#rows.length) this.#grow();
    const rows = this.#rows;
    rows[i + PARENT] = parent;
    rows[i + KIND] = kind;
    rows[i + LENGTH] = length;
    rows[i + COST] = at.cost;
    rows[i + 5] = at.x;
    rows[i + 6] = at.y;
    rows[i + 7] = at.heading;
    rows[i + 8] = at.cos;
    rows[i + 9] = at.sin;
    rows[i + 10] = at.curvature;
    rows[i + 11] = at.speed;
    rows[i + 12] = at.time;
    rows[i + 13] = at.station;
    rows[i + 14] = at.offset;
    rows[i + 15] = at.clearance;
    return this.size++;
  }

  read(node: number, out: Configuration): Configuration {
    const rows = this.#rows;
    const i = node * FIELDS;
    out.cost = rows[i + COST]!;
    out.x = rows[i + 5]!;
    out.y = rows[i + 6]!;
    out.heading = rows[i + 7]!;
    out.cos = rows[i + 8]!;
    out.sin = rows[i + 9]!;
    out.curvature = rows[i + 10]!;
    out.speed = rows[i + 11]!;
    out.time = rows[i + 12]!;
    out.station = rows[i + 13]!;
    out.offset = rows[i + 14]!;
    out.clearance = rows[i + 15]!;
    return out;
  }

  parent(node: number): number {
    return this.#rows[node * FIELDS + PARENT]! | 0;
  }

  kind(node: number): number {
    return this.#rows[node * FIELDS + KIND]! | 0;
  }

  length(node: number): number {
    return this.#rows[node * FIELDS + LENGTH]!;
  }

  cost(node: number): number {
    return this.#rows[node * FIELDS + COST]!;
  }

  heuristic(node: number): number {
    return this.#rows[node * FIELDS + HEURISTIC]!;
  }

  setHeuristic(node: number, value: number): void {
    this.#rows[node * FIELDS + HEURISTIC] = value;
  }

  #grow(): void {
    const rows = new Float64Array(2 * this.#rows.length);
    rows.set(this.#rows);
    this.#rows = rows;
  }
}

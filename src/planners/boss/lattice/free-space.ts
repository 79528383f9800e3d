import { cachedTable } from "../table-cache.js";
import type { Action } from "./actions.js";
import { BucketQueue } from "./bucket-queue.js";
import { PER_METRE } from "./cost.js";
import * as states from "./state.js";

// The compiler folds local constants into the hot loops, which it does not do for imports.
const { CELL, HEADINGS, LAYERS, columnOf, headingOf, layerOf, rowOf } = states;
const CELL_COST = CELL * PER_METRE;

/** Cells from the car to the edge of the table: 16 m. */
const REACH = 64;
const SIDE = 2 * REACH + 1;
const PER_HEADING = SIDE * SIDE * LAYERS;
/** Headings from 0° to 45°. The lattice's symmetries give the rest. */
const STORED_HEADINGS = HEADINGS / 8 + 1;
/** Of the code that fills the table, for the cache. */
const VERSION = 1;
const UNREACHED = 0xffff;

const entryAt = (dx: number, dy: number, layer: number): number => ((dy + REACH) * SIDE + dx + REACH) * LAYERS + layer;
const inTable = (dx: number, dy: number): boolean => Math.abs(dx) <= REACH && Math.abs(dy) <= REACH;
const straightCost = (dx: number, dy: number): number => (Math.sqrt(dx * dx + dy * dy) * CELL_COST) | 0;

/** Costs through an empty lattice from a car in either gear (Knepper and Kelly, 2006), made once for an action set. */
export function freeSpaceTable(actions: readonly Action[]): Uint16Array {
  const graph = actions.map(({ from, to, dx, dy, cost }) => [from, to, dx, dy, cost]);
  const words = cachedTable("free-space", [VERSION, REACH, graph], (STORED_HEADINGS * PER_HEADING) / 2, () => {
    const table = new Uint16Array(STORED_HEADINGS * PER_HEADING).fill(UNREACHED);
    for (let heading = 0; heading < STORED_HEADINGS; heading++) {
      fillFrom(heading, actions, table.subarray(heading * PER_HEADING, (heading + 1) * PER_HEADING));
    }
    return new Float32Array(table.buffer);
  });
  return new Uint16Array(words.buffer, words.byteOffset, 2 * words.length);
}

function fillFrom(heading: number, actions: readonly Action[], costs: Uint16Array): void {
  const queue = new BucketQueue();
  costs.fill(0, entryAt(0, 0, 2 * heading), entryAt(0, 0, 2 * heading + 2));
  for (const action of actions) enterFromOutside(action, costs);
  for (let entry = 0; entry < costs.length; entry++) if (costs[entry] !== UNREACHED) queue.push(entry, costs[entry]!);
  const leaving = Array.from({ length: LAYERS }, (_, layer) =>
    Int32Array.from(actions.filter(({ from }) => from === layer).flatMap(({ dx, dy, to, cost }) => [dx, dy, to, cost])),
  );
  while (queue.size > 0) {
    const least = queue.peek();
    const entry = queue.pop();
    if (costs[entry] !== least) continue;
    const cell = (entry / LAYERS) | 0;
    const edges = leaving[entry % LAYERS]!;
    for (let i = 0; i < edges.length; i += 4) {
      const dx = (cell % SIDE) - REACH + edges[i]!;
      const dy = ((cell / SIDE) | 0) - REACH + edges[i + 1]!;
      if (!inTable(dx, dy)) continue;
      const next = entryAt(dx, dy, edges[i + 2]!);
      const cost = least + edges[i + 3]!;
      if (cost >= costs[next]!) continue;
      costs[next] = cost;
      queue.push(next, cost);
    }
  }
}

/** Beyond the table the estimate is the straight line. Letting paths in at that cost keeps the seam consistent. */
function enterFromOutside({ dx, dy, to, cost }: Action, costs: Uint16Array): void {
  for (let y = -REACH; y <= REACH; y++) {
    for (let x = -REACH; x <= REACH; x++) {
      if (inTable(x - dx, y - dy)) continue;
      const entry = entryAt(x, y, to);
      costs[entry] = Math.min(costs[entry]!, straightCost(x - dx, y - dy) + cost);
    }
  }
}

/** The first heuristic of section 6.1: the table, turned and mirrored to lie about one state. */
export class FreeSpaceCost {
  readonly #table: Uint16Array;
  readonly #column: number;
  readonly #row: number;
  /** Takes a difference in cells to the table's frame, row by row. */
  readonly #matrix: Int32Array;
  readonly #layers: Uint8Array;

  constructor(table: Uint16Array, from: number) {
    const quarter = HEADINGS / 4;
    const turns = Math.round(headingOf(from) / quarter);
    const rest = headingOf(from) - turns * quarter;
    const mirror = rest < 0 ? -1 : 1;
    const cos = Math.round(Math.cos((turns * Math.PI) / 2));
    const sin = Math.round(Math.sin((turns * Math.PI) / 2));
    this.#table = table.subarray(Math.abs(rest) * PER_HEADING);
    this.#column = columnOf(from);
    this.#row = rowOf(from);
    this.#matrix = Int32Array.of(cos, sin, -sin * mirror, cos * mirror);
    this.#layers = Uint8Array.from({ length: LAYERS }, (_, layer) => {
      const heading = (mirror * (headingOf(layer) - turns * quarter)) & (HEADINGS - 1);
      return 2 * heading + (layer & 1);
    });
  }

  to(state: number): number {
    const dx = columnOf(state) - this.#column;
    const dy = rowOf(state) - this.#row;
    if (!inTable(dx, dy)) return straightCost(dx, dy);
    const matrix = this.#matrix;
    const x = Math.imul(matrix[0]!, dx) + Math.imul(matrix[1]!, dy);
    const y = Math.imul(matrix[2]!, dx) + Math.imul(matrix[3]!, dy);
    return this.#table[entryAt(x, y, this.#layers[layerOf(state)]!)]!;
  }
}

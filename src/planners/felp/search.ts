import FlatQueue from "flatqueue";
import type { Lattice } from "./lattice.js";
import type { LatticeNode } from "./node.js";
import type { Rollout } from "./rollout.js";
import type { Variant } from "./settings.js";

/**
 * Algorithms 2 and 3, with the queue Q ordered as in A* rather than by arrival. No cost is negative, so the first
 * terminal state to leave the queue is the optimal one, and the edges still waiting behind it are never rolled out.
 * In that order the first state to reach a waypoint is also the cheapest, which is the one Algorithm 3 keeps.
 */
export class Search {
  /** How many edges the last search rolled out. */
  evaluated = 0;
  readonly #lattice: Lattice;
  readonly #rollout: Rollout;
  readonly #speedBins: readonly number[] | undefined;
  /** Indices of nodes; a terminal state, with its terminal cost, is queued as the complement of its index. */
  readonly #queue = new FlatQueue<number>();
  readonly #kept: LatticeNode[] = [];

  constructor(variant: Variant, lattice: Lattice, rollout: Rollout) {
    this.#lattice = lattice;
    this.#rollout = rollout;
    this.#speedBins = variant.speedBins;
  }

  /** The optimal terminal state from the lattice's root. There always is one: keeping on is never refused. */
  run(root: LatticeNode): LatticeNode {
    const { nodes } = this.#lattice;
    const queue = this.#queue;
    queue.clear();
    this.#kept.length = 0;
    this.evaluated = 0;
    this.#expand(root);
    for (;;) {
      const index = queue.pop()!;
      if (index < 0) return nodes[~index]!;
      const node = nodes[index]!;
      switch (node.outcome) {
        case "pending":
          this.#rollout.simulate(node);
          this.evaluated++;
          queue.push(index, node.cost + this.#lattice.costToGo(node));
          break;
        case "arrived":
          if (this.#isFirstAtWaypoint(node)) this.#expand(node);
          break;
        case "refused":
          break;
        default:
          node.cost += this.#rollout.terminalCost(node);
          queue.push(~index, node.cost);
      }
    }
  }

  #expand(node: LatticeNode): void {
    const lattice = this.#lattice;
    const first = lattice.size;
    lattice.expand(node);
    for (let index = first; index < lattice.size; index++) {
      const child = lattice.nodes[index]!;
      this.#queue.push(index, child.cost + lattice.costToGo(child));
    }
  }

  #isFirstAtWaypoint(node: LatticeNode): boolean {
    const bins = this.#speedBins;
    if (!bins) return true;
    for (const other of this.#kept) {
      if (other.lane !== node.lane || other.endStation !== node.endStation) continue;
      if (binOf(other.speed, bins) === binOf(node.speed, bins)) return false;
    }
    this.#kept.push(node);
    return true;
  }
}

function binOf(speed: number, bounds: readonly number[]): number {
  let bin = 0;
  while (bin < bounds.length && speed >= bounds[bin]!) bin++;
  return bin;
}

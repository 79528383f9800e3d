import type { GraphLane } from "./graph-lane.js";

export interface Vertex {
  readonly lane: GraphLane;
  readonly row: number;
}

/** The paper's d and φ. Every sideways edge counts as one w0, so d is r0 · `forward` + w0 · `sideways`. */
export interface ShortestPaths {
  readonly forward: number;
  readonly sideways: number;
  /** φ: how many paths are that short. */
  readonly count: number;
}

/** d(p, q) and φ(p, q) of FELP's paper (Fig. 1b), or undefined where no path leads from p to q. */
export function shortestPaths(p: Vertex, q: Vertex): ShortestPaths | undefined {
  const best = new Map([[p.lane, { sideways: 0, count: 1 }]]);
  for (let row = p.row; row <= q.row; row++) {
    for (const lane of best.keys()) if (!lane.has(row)) best.delete(lane);
    // A shortest path never turns back within a row, so each one that arrives is carried straight across it.
    for (const [start, { sideways, count }] of [...best]) {
      for (const side of ["left", "right"] as const) {
        for (let lane = start, steps = sideways + 1; lane.changeRun(side, row) > 0; steps++) {
          lane = lane.neighbour(side, row)!;
          const known = best.get(lane);
          if (!known || steps < known.sideways) best.set(lane, { sideways: steps, count });
          else if (steps === known.sideways) best.set(lane, { sideways: steps, count: known.count + count });
        }
      }
    }
  }
  const found = q.row >= p.row ? best.get(q.lane) : undefined;
  return found && { forward: q.row - p.row, ...found };
}

/**
 * Eq. 9 and 10, as the paper states them, for an edge that moves `lanesOver` lanes (0 or 1).
 * `GraphLane.permitsChange` gives the same answer for a lane change without the search.
 */
export function obeysTrafficRules(p: Vertex, q: Vertex, lanesOver: number): boolean {
  const paths = shortestPaths(p, q);
  return paths !== undefined && paths.count === lanesOver * paths.forward + 1 && paths.sideways <= 1;
}

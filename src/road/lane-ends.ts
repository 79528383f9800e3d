import type { Side } from "../opendrive/network.js";
import type { GraphLane } from "./graph-lane.js";
import type { LaneGraph } from "./lane-graph.js";

/** m of road that a lane change from standstill needs. */
export const SHORTEST_CHANGE = 15;
/** m left spare before the last place to start one, because no car stops exactly on its mark. */
const SPARE = 5;

/** How to get out of a lane that ends. */
export interface WayOut {
  /** Undefined where the marks allow no way out. */
  readonly side: Side | undefined;
  /** Lane changes to the nearest lane that goes on. */
  readonly changes: number;
  /** The station by which the first of them must be over. */
  readonly leaveBy: number;
  /** The station at which a car that found no gap waits, with room left to pull out. */
  readonly waitAt: number;
}

/** Undefined for a lane that runs to the end of the graph. */
export function wayOut(graph: LaneGraph, lane: GraphLane): WayOut | undefined {
  if (!graph.ends(lane)) return undefined;
  const left = wayOutTo("left", graph, lane);
  const right = wayOutTo("right", graph, lane);
  const best = left && right ? (right.changes < left.changes ? right : left) : (left ?? right);
  return best ?? { side: undefined, changes: 1, leaveBy: lane.lastRow, waitAt: lane.lastRow - SPARE };
}

function wayOutTo(side: Side, graph: LaneGraph, lane: GraphLane): WayOut | undefined {
  let row = lane.lastRow;
  while (row >= lane.firstRow && lane.changeRun(side, row) <= SHORTEST_CHANGE + SPARE) row--;
  const next = lane.neighbour(side, row);
  if (!next) return undefined;
  // A neighbour that outlasts this lane by a good way is a way out by itself, wherever that one must be left.
  const further = graph.ends(next) ? wayOutTo(side, graph, next) : undefined;
  if (!further && next.lastRow <= lane.lastRow) return undefined;
  const leaveBy = Math.min(row, further ? further.waitAt - SPARE : row);
  return { side, changes: 1 + (further?.changes ?? 0), leaveBy, waitAt: leaveBy - SHORTEST_CHANGE - SPARE };
}

import type { GraphLane } from "../../road/graph-lane.js";
import { SHORTEST_CHANGE, wayOut } from "../../road/lane-ends.js";
import { LaneGraph } from "../../road/lane-graph.js";
import type { Route } from "../../road/route.js";

/** m between the stations that are tried. */
const STRIDE = 10;
/** m of clear road past the last actor that make a stretch as good as any, and the least that will do. */
const ENOUGH = 250;
const LEAST = 20;
/** m behind the ego that are wanted for traffic, and that its own box needs. */
const RUN_UP = 50;
const BOX = 5;
/** A stretch with no bend sharper than this, in 1/m, counts as straight. */
const STRAIGHT = 1 / 400;
/** m before its end at which the ego starts in a lane that ends. */
const LANE_END_RUN_UP = 300;

/** The ego's start. */
export interface Start {
  readonly station: number;
  /** Counted from the left, among the lanes at that station. */
  readonly lane: number;
}

/** What a scenario's actors need around the ego: lanes to each side, and m behind and ahead. */
export interface Room {
  readonly left: number;
  readonly right: number;
  readonly behind: number;
  readonly ahead: number;
}

/**
 * The first straight stretch with room for the scenario, the ego being in `lane` from the left or as near to it as
 * the actors allow. Failing that the best one, of which an open road's first quarter is preferred.
 */
export function findStretch(route: Route, lane: number, room: Room): Start | undefined {
  const behind = Math.ceil(room.behind + BOX);
  const first = Math.max(behind, Math.min(RUN_UP, Math.floor(route.length / 10)));
  const graph = new LaneGraph(route, first, behind, room.ahead + ENOUGH + 1);
  const index = Math.max(lane, room.left);
  let best: Start | undefined;
  let bestScore = 0;
  for (let station = first; station < route.length; station += STRIDE) {
    graph.shift(station);
    const lanes = graph.lanesAt(station).slice(index - room.left, index + room.right + 1);
    if (lanes.length <= room.left + room.right || !lanes.every((each) => each.has(station - behind))) continue;
    const clear = Math.min(ENOUGH, clearAhead(lanes, station) - room.ahead);
    if (clear < LEAST) continue;
    const straightness = Math.min(1, STRAIGHT / sharpestBend(lanes[room.left]!, station, station + clear));
    const score = (clear / ENOUGH) * (1 + straightness);
    if (score > bestScore) [best, bestScore] = [{ station, lane: index }, score];
    if (score === 2 || (best && !route.closed && station > route.length / 4)) break;
  }
  return best;
}

/** m for which the lanes go on side by side, with changes allowed between them. */
function clearAhead(lanes: readonly GraphLane[], station: number): number {
  const isClear = (row: number): boolean =>
    lanes.every((lane, i) => lane.has(row) && (i === 0 || lane.changeRun("left", row) > row - station));
  let row = station;
  while (isClear(row)) row += STRIDE;
  return row - STRIDE - station;
}

function sharpestBend(lane: GraphLane, from: number, to: number): number {
  let sharpest = 0;
  for (let row = from; row <= to; row += STRIDE) sharpest = Math.max(sharpest, Math.abs(lane.curvatureAt(row)));
  return sharpest;
}

/** A start in the longest run-up to a lane's end. A lane that turns off the route will do where none really ends. */
export function findEndingLane(route: Route): Start | undefined {
  const graph = new LaneGraph(route, 0, LANE_END_RUN_UP + 2 * RUN_UP, RUN_UP);
  const seen = new Set<GraphLane>();
  let best: Start | undefined;
  let bestScore = 0;
  for (let front = 0; front < route.length + (route.closed ? LANE_END_RUN_UP : 0); front += STRIDE) {
    graph.shift(front);
    for (const lane of graph.lanes) {
      const way = seen.has(lane) || lane.lastRow > front ? undefined : wayOut(graph, lane);
      if (!way?.side) continue;
      seen.add(lane);
      const station = Math.max(lane.firstRow + BOX, way.leaveBy - LANE_END_RUN_UP);
      const runUp = way.waitAt - station;
      const score = runUp + (lane.turnsOff ? 0 : LANE_END_RUN_UP);
      if (runUp < SHORTEST_CHANGE || score <= bestScore) continue;
      [best, bestScore] = [{ station, lane: graph.lanesAt(station).indexOf(lane) }, score];
    }
  }
  return best;
}

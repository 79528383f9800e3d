import type { Pose3 } from "../geometry/pose.js";
import type { GraphLane, LaneOffset } from "./graph-lane.js";
import type { LaneGraph } from "./lane-graph.js";

/** The projection of a pose on the graph: its nearest lane, and where it is on that. */
export interface GraphPosition extends LaneOffset {
  lane: GraphLane | undefined;
}

/** m beyond a lane's edge or end, and above or below it, within which a pose still belongs to it. */
const BESIDE = 3;
const ABOVE = 2;
/** The coarse search looks at every so many rows, and closer at those within this many m. */
const STRIDE = 6;
const NEARBY = 10;

const trial: LaneOffset = { station: 0, offset: 0 };

export function nowhere(station: number): GraphPosition {
  return { lane: undefined, station, offset: 0 };
}

/**
 * Moves `position` to the projection of `pose`, and says whether there is one. The search starts from where
 * `position` was, which is what keeps a car on its own level where a route crosses itself.
 */
export function relocate(graph: LaneGraph, pose: Pose3, position: GraphPosition): boolean {
  const { lane, station } = position;
  if (lane && lane.lastRow >= graph.firstRow) {
    lane.project(pose.x, pose.y, station, trial);
    const inLane = Math.abs(trial.offset) <= lane.widthAt(trial.station) / 2 && lane.has(trial.station);
    if (inLane) return settle(position, lane);
    if (nearestLane(graph, pose, trial.station, position)) return true;
  }
  const near = Math.max(graph.firstRow, Math.min(Math.round(station), graph.lastRow));
  for (let away = 0; near + away <= graph.lastRow || near - away >= graph.firstRow; away += STRIDE) {
    if (isNear(graph, pose, near + away) && nearestLane(graph, pose, near + away, position)) return true;
    if (isNear(graph, pose, near - away) && nearestLane(graph, pose, near - away, position)) return true;
  }
  position.lane = undefined;
  return false;
}

function isNear(graph: LaneGraph, { x, y }: Pose3, row: number): boolean {
  for (const lane of graph.lanes) if (lane.has(row) && lane.squaredDistance(x, y, row) < NEARBY * NEARBY) return true;
  return false;
}

function nearestLane(graph: LaneGraph, pose: Pose3, near: number, position: GraphPosition): boolean {
  let least = BESIDE;
  let found = false;
  for (const lane of graph.lanes) {
    if (near < lane.firstRow - 2 * NEARBY || near > lane.lastRow + 2 * NEARBY) continue;
    const { station, offset } = lane.project(pose.x, pose.y, near, trial);
    const beyond = Math.max(0, lane.firstRow - station, station - lane.lastRow);
    const outside = beyond + Math.abs(offset) - lane.widthAt(station) / 2;
    if (outside >= least || Math.abs(pose.z - lane.heightAt(station, offset)) > ABOVE) continue;
    least = outside;
    found = settle(position, lane);
  }
  return found;
}

function settle(position: GraphPosition, lane: GraphLane): true {
  position.lane = lane;
  position.station = trial.station;
  position.offset = trial.offset;
  return true;
}

/** What is remembered about each actor from step to step, for as long as it is seen. */
export class ActorMemory<T> {
  readonly #entries = new Map<string, { value: T; seen: boolean }>();
  readonly #create: () => T;
  #seen = 0;

  constructor(create: () => T) {
    this.#create = create;
  }

  of(id: string): T {
    let entry = this.#entries.get(id);
    if (!entry) {
      entry = { value: this.#create(), seen: false };
      this.#entries.set(id, entry);
    }
    if (!entry.seen) this.#seen++;
    entry.seen = true;
    return entry.value;
  }

  /** Drops the actors that were not asked for since the last call. */
  forgetUnseen(): void {
    if (this.#seen < this.#entries.size) {
      for (const [id, { seen }] of this.#entries) if (!seen) this.#entries.delete(id);
    }
    for (const entry of this.#entries.values()) entry.seen = false;
    this.#seen = 0;
  }
}

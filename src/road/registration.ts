import { wrapAngle } from "../geometry/angle.js";
import type { Side } from "../opendrive/network.js";
import type { Actor } from "../vehicle/actor.js";
import type { GraphLane, LaneOffset } from "./graph-lane.js";
import type { LaneGraph } from "./lane-graph.js";

/** m by which a box may reach over a line without counting as in the next lane. */
export const LINE_TOLERANCE = 0.1;

/**
 * A vehicle as one lane sees it. This is the paper's O(x), the vertices a vehicle occupies, as an interval rather than
 * a set, so that gaps are continuous. A vehicle that straddles a line is an occupant of both lanes.
 */
export interface Occupant {
  actor: Actor;
  /** Of the centre of its box. */
  station: number;
  offset: number;
  /** m that its box reaches along and across the lane from there. */
  halfLength: number;
  halfWidth: number;
  /** m/s along the lane. */
  speed: number;
}

/** Bumper to bumper in m along the lane. Not above 0 when the two share a vertex, which Eq. 8 forbids. */
export function gapBetween(lane: GraphLane, follower: Occupant, leader: Occupant): number {
  return lane.arcAt(leader.station) - lane.arcAt(follower.station) - leader.halfLength - follower.halfLength;
}

/** The nearest occupant whose centre is ahead of a station. */
export function leaderOf(lane: GraphLane, station: number, except?: Actor): Occupant | undefined {
  const { occupants } = lane;
  for (let i = occupants.length - 1; i >= 0; i--) {
    if (occupants[i]!.station > station && occupants[i]!.actor !== except) return occupants[i];
  }
  return undefined;
}

/** The nearest occupant whose centre is not ahead of a station. */
export function followerOf(lane: GraphLane, station: number, except?: Actor): Occupant | undefined {
  for (const occupant of lane.occupants) if (occupant.station <= station && occupant.actor !== except) return occupant;
  return undefined;
}

const beside: LaneOffset = { station: 0, offset: 0 };

/** Registers vehicles on a graph's lanes. Occupants are reused, so they are good until the next `clear`. */
export class Registry {
  readonly #graph: LaneGraph;
  readonly #pool: Occupant[] = [];
  #used = 0;

  constructor(graph: LaneGraph) {
    this.#graph = graph;
  }

  clear(): void {
    for (const lane of this.#graph.lanes) while (lane.occupants.length > 0) lane.occupants.pop();
    this.#used = 0;
  }

  /**
   * Registers an actor on every lane that its box reaches into, or will after `foresight` more metres along its
   * heading. `at` is its place on `lane`, its nearest. Returns it as that lane sees it.
   */
  add(actor: Actor, lane: GraphLane, at: LaneOffset, foresight = 0): Occupant {
    const turn = wrapAngle(actor.heading - lane.headingAt(at.station));
    const own = this.#occupant(actor, at, turn);
    const reach = lane.widthAt(at.station) / 2 + LINE_TOLERANCE;
    const drift = foresight * Math.sin(turn);
    if (Math.abs(at.offset) - own.halfWidth < reach) insert(lane, own);
    // A car that is closing in on its lane's centre is finishing a change, not starting the next.
    const outward = drift * at.offset > 0 ? drift : 0;
    if (at.offset + own.halfWidth + Math.max(0, outward) > reach) this.#addBeside(own, lane, "left", turn);
    if (at.offset - own.halfWidth + Math.min(0, outward) < -reach) this.#addBeside(own, lane, "right", turn);
    return own;
  }

  /** Registers an actor on one lane, wherever its box is: for a lane that it has claimed. */
  claim(actor: Actor, lane: GraphLane, at: LaneOffset): Occupant {
    const occupant = this.#occupant(actor, at, 0);
    insert(lane, occupant);
    return occupant;
  }

  #addBeside({ actor, station }: Occupant, lane: GraphLane, side: Side, turn: number): void {
    const other = lane.neighbour(side, station);
    if (other) insert(other, this.#occupant(actor, other.project(actor.x, actor.y, station, beside), turn));
  }

  #occupant(actor: Actor, { station, offset }: LaneOffset, turn: number): Occupant {
    this.#pool[this.#used] ??= { actor, station, offset, halfLength: 0.5, halfWidth: 0.5, speed: 0.5 };
    const occupant = this.#pool[this.#used++]!;
    const cos = Math.cos(turn);
    const sin = Math.abs(Math.sin(turn));
    occupant.actor = actor;
    occupant.station = station;
    occupant.offset = offset;
    occupant.halfLength = (actor.length * Math.abs(cos) + actor.width * sin) / 2;
    occupant.halfWidth = (actor.width * Math.abs(cos) + actor.length * sin) / 2;
    occupant.speed = actor.speed * cos;
    return occupant;
  }
}

function insert({ occupants }: GraphLane, occupant: Occupant): void {
  let i = occupants.length;
  for (; i > 0 && occupants[i - 1]!.station < occupant.station; i--) occupants[i] = occupants[i - 1]!;
  occupants[i] = occupant;
}

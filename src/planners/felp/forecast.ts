import type { GraphLane } from "../../road/graph-lane.js";
import { type WayOut, wayOut } from "../../road/lane-ends.js";
import type { LaneGraph } from "../../road/lane-graph.js";
import { ALARMING_BRAKE, acc, distanceCovered, NOMINAL_DRIVER } from "../../traffic/car-following.js";
import { accelerationForRoad } from "../../traffic/road-speed.js";
import type { Perception } from "./perception.js";
import { MAX_STEPS, ROLLOUT_STEP } from "./settings.js";

/** The agents' part of a traffic state x_s is one array, with these fields for each agent in turn. */
export const STATION = 0;
export const ARC = 1;
export const SPEED = 2;
export const ACCELERATION = 3;
export const FIELDS = 4;

/** Steps for which an agent that is seen to brake hard is expected to go on doing so. */
const BRAKING_STEPS = 20;
/** Speeding up by more than this many m/s² may go on for this many s. */
const EVERYDAY_ACCELERATION = 1;
const SURGE_TIME = 4;
/** m/s² that an agent is suspected of until it has been seen twice. */
const HARD_ACCELERATION = 3;
/** m/s above the safe speed at which an agent is taken not to heed bends and limits. */
const HEEDLESS = 1.5;

/** One lane of the graph, and its agents: those from `first` up to `end`, front to back. */
export class LaneForecast {
  readonly index: number;
  lane: GraphLane;
  first = 0;
  end = 0;
  wayOut: WayOut | undefined;
  /** The last step that the shared forecast holds for this lane. */
  known = 0;

  constructor(index: number, lane: GraphLane) {
    this.index = index;
    this.lane = lane;
  }
}

/** The ego as the agents of one lane see it. */
export class Presence {
  /** The agent directly behind the ego, or −1 while the ego is not in the lane. */
  follower = -1;
  /** Whether the ego cut in, and so answers for that agent's braking. */
  answerable = false;
  rearArc = 0.5;
  speed = 0.5;
  acceleration = 0.5;
}

const ABSENT = new Presence();

/**
 * Predicts the agents (Eq. 3). Influence only travels backwards along a lane, so every agent that the ego has not
 * got in front of moves the same in all branches of the search. That shared forecast is worked out once, and only
 * as far as a branch asks for it.
 */
export class Forecast {
  readonly lanes: LaneForecast[] = [];
  count = 0;
  halfLength = new Float64Array(0);
  /** m from the lane's centre to the left and right edges of each box, positive left. */
  left = new Float64Array(0);
  right = new Float64Array(0);
  /** m/s that an agent who is speeding up hard may yet gain beyond the forecast. */
  surge = new Float64Array(0);
  #desiredSpeed = new Float64Array(0);
  #braking = new Float64Array(0);
  #drives = new Uint8Array(0);
  #heedsRoad = new Uint8Array(0);
  #shared: Float64Array[] = [];
  readonly #graph: LaneGraph;
  readonly #responsive: boolean;

  /** Agents that are not `responsive` hold their speed. */
  constructor(graph: LaneGraph, responsive: boolean) {
    this.#graph = graph;
    this.#responsive = responsive;
    this.#reserve(16);
  }

  /** Starts again from the vehicles that are registered on the graph. */
  reset(perception: Perception): void {
    const { lanes } = this.#graph;
    const count = lanes.reduce((sum, lane) => sum + lane.occupants.length, 0);
    if (count > this.halfLength.length) this.#reserve(2 * count);
    this.count = 0;
    this.lanes.length = lanes.length;
    for (let index = 0; index < lanes.length; index++) {
      this.lanes[index] ??= new LaneForecast(index, lanes[index]!);
      this.#enrol(this.lanes[index]!, lanes[index]!, perception);
    }
  }

  of(lane: GraphLane): LaneForecast {
    return this.lanes[this.#graph.lanes.indexOf(lane)]!;
  }

  /** The traffic state at a step if the ego were not there. Only the agents of `lane` are sure to be filled in. */
  shared(lane: LaneForecast, step: number): Float64Array {
    for (; lane.known < step; lane.known++) {
      this.advance(lane, lane.first, lane.known, this.#shared[lane.known]!, this.#shared[lane.known + 1]!, ABSENT);
    }
    return this.#shared[step]!;
  }

  /**
   * Moves a lane's agents from `first` on by one step, reading `now` and writing `next`, which may be the same array.
   * Returns the braking in m/s² that the ego is answerable for: what its follower would not have done anyway.
   */
  advance(of: LaneForecast, first: number, step: number, now: Float64Array, next: Float64Array, ego: Presence): number {
    const { lane } = of;
    let leadRear = Number.POSITIVE_INFINITY;
    let leadSpeed = 0;
    let leadAccel = 0;
    if (first > of.first) {
      const ahead = this.shared(of, step);
      const at = (first - 1) * FIELDS;
      leadRear = ahead[at + ARC]! - this.halfLength[first - 1]!;
      leadSpeed = ahead[at + SPEED]!;
      leadAccel = ahead[at + ACCELERATION]!;
    }
    let induced = 0;
    for (let i = first; i < of.end; i++) {
      const at = i * FIELDS;
      const station = now[at + STATION]!;
      const speed = now[at + SPEED]!;
      const front = now[at + ARC]! + this.halfLength[i]!;
      const behindEgo = i === ego.follower;
      let acceleration = 0;
      if (this.#drives[i] && (this.#responsive || (behindEgo && ego.answerable))) {
        let wish = this.#desiredSpeed[i]!;
        let ceiling = step < BRAKING_STEPS ? this.#braking[i]! : Number.POSITIVE_INFINITY;
        if (this.#heedsRoad[i]) {
          wish = Math.min(wish, lane.safeSpeedAt(station));
          ceiling = Math.min(ceiling, accelerationForRoad(lane, station, speed));
        }
        const wanted = behindEgo
          ? acc(NOMINAL_DRIVER, speed, wish, ego.rearArc - front, ego.speed, ego.acceleration)
          : acc(NOMINAL_DRIVER, speed, wish, leadRear - front, leadSpeed, leadAccel);
        if (behindEgo && ego.answerable && wanted < 0) {
          const anyway = acc(NOMINAL_DRIVER, speed, wish, leadRear - front, leadSpeed, leadAccel);
          // A standing car that wants more room does not brake.
          induced = Math.max(0, Math.min(0, anyway, ceiling) - Math.max(wanted, -speed / ROLLOUT_STEP));
        }
        if (this.#responsive) acceleration = Math.max(Math.min(wanted, ceiling), -speed / ROLLOUT_STEP);
      }
      leadRear = front - 2 * this.halfLength[i]!;
      leadSpeed = speed;
      leadAccel = now[at + ACCELERATION]!;
      const moved = station + distanceCovered(speed, acceleration, ROLLOUT_STEP) / lane.stretchAt(station);
      next[at + STATION] = moved;
      next[at + ARC] = lane.arcAt(moved);
      next[at + SPEED] = speed + acceleration * ROLLOUT_STEP;
      next[at + ACCELERATION] = acceleration;
    }
    return induced;
  }

  #enrol(entry: LaneForecast, lane: GraphLane, perception: Perception): void {
    const state = this.#shared[0]!;
    entry.lane = lane;
    entry.first = this.count;
    entry.known = 0;
    entry.wayOut = wayOut(this.#graph, lane);
    for (const { actor, station, offset, speed, halfLength, halfWidth } of lane.occupants) {
      const i = this.count++;
      const { filter, desiredSpeed } = perception.estimateOf(actor.id);
      const { acceleration } = filter;
      state[i * FIELDS + STATION] = station;
      state[i * FIELDS + ARC] = lane.arcAt(station);
      state[i * FIELDS + SPEED] = speed;
      state[i * FIELDS + ACCELERATION] = acceleration;
      this.halfLength[i] = halfLength;
      this.left[i] = offset + halfWidth;
      this.right[i] = offset - halfWidth;
      this.surge[i] =
        Math.max(0, (filter.isNew ? HARD_ACCELERATION : acceleration) - EVERYDAY_ACCELERATION) * SURGE_TIME;
      this.#desiredSpeed[i] = Math.max(0, desiredSpeed);
      this.#braking[i] = acceleration < -ALARMING_BRAKE ? acceleration : Number.POSITIVE_INFINITY;
      // Walkers, objects and whatever comes the wrong way keep their velocity.
      this.#drives[i] = Number((actor.kind === "car" || actor.kind === "truck") && speed >= 0);
      this.#heedsRoad[i] = Number(speed <= lane.safeSpeedAt(station) + HEEDLESS);
    }
    entry.end = this.count;
  }

  #reserve(capacity: number): void {
    this.halfLength = new Float64Array(capacity);
    this.left = new Float64Array(capacity);
    this.right = new Float64Array(capacity);
    this.surge = new Float64Array(capacity);
    this.#desiredSpeed = new Float64Array(capacity);
    this.#braking = new Float64Array(capacity);
    this.#drives = new Uint8Array(capacity);
    this.#heedsRoad = new Uint8Array(capacity);
    this.#shared = Array.from({ length: MAX_STEPS + 1 }, () => new Float64Array(capacity * FIELDS));
  }
}

import { wrapAngle } from "../geometry/angle.js";
import type { Side } from "../opendrive/network.js";
import type { GraphLane } from "../road/graph-lane.js";
import type { Actor, ActorKind } from "../vehicle/actor.js";
import { type Driver, distanceCovered } from "./car-following.js";
import { Reaction } from "./reaction.js";
import type { Script } from "./script.js";

export interface Body {
  readonly kind: ActorKind;
  readonly length: number;
  readonly width: number;
  readonly height: number;
}

/** For an actor that a scenario names and does not size. */
export const BODIES: Record<ActorKind, Body> = {
  car: { kind: "car", length: 4.7, width: 1.9, height: 1.5 },
  truck: { kind: "truck", length: 12, width: 2.5, height: 3.5 },
  pedestrian: { kind: "pedestrian", length: 0.5, width: 0.5, height: 1.8 },
  static: { kind: "static", length: 1, width: 1, height: 1 },
};
/**
 * - `yielding` drivers follow whoever reaches into their lane, as FELP's paper assumes.
 * - `unyielding` ones ignore a car until its centre is in their lane.
 * - `blind` ones ignore everybody, as the scripted vehicles of a test track do.
 */
export type Manner = "yielding" | "unyielding" | "blind";

/** The ways in which a driver may depart from the planner's model. */
export interface Habits {
  readonly manner: Manner;
  /** s. */
  readonly reactionTime: number;
  /** Whether it changes lanes for its own gain. */
  readonly restless: boolean;
}

export const MODEL_HABITS: Habits = { manner: "yielding", reactionTime: 0, restless: false };

/** A lane change is paced by the clock (a scripted cut-in) or by the road covered (a merge). */
export type Pace = { readonly seconds: number } | { readonly metres: number };

/** m of road for each m sideways. Nothing slides: at this, the steepest point of the ease is at 50° to the lane. */
const SHORTEST_EASE = 2.45;

interface LaneChange {
  readonly from: GraphLane;
  readonly startOffset: number;
  readonly pace: Pace;
  /** From 0 to 1. */
  progress: number;
}

/** A simulated road user that follows a lane. While it changes lanes, `lane` is already the new one. */
export class Agent implements Actor {
  readonly id: string;
  readonly kind: ActorKind;
  readonly length: number;
  readonly width: number;
  readonly height: number;
  x = Number.NaN;
  y = Number.NaN;
  z = Number.NaN;
  heading = Number.NaN;
  pitch = Number.NaN;
  speed: number;

  readonly driver: Driver;
  readonly habits: Habits;
  readonly reaction: Reaction;
  /** s at which a restless driver next thinks of changing lanes. */
  nextDecision = 0;
  /** m/s, without the noise. */
  desiredSpeed: number;
  /** The slow noise on the desired speed, in m/s. */
  mood = 0;
  /** m/s² over the last step, and the one chosen for the next. */
  acceleration = 0;
  nextAcceleration = 0;
  lane: GraphLane;
  station: number;
  offset = 0;
  change: LaneChange | undefined;
  /** Set for the actors that a scenario names. */
  script: Script | undefined;

  constructor(id: string, body: Body, driver: Driver, start: AgentStart, habits = MODEL_HABITS) {
    this.id = id;
    this.kind = body.kind;
    this.length = body.length;
    this.width = body.width;
    this.height = body.height;
    this.driver = driver;
    this.habits = habits;
    this.reaction = new Reaction(habits.reactionTime);
    this.speed = start.speed;
    this.desiredSpeed = start.desiredSpeed;
    this.lane = start.lane;
    this.station = start.station;
    this.lane.poseAt(this.station, 0, this);
  }

  /** False while another change goes on, and where there is no lane on that side. */
  startChange(side: Side, pace: Pace): boolean {
    const to = this.lane.neighbour(side, this.station);
    if (!to || this.change) return false;
    this.offset = to.project(this.x, this.y, this.station, { station: 0, offset: 0 }).offset;
    this.change = { from: this.lane, startOffset: this.offset, pace, progress: 0 };
    this.lane = to;
    this.reaction.refresh();
    return true;
  }

  move(dt: number): void {
    const distance = distanceCovered(this.speed, this.nextAcceleration, dt);
    const speed = Math.max(0, this.speed + this.nextAcceleration * dt);
    const offsetBefore = this.offset;
    this.acceleration = (speed - this.speed) / dt;
    this.speed = speed;
    if (this.change) this.#slide(this.change, dt, distance);
    const sideways = this.offset - offsetBefore;
    if (distance === 0 && sideways === 0) return;
    // Sideways motion uses up part of the distance, and off the centre of a bend the way is longer or shorter.
    const forward = Math.sqrt(Math.max(0, distance * distance - sideways * sideways));
    const detour = this.offset === 0 ? 1 : Math.max(0.5, 1 - this.offset * this.lane.curvatureAt(this.station));
    this.station = this.lane.advance(this.station, forward / detour);
    this.lane.poseAt(this.station, this.offset, this);
    if (sideways !== 0) this.heading = wrapAngle(this.heading + Math.atan2(sideways, forward));
  }

  /** A quintic ease, which starts and ends with no sideways speed or acceleration. */
  #slide(change: LaneChange, dt: number, distance: number): void {
    const { pace } = change;
    const wanted = "seconds" in pace ? dt / pace.seconds : distance / pace.metres;
    const u = Math.min(
      1,
      change.progress + Math.min(wanted, distance / (SHORTEST_EASE * Math.abs(change.startOffset))),
    );
    change.progress = u;
    this.offset = change.startOffset * (1 - u * u * u * (10 + u * (6 * u - 15)));
    if (u === 1) this.change = undefined;
  }
}

export interface AgentStart {
  readonly lane: GraphLane;
  readonly station: number;
  readonly speed: number;
  readonly desiredSpeed: number;
}

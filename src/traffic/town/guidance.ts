import type { PathPosition } from "../../road/town/reference-path.js";
import type { Actor } from "../../vehicle/actor.js";

export type StopReason = "red light" | "stop sign" | "give way" | "junction full" | "lane change" | "destination";

export interface Stop {
  /** The station that the front bumper must not pass. It has its margin already: stop within 2 m of it. */
  readonly station: number;
  readonly reason: StopReason;
}

/** An actor that is in the way of a car that keeps to the path. */
export interface Leader {
  readonly actor: Readonly<Actor>;
  /** m that the car can go along the path before it touches. */
  readonly gap: number;
  /** m/s along the path, negative if it comes towards the car. */
  readonly speed: number;
  /** m/s², of its own speed. */
  readonly acceleration: number;
  /** True for traffic, which is followed and queued behind. False for an obstacle, which may be driven round. */
  readonly queueing: boolean;
}

/** What the rules of the road ask of a car on one step. Its position is that of the centre of its box. */
export interface Guidance extends Readonly<PathPosition> {
  /** The nearest place at which it must stop for now. */
  readonly stop: Stop | undefined;
  /** The nearest. */
  readonly leader: Leader | undefined;
  /** The most it may accelerate, in m/s², for the limits, bends and stop ahead. */
  readonly freeAcceleration: number;
  /** The same, and for the nearest queueing leader too. */
  readonly acceleration: number;
}

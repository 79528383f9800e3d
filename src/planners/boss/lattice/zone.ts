import type { Bounds } from "../../../geometry/polygon.js";
import type { Pose } from "../../../geometry/pose.js";
import type { Layer, Observation, Plan } from "../../planner.js";

/** A hard constraint: no part of the car may be there. */
export const FORBIDDEN = 255;

/** The constrained map of section 6.2: where the car may go, and where it would rather not. */
export interface Zone {
  readonly bounds: Bounds;
  /** From 0, the best ground, to `FORBIDDEN`. Each 16 adds the time of driving there once more. Asked once a cell. */
  costAt(x: number, y: number): number;
}

/** An unstructured motion goal (section 6). Poses are of the centre of the box, like an actor's. */
export interface ZoneTask {
  readonly zone: Zone;
  /** The car goes to whichever is cheapest to reach. Those that are blocked are passed over. */
  readonly goals: readonly Pose[];
  /** m/s forwards at the goal. At 0 the car stops exactly there; otherwise it drives through, for a road planner. */
  readonly goalSpeed: number;
}

export interface ZonePlan extends Plan {
  /** Unless it is `driving`, or `arrived` at a speed, the trajectory stops the car. After `no-path` it keeps trying. */
  readonly status: "planning" | "driving" | "arrived" | "no-path";
}

/** Drives to a goal set. Actors that stand are obstacles and are remembered; those that move are given way to. */
export interface ZoneDriver {
  /** Pre-planning (section 7.1): one step's share of the search, for a car that will pass `entry` going forwards. */
  prepare(entry: Pose, observation: Observation): void;
  /** Called on every step, from any pose and speed. */
  plan(observation: Observation): ZonePlan;
  layers(): readonly Layer[];
}

import type { LoadedMap } from "../opendrive/load.js";
import type { Layer, Plan } from "../planners/planner.js";
import type { Scenario } from "../scenario/schema.js";
import type { Stage } from "../scenario/stage.js";
import type { Vehicle } from "../vehicle/vehicle.js";
import type { WorldState } from "../world/world.js";
import type { Summary } from "./summary.js";

/** What is settled before the first step. */
export interface Run {
  readonly scenario: Scenario;
  readonly map: LoadedMap;
  readonly stage: Stage;
  readonly vehicle: Vehicle;
}

/** The world at one step, and the plan made from it. Valid until the next step. */
export interface Frame extends WorldState {
  readonly plan: Plan;
  readonly planningMs: number;
  /** The planner's pictures of this plan, drawn when asked for. */
  layers(): readonly Layer[];
}

export interface RunEvent {
  readonly time: number;
  /** Such as lane-change, fallback, near-miss, collision, agent-collision, off-road or stuck. */
  readonly kind: string;
  /** It may hold users' names, unescaped. */
  readonly text: string;
}

/** What the judge made of a frame. A figure that has no sample at this step is NaN. */
export interface Findings {
  acceleration: number;
  /** Of the step before: it is a central difference. */
  jerk: number;
  headway: number;
  readonly events: RunEvent[];
}

/** Reads a run as it goes. The loop waits for any promise, and a throw aborts the run. */
export interface Observer {
  start?(run: Run): void | Promise<void>;
  step?(frame: Frame, findings: Readonly<Findings>): void | Promise<void>;
  /** Called if `start` succeeded, however the run then ends, and even if another observer has failed. */
  finish?(summary: Summary): void | Promise<void>;
}

import type { RouteMap } from "../road/route-map.js";
import type { Lights } from "../road/town/lights.js";
import type { Actor } from "../vehicle/actor.js";
import type { Trajectory } from "../vehicle/trajectory.js";
import type { Vehicle } from "../vehicle/vehicle.js";

/** How well the other actors are seen. The ego's own state is always exact. */
export interface SensorSpecification {
  /** m. */
  readonly range: number;
  /** s by which the actors of an observation are older than its time. */
  readonly latency: number;
  /** Standard deviations of white noise: m in x and in y, m/s, and rad. */
  readonly noise: { readonly position: number; readonly speed: number; readonly heading: number };
}

/** What a planner is told once, before the first step. */
export interface PlannerContext {
  readonly map: RouteMap;
  readonly vehicle: Vehicle;
  /** s between two calls of `plan`. */
  readonly step: number;
  /** m/s that the ego would like on an empty, straight road. */
  readonly desiredSpeed: number;
  readonly sensor: SensorSpecification;
  readonly seed: number;
  /** The scenario's `plannerOptions`, as written. They are for planners loaded from a file. */
  readonly options: Readonly<Record<string, unknown>>;
}

export interface ObservedActor extends Readonly<Actor> {
  /** m/s. Only where the scenario reveals it. */
  readonly desiredSpeed?: number | undefined;
}

export interface Observation {
  /** s since the start. */
  readonly time: number;
  readonly ego: Readonly<Actor>;
  /** Those within sensor range. */
  readonly actors: readonly ObservedActor[];
  /** In a town. */
  readonly lights?: Lights | undefined;
}

/** It need only stay valid until the next call of `plan`. */
export interface Plan {
  readonly trajectory: Trajectory;
  /** A few words on what the planner is doing, such as "change left". */
  readonly decision?: string | undefined;
  /** Set when no plan was feasible and the trajectory is the safest stop: the reason. */
  readonly fallback?: string | undefined;
}

/** A line that a planner draws on the replay. */
export interface LayerLine {
  /** x and y in turn, in m. */
  readonly points: readonly number[];
  /** Lines of one kind share a colour and a legend entry. */
  readonly kind: string;
  readonly label?: string | undefined;
}

/** Values on a grid that is aligned with x and y, such as a cost map. */
export interface LayerGrid {
  /** m: the corner with the least x and y, and the side of a cell. */
  readonly x: number;
  readonly y: number;
  readonly cellSize: number;
  readonly columns: number;
  /** Row by row towards rising y, from 0 (not drawn) to 255 (darkest). */
  readonly cells: Uint8Array;
}

/** Something that explains a plan. Viewers switch layers on and off by name. */
export interface Layer {
  readonly name: string;
  readonly lines?: readonly LayerLine[];
  readonly grid?: LayerGrid;
}

export interface Planner {
  /** Called on every step. It never throws because traffic is hard: it falls back. */
  plan(observation: Observation): Plan;
  /** Pictures of the last plan. Called only on the steps that are drawn, and never counted as planning time. */
  layers?(): readonly Layer[];
}

/** The default export of a planner's module. */
export type PlannerFactory = (context: PlannerContext) => Planner;

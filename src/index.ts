// The public API: the types that a planner of your own is written against, and the summary that a run leaves.
export type {
  Layer,
  LayerGrid,
  LayerLine,
  Observation,
  ObservedActor,
  Plan,
  Planner,
  PlannerContext,
  PlannerFactory,
} from "./planners/planner.js";
export type { RouteMap, Waypoint } from "./road/route-map.js";
export type { Criterion, Metric, Summary } from "./run/summary.js";
export type { Trajectory, TrajectoryPoint } from "./vehicle/trajectory.js";
export type { Vehicle } from "./vehicle/vehicle.js";

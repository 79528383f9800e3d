export interface UrbanSettings {
  /** Section III-B. */
  readonly oneShot: boolean;
  /** Section III-C. */
  readonly purePursuit: boolean;
  /** How many nodes one search expands to improve on its first solution. */
  readonly expansions: number;
  /** s of wall clock that every search takes instead, as in the paper. Runs are then no longer repeatable. */
  readonly timeBudget?: number | undefined;
}

export const URBAN_DEFAULTS: UrbanSettings = { oneShot: true, purePursuit: true, expansions: 60 };

/** L, m: the length of an edge, and the distance driven between two searches. */
export const EDGE_LENGTH = 3;
/** m along the route. */
export const GOAL_DISTANCE = 30;
/** v_min and −v_neg, m/s. */
export const CREEP_SPEED = 1;
/** −a_neg, m/s²: how hard the slower half of a node's children brake. */
export const SEARCH_BRAKE = 2.5;
/** m/s² that no trajectory exceeds. */
export const MAX_LATERAL_ACCELERATION = 3.5;
/** s between two predicted poses of a moving obstacle, and how many there are: one for each dynamic grid. */
export const INTERVAL = 0.25;
export const INTERVALS = 32;
/** m/s from which the car can still stop within the 30 m that it has planned. */
export const TOP_SPEED = 17;

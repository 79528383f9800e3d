export interface Metric {
  readonly count: number;
  readonly mean: number;
  readonly min: number;
  readonly p1: number;
  readonly p50: number;
  readonly p99: number;
  readonly max: number;
}

export const METRIC_UNITS = {
  jerk: "m/s³",
  acceleration: "m/s²",
  lateralAcceleration: "m/s²",
  speed: "m/s",
  headway: "s",
  inducedBrake: "m/s²",
  pathError: "m",
  planningMs: "ms",
} as const;

export type MetricName = keyof typeof METRIC_UNITS;

export interface Criterion {
  readonly name: string;
  readonly passed: boolean;
  readonly value: number | null;
  readonly limit: number | null;
  /** Of a failure: the simulated s at which it came about, and what happened. */
  readonly time?: number;
  readonly reason?: string;
}

/** What the judge finds. docs/runs.md defines each figure. */
export interface Figures {
  readonly simulatedSeconds: number;
  readonly distance: number;
  readonly laneChanges: number;
  readonly fallbacks: number;
  readonly collisions: number;
  readonly atFaultCollisions: number;
  readonly agentCollisions: number;
  /** null for a figure with no samples. */
  readonly metrics: Readonly<Record<MetricName, Metric | null>>;
  readonly criteria: readonly Criterion[];
}

/** `summary.json`. */
export interface Summary extends Figures {
  readonly formatVersion: 1;
  readonly scenario: string;
  readonly map: string;
  readonly planner: string;
  readonly world: string;
  readonly seed: number;
  readonly status: "passed" | "failed" | "aborted";
  /** Why the run ended. */
  readonly ending: string;
  readonly wallSeconds: number;
}

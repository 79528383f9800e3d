import { METRIC_UNITS, type Metric, type MetricName, type Summary } from "../run/summary.js";

const TOTALS = [
  "simulatedSeconds",
  "distance",
  "laneChanges",
  "fallbacks",
  "collisions",
  "atFaultCollisions",
  "agentCollisions",
] as const;
const STATISTICS = ["mean", "min", "p1", "p50", "p99", "max"] as const satisfies (keyof Metric)[];

/** One number of a run's summary, such as `collisions` or `jerk.p99`. */
export type Figure = (typeof TOTALS)[number] | `${MetricName}.${(typeof STATISTICS)[number]}`;

export const FIGURES: readonly Figure[] = [
  ...TOTALS,
  ...(Object.keys(METRIC_UNITS) as MetricName[]).flatMap((metric) =>
    STATISTICS.map((statistic): Figure => `${metric}.${statistic}`),
  ),
];

/** null where the run has no sample of it. */
export function figureOf(summary: Summary | null, figure: Figure): number | null {
  const [name, statistic] = figure.split(".") as [string, keyof Metric | undefined];
  const value = statistic ? summary?.metrics[name as MetricName]?.[statistic] : summary?.[name as "distance"];
  return value ?? null;
}

/** How much worse `now` is than `before`: negative where it is better. */
export function worsening(figure: Figure, before: number, now: number): number {
  const rise = now - before;
  if (/^(distance|speed\.|headway\.)/.test(figure)) return -rise;
  if (/^(jerk|acceleration|lateralAcceleration)\./.test(figure)) return Math.abs(now) - Math.abs(before);
  // Neither more nor fewer of these is better in itself.
  if (figure === "laneChanges" || figure === "simulatedSeconds") return Math.abs(rise);
  return rise;
}

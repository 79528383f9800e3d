import { printable } from "../base/text.js";
import { type Criterion, METRIC_UNITS, type MetricName, type Summary } from "../run/summary.js";
import { table } from "./table.js";

const COLUMNS = ["min", "p1", "p50", "mean", "p99", "max"] as const;

/** A summary for people. */
export function summaryText(summary: Summary): string {
  const { scenario, map, planner, world, seed, simulatedSeconds, wallSeconds, distance } = summary;
  return [
    printable(
      `${summary.status.toUpperCase()}  ${scenario} on ${map}, planner ${planner}, ${world} world, seed ${seed}`,
    ),
    printable(`Ended because ${summary.ending}`.replace(/\.?$/, ".")),
    "",
    `${simulatedSeconds} s simulated in ${wallSeconds.toFixed(1)} s, ${(distance / 1000).toFixed(2)} km driven`,
    `lane changes ${summary.laneChanges}, fallbacks ${summary.fallbacks}, collisions ${summary.collisions} ` +
      `(${summary.atFaultCollisions} at fault), collisions between agents ${summary.agentCollisions}`,
    "",
    ...table(summary.criteria.map(criterionRow), Infinity),
    "",
    ...table([["", "", ...COLUMNS], ...metricRows(summary)], 2),
  ].join("\n");
}

function criterionRow({ name, passed, value, limit, time, reason }: Criterion): string[] {
  const figure = `${value === null ? "none" : Number(value.toFixed(3))}${limit === null ? "" : ` (limit ${limit})`}`;
  const failure = reason ? `${time === undefined ? "" : `at ${time} s: `}${reason}` : "";
  return [passed ? "pass" : "FAIL", name, figure, failure].map(printable);
}

function metricRows({ metrics }: Summary): string[][] {
  return Object.entries(METRIC_UNITS).map(([name, unit]) => {
    const metric = metrics[name as MetricName];
    const digits = unit === "m" || unit === "ms" ? 3 : 2;
    const cell = (value: number | undefined): string => value?.toFixed(digits).replace(/^-(?=[0.]+$)/, "") ?? "-";
    return [name, unit, ...COLUMNS.map((column) => cell(metric?.[column]))];
  });
}

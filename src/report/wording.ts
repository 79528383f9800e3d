import type { MetricName } from "../run/summary.js";

export const METRIC_TITLES: Record<MetricName, string> = {
  speed: "Speed",
  acceleration: "Acceleration",
  jerk: "Jerk",
  lateralAcceleration: "Lateral acceleration",
  headway: "Headway",
  inducedBrake: "Induced braking",
  pathError: "Path error",
  planningMs: "Planning time",
};

/** A dash where there is no sample. */
export function metricText(name: MetricName, value: number | undefined): string {
  if (value === undefined || Number.isNaN(value)) return "–";
  const finest = name === "pathError" || name === "planningMs" ? 3 : 2;
  const digits = Math.abs(value) < 10 ? finest : 1;
  return value
    .toFixed(digits)
    .replace(/^-(?=[0.]+$)/, "")
    .replace("-", "−");
}

/** Such as 1:05.25. */
export function clockText(seconds: number, digits = 2): string {
  const rounded = Number(seconds.toFixed(digits));
  return `${Math.floor(rounded / 60)}:${(rounded % 60).toFixed(digits).padStart(digits > 0 ? digits + 3 : 2, "0")}`;
}

const ROUTINE = new Set(["lane-change", "checkpoint", "manoeuvre", "parked", "arrived"]);
const WARNINGS = new Set(["fallback", "near-miss"]);

export type Severity = "routine" | "warning" | "fault";

/** Of a kind of event. One that is not known here is taken for a fault, so that it is not overlooked. */
export function severityOf(kind: string): Severity {
  return ROUTINE.has(kind) ? "routine" : WARNINGS.has(kind) ? "warning" : "fault";
}

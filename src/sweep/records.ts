import { matchChoice } from "../base/text.js";
import { describeParameters, matches, type Point, pointsOf, type Sweep } from "./group.js";
import type { Result } from "./job.js";
import type { Journal } from "./journal.js";

/** A run with its result. */
export interface RunRecord extends Point, Result {
  /** Whether it failed, but only in ways that the sweep's `mayFail` allows. */
  readonly allowed: boolean;
}

/** The runs that have a result, in the sweep's order, whatever order they ended in. */
export function* recordsOf(sweep: Sweep, journal: Journal): Generator<RunRecord> {
  for (const point of pointsOf(sweep)) {
    const result = journal.get(point.index);
    if (result) yield { ...result, ...point, allowed: isAllowed(point, result) };
  }
}

export function failedCriteria(summary: { criteria: readonly { name: string; passed: boolean }[] } | null): string[] {
  return summary?.criteria.filter(({ passed }) => !passed).map(({ name }) => name) ?? [];
}

/** Such as `merge planner=felp seed=3`. */
export function titleOf({ group, parameters }: Point): string {
  return `${group.name} ${describeParameters(parameters)}`.trimEnd();
}

/** An aborted run is never allowed: it says nothing about the criteria that do count. */
function isAllowed({ group, parameters }: Point, { status, summary }: Result): boolean {
  if (status !== "failed") return false;
  const rules = group.mayFail.filter(({ where }) => matches(where, parameters));
  return failedCriteria(summary).every((name) =>
    rules.some(({ criteria }) => !criteria || criteria.some((each) => matchChoice(each, [name]))),
  );
}

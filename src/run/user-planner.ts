import { pathToFileURL } from "node:url";
import { InputError, messageOf } from "../base/errors.js";
import { isFile } from "../base/input-file.js";
import { printable } from "../base/text.js";
import type { Plan, Planner, PlannerFactory } from "../planners/planner.js";

const POINT_FIELDS = ["time", "x", "y", "heading", "curvature", "speed", "acceleration"] as const;

let loads = 0;

/** The factory that a module exports. Whatever it throws or gets wrong becomes an `InputError` that names the file. */
export async function loadUserPlanner(path: string): Promise<PlannerFactory> {
  const refuse = (problem: string): InputError => new InputError(`${printable(path)}: ${problem}`);
  if (!isFile(path)) throw refuse("there is no such planner file.");
  // Loaded afresh each time, or what the module keeps in its own variables would pass from one run of a sweep to the next.
  const url = `${pathToFileURL(path).href}?load=${++loads}`;
  const guarded = <T>(when: string, call: () => T): T => {
    try {
      return call();
    } catch (error) {
      const line = error instanceof Error ? error.stack?.split(`${url}:`)[1]?.match(/^\d+/)?.[0] : undefined;
      throw refuse(`the planner threw ${when}${line ? `, on line ${line}` : ""}: ${printable(messageOf(error))}`);
    }
  };
  const module: { default?: unknown } = await import(url).catch((error: unknown) => {
    throw refuse(`cannot be loaded as a JavaScript module: ${printable(messageOf(error))}`);
  });
  if (typeof module.default !== "function") {
    throw refuse("its default export must be a function that takes the context and returns { plan(observation) }.");
  }
  return (context) => {
    const planner: Planner | undefined = guarded("at the start", () => (module.default as PlannerFactory)(context));
    if (typeof planner?.plan !== "function") throw refuse("its default export must return an object with plan().");
    return {
      plan(observation) {
        const when = `at ${observation.time.toFixed(2)} s`;
        const plan = guarded(when, () => planner.plan(observation));
        const problem = problemWith(plan);
        if (problem) throw refuse(`the plan ${when} is wrong: ${problem}.`);
        return plan;
      },
      layers: () => guarded("in layers()", () => planner.layers?.() ?? []),
    };
  };
}

function problemWith(plan: Plan | undefined): string | undefined {
  if (plan instanceof Promise) return "plan() must return it at once, not a promise of it";
  if (!Array.isArray(plan?.trajectory) || plan.trajectory.length === 0) {
    return "it must be { trajectory }, with a list of at least one point";
  }
  for (const key of ["decision", "fallback"] as const) {
    if (plan[key] !== undefined && typeof plan[key] !== "string") return `${key} must be text, or left out`;
  }
  for (const [i, point] of plan.trajectory.entries()) {
    const field = POINT_FIELDS.find((name) => !Number.isFinite(point?.[name]));
    if (field) return `trajectory[${i}].${field} must be a finite number`;
    if (i === 0 ? point.time !== 0 : point.time <= plan.trajectory[i - 1].time) {
      return `trajectory[${i}].time is ${point.time}, but times must start at 0 and rise`;
    }
  }
  return undefined;
}

import { InputError } from "../base/errors.js";
import { didYouMean } from "../base/nearest.js";
import { matchChoice, quoted } from "../base/text.js";
import { createFelp } from "../planners/felp/felp.js";
import { VARIANTS } from "../planners/felp/settings.js";
import type { Planner, PlannerContext } from "../planners/planner.js";
import { UrbanPlanner } from "../planners/urban/urban.js";
import { isPath } from "../scenario/load.js";
import { createAuto, createBoss } from "./missions.js";
import type { Run } from "./observer.js";
import { guideFor } from "./town/guide-for.js";
import { loadUserPlanner } from "./user-planner.js";

export interface PlannerChoice {
  /** As summaries give it. */
  readonly name: string;
  create(context: PlannerContext, run: Run): Planner;
}

type BuiltIn = PlannerChoice & { readonly description: string };

function felp(name: keyof typeof VARIANTS, description: string): BuiltIn {
  return {
    name,
    description,
    create: (context, { scenario }) =>
      createFelp(context, { settings: scenario.felp, variant: VARIANTS[name], rules: scenario.speedRules }),
  };
}

const FELP = felp(
  "felp",
  "highways: a lattice of lane changes, with speed from a driver model and traffic that reacts",
);

export const PLANNERS: readonly BuiltIn[] = [
  FELP,
  felp("c-felp", "FELP with at most one lane change in a plan"),
  felp("r-felp", "FELP keeping one traffic state at each waypoint"),
  felp("stlp", "the baseline: a lattice of constant accelerations, among traffic at constant velocity"),
  {
    name: "urban",
    description: "streets: anytime A* over clothoids, with one-shot and pure-pursuit expansions",
    create: (context, run) => new UrbanPlanner(context, guideFor(run), run.scenario.urban),
  },
  {
    name: "boss",
    description: "streets and lots: trajectories along a lane, turns, and a lattice for parking and recovery",
    create: (_, run) => createBoss(run),
  },
  {
    name: "auto",
    description: "felp on highways, urban in streets and Boss's lattice in lots",
    create: (context, run) =>
      createAuto(
        run,
        () => FELP.create(context, run),
        (guide) => new UrbanPlanner(context, guide, run.scenario.urban),
      ),
  },
];

/** A built-in planner by name, or a user's by its path. */
export async function choosePlanner(nameOrPath: string): Promise<PlannerChoice> {
  if (isPath(nameOrPath)) {
    const factory = await loadUserPlanner(nameOrPath);
    return { name: nameOrPath, create: (context) => factory(context) };
  }
  const names = PLANNERS.map(({ name }) => name);
  const match = matchChoice(nameOrPath, names);
  if (match) return PLANNERS[names.indexOf(match)]!;
  const advice = didYouMean(nameOrPath, names) || `Give the path of a module, or one of: ${names.join(", ")}.`;
  throw new InputError(`There is no planner ${quoted(nameOrPath)}. ${advice}`);
}

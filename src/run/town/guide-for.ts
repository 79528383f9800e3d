import { InputError } from "../../base/errors.js";
import { quoted } from "../../base/text.js";
import type { TownGuide } from "../../planners/town/guidance.js";
import { createGuide } from "../../planners/town/guide.js";
import type { Run } from "../observer.js";

/** The town rules for a planner that needs them. */
export function guideFor({ scenario, stage }: Run): TownGuide {
  if (stage.journey) return createGuide(scenario.ego, stage.journey);
  const problem = `Planner ${quoted(scenario.planner)} drives in towns, and scenario ${quoted(scenario.name)} has no town key`;
  throw new InputError(`${problem}. Choose a scenario such as town, or another planner.`);
}

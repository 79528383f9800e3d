import { InputError } from "../base/errors.js";
import { quoted } from "../base/text.js";
import type { LoadedMap } from "../opendrive/load.js";
import { stageHighway } from "./highway/stage.js";
import { stageLot } from "./lot/stage.js";
import type { Scenario } from "./schema.js";
import type { Stage } from "./stage.js";
import { stageTown } from "./town/stage.js";

/** Throws an `InputError` that says why, where the map has no place for the scenario. */
export function stageScenario(scenario: Scenario, map: LoadedMap): Stage {
  try {
    return scenario.lot ? stageLot(scenario, scenario.lot, map, stageRoads) : stageRoads(scenario, map);
  } catch (error) {
    const subject = `Scenario ${quoted(scenario.name)}`;
    if (!(error instanceof InputError) || error.message.startsWith(subject)) throw error;
    throw new InputError(`${subject}: ${error.message}`);
  }
}

function stageRoads(scenario: Scenario, map: LoadedMap): Stage {
  return scenario.town ? stageTown(scenario, map) : stageHighway(scenario, map);
}

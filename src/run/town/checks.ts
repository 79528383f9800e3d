import type { Check } from "../criteria.js";
import type { Run } from "../observer.js";
import { ArrivalCheck } from "./arrival.js";
import { EventChecks } from "./events.js";
import { ReversingCheck } from "./reversing.js";
import { SignalCheck } from "./signals.js";

/** The criteria of a town scenario. Other scenarios have none of them. */
export function townChecks({ scenario: { town }, stage, map }: Run): Check[] {
  if (!town || !stage.journey) return [];
  return [
    // A journey that ends in a lot is judged by how the car parks.
    ...(town.criteria.arrive && !stage.lot ? [new ArrivalCheck(stage.journey)] : []),
    new SignalCheck(map.network, town.criteria),
    new ReversingCheck(town, stage.lot),
    new EventChecks(town.events, stage.journey.path),
  ];
}

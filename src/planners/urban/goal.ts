import { Configuration } from "./configuration.js";
import type { Corridor } from "./corridor.js";
import type { Grids } from "./grids.js";
import type { VehicleModel } from "./model.js";
import { NEAR_GOAL } from "./search.js";
import { GOAL_DISTANCE } from "./settings.js";

/** m that the goal may move to find a place where the car fits. */
const SLACK = 16;

const at = new Configuration();

/**
 * The sample of the corridor to plan to from `station`: 30 m on, or just past the destination. It moves on out of a
 * corner that the car cannot take on the centre line, and back from the end of a road.
 */
export function chooseGoal(
  model: VehicleModel,
  corridor: Corridor,
  grids: Grids,
  station: number,
  destination: number,
): number {
  const fits = (index: number): boolean => {
    for (let i = corridor.indexOf(corridor.stationOf(index) - NEAR_GOAL); i <= index; i++) {
      corridor.place(i, 0, at);
      if (Math.abs(at.curvature) > model.maxCurvature || grids.roadClearance(at) < 0) return false;
    }
    return true;
  };
  const wanted = Math.min(station + GOAL_DISTANCE, Math.max(station, destination) + NEAR_GOAL);
  const first = corridor.indexOf(wanted);
  for (let i = first; i <= corridor.indexOf(wanted + SLACK); i++) if (fits(i)) return i;
  if (wanted + SLACK < destination) return first;
  for (let i = first; i > corridor.indexOf(Math.max(station, wanted - SLACK)); i--) if (fits(i)) return i;
  return first;
}

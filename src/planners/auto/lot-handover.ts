import { boxCorners, polygonContains } from "../../geometry/polygon.js";
import type { Pose } from "../../geometry/pose.js";
import { norm } from "../../geometry/scalar.js";
import type { Lot } from "../../road/lot.js";
import type { Observation, Planner } from "../planner.js";

/** A planner that can start its search while another still drives. */
export interface LotPlanner extends Planner {
  prepare(entry: Pose, observation: Observation): void;
}

/** m from a lot's entry within which the way to the spot is planned beforehand. */
const APPROACH = 80;

/** Drives with `road` until the whole car is in the lot, and from then on with `parking`, which has its plan ready. */
export function endingInLot(road: Planner, parking: LotPlanner, lot: Lot): Planner {
  let inLot = false;
  return {
    plan(observation) {
      const { ego } = observation;
      const isNear = norm(ego.x - lot.entry.x, ego.y - lot.entry.y) < APPROACH;
      inLot ||= isNear && boxCorners(ego).every(({ x, y }) => polygonContains(lot.outline, x, y));
      if (inLot) {
        const plan = parking.plan(observation);
        return { ...plan, decision: `lot: ${plan.decision ?? "drive"}` };
      }
      if (isNear) parking.prepare(lot.entry, observation);
      return road.plan(observation);
    },
    layers: () => [...(inLot ? [] : (road.layers?.() ?? [])), ...(parking.layers?.() ?? [])],
  };
}

import { boundsOf, polygonContains, signedDistance } from "../../../geometry/polygon.js";
import type { Pose } from "../../../geometry/pose.js";
import type { Lot } from "../../../road/lot.js";
import type { Vehicle } from "../../../vehicle/vehicle.js";
import type { Layer, Observation } from "../../planner.js";
import { CRUISE_SPEED } from "./cost.js";
import { LatticeDriver } from "./driver.js";
import { distanceBetween } from "./path.js";
import { CELL } from "./state.js";
import { FORBIDDEN, type Zone, type ZoneDriver, type ZonePlan } from "./zone.js";

/** The costly buffer along kerbs: its width in m, and its cost at the kerb. */
const BUFFER = 2;
const BUFFER_COST = 32;
const BAY_COST = 48;
/** m from the spot within which the way out is planned. By then the cars beside it have been seen. */
const NEARLY_THERE = 12;
/** s that the car stays in its spot before it leaves. */
const STAY = 2;

/** The constrained map of section 7.1. */
export function lotZone({ outline, islands, bays }: Lot): Zone {
  const marked = bays.map((bay) => ({ bay, ...boundsOf(bay) }));
  return {
    bounds: boundsOf(outline),
    costAt(x, y) {
      let room = -signedDistance(outline, x, y);
      for (const island of islands) room = Math.min(room, signedDistance(island, x, y));
      if (room < CELL / 2) return FORBIDDEN;
      const inBay = marked.some(
        (at) => x >= at.minX && x <= at.maxX && y >= at.minY && y <= at.maxY && polygonContains(at.bay, x, y),
      );
      return Math.max(inBay ? BAY_COST : 0, BUFFER_COST * (1 - room / BUFFER));
    },
  };
}

/** Parks, and leaves again if the lot says so. It has `arrived` when all of that is done. */
export function createLotDriver(vehicle: Vehicle, lot: Lot): ZoneDriver {
  return new LotDriver(vehicle, lot);
}

class LotDriver implements ZoneDriver {
  readonly #spot: Pose;
  readonly #wayIn: LatticeDriver;
  readonly #wayOut: LatticeDriver | undefined;
  #parkedAt: number | undefined;
  #leaving = false;

  constructor(vehicle: Vehicle, lot: Lot) {
    const zone = lotZone(lot);
    this.#spot = lot.spot;
    this.#wayIn = new LatticeDriver(vehicle, { zone, goals: [lot.spot], goalSpeed: 0 });
    if (lot.leave) this.#wayOut = new LatticeDriver(vehicle, { zone, goals: [lot.exit], goalSpeed: CRUISE_SPEED });
  }

  prepare(entry: Pose, observation: Observation): void {
    this.#wayIn.prepare(entry, observation);
  }

  plan(observation: Observation): ZonePlan {
    const wayOut = this.#wayOut;
    this.#leaving ||= observation.time - (this.#parkedAt ?? Infinity) >= STAY;
    if (wayOut && this.#leaving) return wayOut.plan(observation);
    const plan = this.#wayIn.plan(observation);
    const parked = plan.status === "arrived";
    if (!wayOut) return parked ? { ...plan, decision: "parked" } : plan;
    // Section 7.1: a second planner works on the way out, in the steps that the first has no use for.
    wayOut.watch(this.#spot, 0, observation);
    if (this.#wayIn.idle && distanceBetween(observation.ego, this.#spot) < NEARLY_THERE) wayOut.think();
    if (!parked) return plan;
    this.#parkedAt ??= observation.time;
    return { ...plan, decision: "parked", status: "driving" };
  }

  layers(): readonly Layer[] {
    if (!this.#wayOut) return this.#wayIn.layers();
    return this.#leaving ? this.#wayOut.layers() : [...this.#wayIn.layers(), this.#wayOut.pathLayer("way out")];
  }
}

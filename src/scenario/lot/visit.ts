import { wrapAngle } from "../../geometry/angle.js";
import { Frame } from "../../geometry/frame.js";
import type { Lot } from "../../road/lot.js";
import type { Actor } from "../../vehicle/actor.js";
import { STEP } from "../schema.js";
import type { LotSettings } from "./schema.js";

/** A car has parked once it has stood for this many s, within this many m of the spot's centre. */
const STAY = 1.5;
const IN_SPOT = 1;
/** One that is not within the limits has this many s to move again, since it may only be giving way. */
const SECOND_THOUGHTS = 10;
const AT_REST = 0.01;
/** It has left once it is past the exit, within this many m of it. */
const AT_EXIT = 2;

/** How far a visit to a lot has got, from where the ego really is. */
export class Visit {
  /** m and rad by which the car was off the spot when it parked best. */
  parked: { readonly distance: number; readonly angle: number } | undefined;
  /** It stands in the spot, and is not expected to do better. */
  hasSettled = false;
  hasLeft = false;
  #steps = 0;
  #wasGood = false;

  constructor(
    private readonly lot: Lot,
    private readonly limits: LotSettings,
  ) {}

  /** To be called once on every step. */
  update(ego: Actor): void {
    const { spot, exit } = this.lot;
    const distance = Math.hypot(ego.x - spot.x, ego.y - spot.y);
    this.#steps = distance < IN_SPOT && Math.abs(ego.speed) < AT_REST ? this.#steps + 1 : 0;
    const angle = Math.abs(wrapAngle(ego.heading - spot.heading));
    const good = distance <= this.limits.maxDistance && angle <= this.limits.maxAngle;
    const stood = this.#steps * STEP;
    if (stood >= STAY && (good || !this.#wasGood)) {
      this.parked = { distance, angle };
      this.#wasGood = good;
    }
    this.hasSettled = stood >= (good ? STAY : SECOND_THOUGHTS);
    if (!this.parked) return;
    const { x, y } = new Frame(exit).localPoint(ego);
    this.hasLeft ||= x >= 0 && Math.hypot(x, y) < AT_EXIT && ego.speed * Math.cos(ego.heading - exit.heading) > 0;
  }
}

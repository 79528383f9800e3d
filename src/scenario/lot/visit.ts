import { wrapAngle } from "../../geometry/angle.js";
import { Frame } from "../../geometry/frame.js";
import type { Lot } from "../../road/lot.js";
import type { Actor } from "../../vehicle/actor.js";
import { STEP } from "../schema.js";

/** A car has parked once it has stood for this many s, within this many m of the spot's centre. */
const STAY = 1.5;
const IN_SPOT = 1;
const AT_REST = 0.01;
/** It has left once it is past the exit, within this many m of it. */
const AT_EXIT = 2;

/** How far a visit to a lot has got, from where the ego really is. */
export class Visit {
  /** m and rad by which the car was off the spot when it last parked. */
  parked: { readonly distance: number; readonly angle: number } | undefined;
  hasLeft = false;
  #steps = 0;

  constructor(private readonly lot: Lot) {}

  /** To be called once on every step. */
  update(ego: Actor): void {
    const { spot, exit } = this.lot;
    const distance = Math.hypot(ego.x - spot.x, ego.y - spot.y);
    this.#steps = distance < IN_SPOT && Math.abs(ego.speed) < AT_REST ? this.#steps + 1 : 0;
    if (this.#steps * STEP >= STAY) this.parked = { distance, angle: Math.abs(wrapAngle(ego.heading - spot.heading)) };
    if (!this.parked) return;
    const { x, y } = new Frame(exit).localPoint(ego);
    this.hasLeft ||= x >= 0 && Math.hypot(x, y) < AT_EXIT && ego.speed * Math.cos(ego.heading - exit.heading) > 0;
  }
}

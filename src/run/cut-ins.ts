import { gapBetween } from "../road/registration.js";
import type { LaneView } from "./lane-view.js";

/** UN R157, 5.2.5.2: a cut-in must be avoided when its time to collision is above closing speed / (2 · 6 m/s²) + 0.35 s. */
const BRAKE = 6;
const DELAY = 0.35;

/** Knows which cars have cut in on the ego too late for any driver to be held to a miss. */
export class CutIns {
  readonly #unavoidable = new Set<string>();
  #inLane = new Set<string>();
  #wereInLane = new Set<string>();
  #started = false;

  /** A cut-in is judged at the step on which its box first reaches into the ego's lane. */
  update(view: LaneView): void {
    const { ego } = view;
    if (!ego) return;
    const lane = view.position.lane!;
    [this.#inLane, this.#wereInLane] = [this.#wereInLane, this.#inLane];
    this.#inLane.clear();
    for (const other of lane.occupants) {
      const { id } = other.actor;
      this.#inLane.add(id);
      // A car that the ego has itself moved in behind is no cut-in.
      if (this.#wereInLane.has(id) || !this.#started || !view.withinOneLane) continue;
      const closing = Math.max(0, ego.speed - other.speed);
      if (gapBetween(lane, ego, other) > closing * (closing / (2 * BRAKE) + DELAY)) this.#unavoidable.delete(id);
      else this.#unavoidable.add(id);
    }
    for (const id of this.#unavoidable) if (!this.#inLane.has(id)) this.#unavoidable.delete(id);
    this.#started = true;
  }

  isUnavoidable(id: string): boolean {
    return this.#unavoidable.has(id);
  }
}

import { polygonContains } from "../../geometry/polygon.js";
import { norm } from "../../geometry/scalar.js";
import type { Lot } from "../../road/lot.js";
import { STEP } from "../../scenario/schema.js";
import type { TownSettings } from "../../scenario/town/schema.js";
import { Ceiling, type Check } from "../criteria.js";
import type { Findings, Frame } from "../observer.js";
import type { Criterion } from "../summary.js";

/** m within which an actor that the scenario names is a reason to reverse. */
const REASON_WITHIN = 50;

/** Adds up the m reversed outside a lot, with none of the scenario's named actors near. Ordinary traffic is no reason. */
export class ReversingCheck implements Check {
  readonly #named: ReadonlySet<string>;
  readonly #ceiling: Ceiling;
  readonly #lot: Lot | undefined;
  #reversed = 0;

  constructor({ actors, criteria }: TownSettings, lot: Lot | undefined) {
    this.#lot = lot;
    this.#named = new Set(actors.map(({ id }) => id));
    this.#ceiling = new Ceiling("no-needless-reversing", criteria.maxNeedlessReversing);
  }

  step({ time, ego, actors }: Frame, { events }: Findings): void {
    if (ego.speed >= 0 || (this.#lot && polygonContains(this.#lot.outline, ego.x, ego.y))) return;
    if (actors.some(({ id, x, y }) => this.#named.has(id) && norm(x - ego.x, y - ego.y) < REASON_WITHIN)) return;
    this.#reversed -= ego.speed * STEP;
    if (!this.#ceiling.isFirstBreach(this.#reversed)) return;
    const text = `reversed at (${ego.x.toFixed(1)}, ${ego.y.toFixed(1)}) with no obstacle near`;
    this.#ceiling.explain(time, text);
    events.push({ time, kind: "needless-reversing", text });
  }

  results(): Criterion[] {
    return this.#ceiling.results();
  }
}

import type { RecordedStep } from "../record/steps.js";
import { SERIES, type SeriesName } from "./reel.js";

/** The figures of every step, in the single precision in which the judge keeps them. */
export class SeriesTable {
  #rows = new Float32Array(64 * SERIES.length);
  #length = 0;

  add({ record, actor }: RecordedStep): void {
    if (this.#length === this.#rows.length) {
      const larger = new Float32Array(2 * this.#length);
      larger.set(this.#rows);
      this.#rows = larger;
    }
    const { speed, heading } = actor(0);
    const { acceleration = Number.NaN, jerk = Number.NaN, headway = Number.NaN, planningMs } = record;
    // In the order of SERIES.
    for (const value of [Math.abs(speed), acceleration, jerk, headway, planningMs, heading]) {
      this.#rows[this.#length++] = value;
    }
  }

  column(name: SeriesName): Float32Array {
    const values = new Float32Array(this.#length / SERIES.length);
    for (let i = 0, at = SERIES.indexOf(name); i < values.length; i++, at += SERIES.length) values[i] = this.#rows[at]!;
    return values;
  }
}

import type { RecordedStep } from "../record/steps.js";
import { SERIES, type SeriesName } from "./reel.js";

/** Steps that are encoded together. A multiple of three, so that the pieces of base64 join without padding. */
const CHUNK = 3072;

/** The figures of every step, in the single precision in which the judge keeps them, held as a page needs them. */
export class SeriesTable {
  readonly #pending = SERIES.map(() => new Float32Array(CHUNK));
  readonly #encoded = SERIES.map(() => "");
  #length = 0;

  add({ record, actor }: RecordedStep): void {
    const { speed, heading } = actor(0);
    const { acceleration = Number.NaN, jerk = Number.NaN, headway = Number.NaN, planningMs } = record;
    // In the order of SERIES.
    const values = [Math.abs(speed), acceleration, jerk, headway, planningMs, heading];
    for (const [i, value] of values.entries()) this.#pending[i]![this.#length] = value;
    if (++this.#length < CHUNK) return;
    for (const [i, name] of SERIES.entries()) this.#encoded[i] = this.base64(name);
    this.#length = 0;
  }

  base64(name: SeriesName): string {
    const i = SERIES.indexOf(name);
    const rest = Buffer.from(this.#pending[i]!.buffer, 0, this.#length * Float32Array.BYTES_PER_ELEMENT);
    return this.#encoded[i] + rest.toString("base64");
  }

  column(name: SeriesName): Float32Array {
    return new Float32Array(new Uint8Array(Buffer.from(this.base64(name), "base64")).buffer);
  }
}

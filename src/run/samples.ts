import { lerp } from "../geometry/scalar.js";
import type { Metric } from "./summary.js";

const CHUNK = 4096;

/** To the seven digits that a sample is kept with. */
export function tidy(value: number): number {
  return Number(value.toPrecision(7)) + 0;
}

/** Every value of one figure, at four bytes each, so that percentiles are exact. */
export class Samples {
  readonly #chunks: Float32Array[] = [];
  #count = 0;
  #sum = 0;

  /** NaN stands for no sample. */
  add(value: number): void {
    if (Number.isNaN(value)) return;
    const index = this.#count++ % CHUNK;
    if (index === 0) this.#chunks.push(new Float32Array(CHUNK));
    this.#chunks[this.#chunks.length - 1]![index] = value;
    this.#sum += Math.fround(value);
  }

  /** Percentiles are interpolated linearly between ranks, as NumPy's are. */
  summarise(): Metric | null {
    const count = this.#count;
    if (count === 0) return null;
    const all = new Float32Array(this.#chunks.length * CHUNK);
    for (const [i, chunk] of this.#chunks.entries()) all.set(chunk, i * CHUNK);
    const sorted = all.subarray(0, count).sort();
    const at = (share: number): number => {
      const rank = share * (count - 1);
      return tidy(lerp(sorted[Math.floor(rank)]!, sorted[Math.ceil(rank)]!, rank % 1));
    };
    return { count, mean: tidy(this.#sum / count), min: at(0), p1: at(0.01), p50: at(0.5), p99: at(0.99), max: at(1) };
  }
}

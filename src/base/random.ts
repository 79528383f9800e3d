/** A seeded stream (Doty-Humphrey's SFC32). Each purpose has its own, so one's draws never shift another's. */
export class Random {
  readonly #state = new Int32Array(4);

  constructor(seed: number, purpose: string) {
    const key = `${seed}/${purpose}`;
    for (let i = 0; i < key.length; i++) {
      this.#state[i % 3]! ^= key.charCodeAt(i);
      this.next();
    }
    // The generator needs a dozen rounds to spread a changed bit over its whole state.
    for (let i = 0; i < 16; i++) this.next();
  }

  /** Uniform in [0, 1). */
  next(): number {
    const state = this.#state;
    const b = state[1]!;
    const c = state[2]!;
    const result = (state[0]! + b + state[3]!++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + result;
    return (result >>> 0) / 2 ** 32;
  }

  uniform(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  pick<T>(choices: readonly T[]): T | undefined {
    return choices[Math.floor(this.next() * choices.length)];
  }

  /** Standard normal, by Box and Muller's transform. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next());
  }
}

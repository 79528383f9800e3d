const BUCKETS = 2 ** 16;

/** Dial's queue for Dijkstra's search: whole costs that never fall, and lie less than 65,536 above the least. */
export class BucketQueue {
  /** The cost of the item last popped. */
  cost = 0;
  size = 0;
  readonly #heads = new Int32Array(BUCKETS);
  /** Pairs of an item and the place of the next pair, in a bucket or among the spare ones. Place 0 ends a list. */
  #pairs = new Int32Array(BUCKETS);
  #used = 2;
  #spare = 0;

  push(item: number, cost: number): void {
    let place = this.#spare;
    if (place !== 0) this.#spare = this.#pairs[place + 1]!;
    else place = this.#newPlace();
    this.#pairs[place] = item;
    this.#pairs[place + 1] = this.#heads[cost & (BUCKETS - 1)]!;
    this.#heads[cost & (BUCKETS - 1)] = place;
    this.size++;
  }

  /** The queue must not be empty. */
  pop(): number {
    while (this.#heads[this.cost & (BUCKETS - 1)] === 0) this.cost++;
    const place = this.#heads[this.cost & (BUCKETS - 1)]!;
    this.#heads[this.cost & (BUCKETS - 1)] = this.#pairs[place + 1]!;
    this.#pairs[place + 1] = this.#spare;
    this.#spare = place;
    this.size--;
    return this.#pairs[place]!;
  }

  #newPlace(): number {
    if (this.#used === this.#pairs.length) {
      const larger = new Int32Array(2 * this.#used);
      larger.set(this.#pairs);
      this.#pairs = larger;
    }
    this.#used += 2;
    return this.#used - 2;
  }
}

/** Dial's queue: a list for each whole cost. It is quick as long as one cost is never far from the next. */
export class BucketQueue {
  size = 0;
  /** No item costs less. */
  #least = 0;
  #heads = new Int32Array(2 ** 14);
  /** Pairs of an item and the place of the next pair, in a bucket or among the spare ones. Place 0 ends a list. */
  #pairs = new Int32Array(2 ** 14);
  #used = 2;
  #spare = 0;

  push(item: number, cost: number): void {
    if (cost >= this.#heads.length) this.#heads = enlarged(this.#heads, 2 * cost);
    if (this.#used === this.#pairs.length) this.#pairs = enlarged(this.#pairs, 2 * this.#used);
    const pairs = this.#pairs;
    const place = this.#spare || this.#used;
    if (this.#spare === 0) this.#used += 2;
    else this.#spare = pairs[place + 1]!;
    pairs[place] = item;
    pairs[place + 1] = this.#heads[cost]!;
    this.#heads[cost] = place;
    if (cost < this.#least || this.size === 0) this.#least = cost;
    this.size++;
  }

  /** The cost of the next item. Like `pop`, it needs a queue that is not empty. */
  peek(): number {
    const heads = this.#heads;
    let least = this.#least;
    while (heads[least] === 0) least++;
    this.#least = least;
    return least;
  }

  pop(): number {
    const least = this.peek();
    const pairs = this.#pairs;
    const place = this.#heads[least]!;
    this.#heads[least] = pairs[place + 1]!;
    pairs[place + 1] = this.#spare;
    this.#spare = place;
    this.size--;
    return pairs[place]!;
  }
}

export function enlarged(array: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(length);
  larger.set(array);
  return larger;
}

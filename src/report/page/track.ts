import type { Pack } from "../reel.js";
import { bytesOf } from "./dom.js";

/** Packs that are kept unpacked. */
const CACHED = 6;
/** s of rounding between two names for the same step. */
const SLACK = 1e-6;

/** The index of the last item at or before a time, or −1. */
export function indexAt(items: readonly { readonly time: number }[], time: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle]!.time <= time + SLACK) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Things in order of time, unpacked as they are needed. */
export class Track<T extends { readonly time: number }> {
  readonly #packs: Pack[] = [];
  readonly #cache = new Map<Pack, Promise<T[]>>();

  append(packs: readonly Pack[]): void {
    for (const pack of packs) this.#packs.push(pack);
  }

  /** The last at or before a time. */
  async at(time: number): Promise<T | undefined> {
    const items = await this.#unpack(indexAt(this.#packs, time));
    return items[indexAt(items, time)];
  }

  /** The first after it. */
  async after(time: number): Promise<T | undefined> {
    const index = indexAt(this.#packs, time);
    const items = await this.#unpack(index);
    return items[indexAt(items, time) + 1] ?? (await this.#unpack(index + 1))[0];
  }

  async #unpack(index: number): Promise<T[]> {
    const pack = this.#packs[index];
    if (!pack) return [];
    const items = this.#cache.get(pack) ?? inflate<T>(pack);
    // A Map keeps the order of insertion, so its first key is the one that has gone unused the longest.
    this.#cache.delete(pack);
    this.#cache.set(pack, items);
    if (this.#cache.size > CACHED) this.#cache.delete(this.#cache.keys().next().value!);
    return items;
  }
}

function inflate<T>({ data }: Pack): Promise<T[]> {
  return new Response(new Response(bytesOf(data)).body!.pipeThrough(new DecompressionStream("deflate"))).json();
}

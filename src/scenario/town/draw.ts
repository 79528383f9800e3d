import { Random } from "../../base/random.js";
import type { Varied } from "./schema.js";

/** Each key has a stream of its own, so a change to one value of a scenario leaves the others as they were. */
export function draw(value: Varied, seed: number, key: string): number {
  return typeof value === "number" ? value : new Random(seed, `town/${key}`).uniform(value.min, value.max);
}

type Drawn<T> = { [K in keyof T]: T[K] extends undefined ? undefined : number };

/** Draws every value of a mapping that is given. */
export function drawAll<T extends Record<string, Varied | undefined>>(values: T, seed: number, key: string): Drawn<T> {
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name, draw(value!, seed, `${key}/${name}`)])) as Drawn<T>;
}

import type { Side } from "../opendrive/network.js";
import type { Scenario } from "../scenario/schema.js";
import type { Findings, Frame } from "./observer.js";
import { tidy } from "./samples.js";
import type { Criterion } from "./summary.js";

/** Criteria that a kind of scenario adds to the usual ones. */
export interface Check {
  /** It may add events to the findings. */
  step(frame: Frame, findings: Findings): void;
  results(): Criterion[];
}

/** A criterion that holds while a figure stays at or under its limit. It keeps the worst value and the first breach. */
export class Ceiling {
  readonly #name: string;
  readonly #limit: number | null;
  #worst = 0;
  #breach: { time: number; reason: string } | undefined;

  /** With no `limit` the criterion is switched off. */
  constructor(name: string, limit: number | null) {
    this.#name = name;
    this.#limit = limit;
  }

  get breached(): boolean {
    return this.#breach !== undefined;
  }

  /** True when this value is the first over the limit, which `explain` must then follow. */
  isFirstBreach(value: number): boolean {
    if (value > this.#worst) this.#worst = value;
    return this.#limit !== null && value > this.#limit && !this.#breach;
  }

  explain(time: number, reason: string): void {
    this.#breach = { time: tidy(time), reason };
  }

  results(): Criterion[] {
    if (this.#limit === null) return [];
    return [{ name: this.#name, passed: !this.#breach, value: tidy(this.#worst), limit: this.#limit, ...this.#breach }];
  }
}

/** `completed` holds the s at which the ego was first wholly in a new lane on each side. */
export function laneChangeCriterion(
  wanted: Scenario["criteria"]["laneChange"],
  completed: Partial<Record<Side, number>>,
  endTime: number,
): Criterion[] {
  if (!wanted) return [];
  const times = wanted.side ? [completed[wanted.side] ?? Infinity] : Object.values(completed);
  const time = Math.min(...times);
  const limit = wanted.within ?? null;
  const result = { name: "lane-change", value: time < Infinity ? tidy(time) : null, limit };
  if (result.value !== null && result.value <= (limit ?? Infinity)) return [{ ...result, passed: true }];
  const deadline = tidy(Math.min(limit ?? Infinity, endTime));
  const lane = wanted.side ? `the lane on its ${wanted.side}` : "another lane";
  return [{ ...result, passed: false, time: deadline, reason: `the car was not in ${lane} after ${deadline} s` }];
}

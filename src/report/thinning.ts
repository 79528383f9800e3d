import { severityOf } from "../record/severity.js";
import type { RecordedStep } from "../record/steps.js";
import type { Summary } from "../run/summary.js";
import type { Moment } from "./reel.js";
import type { ReelMaker } from "./reel-maker.js";

/** s before and after a failure in which every step and every actor is kept. */
const BEFORE = 5;
const AFTER = 3;
/** The most steps that are drawn away from trouble, and the rows of actors that they may hold between them. */
const SHOTS = 7200;
const ROWS = 150_000;
/** In a crowd, steps are left out up to this stride, since they can be interpolated. Only then are far actors. */
const CROWD_STRIDE = 10;
/** Rows for the detail around faults such as collisions, and around warnings. Failed criteria are not rationed. */
const FAULT_ROWS = 60_000;
const WARNING_ROWS = 30_000;

interface Interest {
  /** s, rising. Those that are past are removed. */
  readonly times: number[];
  rows: number;
}

/** The s at which the criteria failed, or the run was cut short, earliest first. */
export function failureTimes({ criteria, status, simulatedSeconds }: Summary): number[] {
  const times = criteria.flatMap(({ passed, time }) => (passed || time === undefined ? [] : [time]));
  return [...times, ...(status === "aborted" ? [simulatedSeconds] : [])].sort((a, b) => a - b);
}

/** Chooses the steps to draw. It holds each back until it is known whether trouble follows. */
export class Thinning {
  /** The worst that it came to: steps between two that are drawn, and actors kept where some were left out. */
  widestStride = 1;
  fewestActors: number | undefined;
  readonly #maker: ReelMaker;
  readonly #stride: number;
  readonly #rowsPerStep: number;
  readonly #failures: Interest;
  readonly #faults: Interest = { times: [], rows: FAULT_ROWS };
  readonly #warnings: Interest = { times: [], rows: WARNING_ROWS };
  readonly #held: RecordedStep[] = [];
  /** Steps until the next is drawn. */
  #wait = 0;

  constructor(maker: ReelMaker, summary: Summary, step: number) {
    const steps = Math.max(1, Math.round(summary.simulatedSeconds / step));
    this.#stride = Math.ceil(steps / SHOTS);
    this.#maker = maker;
    this.#rowsPerStep = ROWS / steps;
    this.#failures = { times: failureTimes(summary), rows: Infinity };
  }

  notice({ time, kind }: Moment): void {
    const severity = severityOf(kind);
    if (severity !== "routine") (severity === "fault" ? this.#faults : this.#warnings).times.push(time);
  }

  add(step: RecordedStep): void {
    this.#held.push(step);
    while (this.#held[0]!.record.time < step.record.time - BEFORE) this.#decide(this.#held.shift()!, false);
  }

  finish(): void {
    for (const step of this.#held) this.#decide(step, step === this.#held.at(-1));
  }

  #decide(step: RecordedStep, isLast: boolean): void {
    const isDue = --this.#wait <= 0 || isLast;
    if (claims(this.#failures, step) || claims(this.#faults, step) || claims(this.#warnings, step)) {
      this.#maker.shoot(step);
    } else if (isDue) {
      const { stateRows } = step.record;
      this.#wait = Math.max(this.#stride, Math.min(Math.ceil(stateRows / this.#rowsPerStep), CROWD_STRIDE));
      const kept = Math.floor(this.#rowsPerStep * this.#wait);
      this.widestStride = Math.max(this.widestStride, this.#wait);
      if (kept < stateRows) this.fewestActors = kept;
      this.#maker.shoot(step, kept);
    }
  }
}

function claims(interest: Interest, { record: { time, stateRows } }: RecordedStep): boolean {
  const { times } = interest;
  while (times.length > 0 && times[0]! + AFTER < time) times.shift();
  if (times.length === 0 || times[0]! - BEFORE > time || interest.rows <= 0) return false;
  interest.rows -= stateRows;
  return true;
}

import { log } from "../base/log.js";
import { clock, ProgressBar } from "./progress.js";

/** ms between two lines in a log. */
const PAUSE = 10_000;

/** A bar on a terminal, and elsewhere a line now and then, so that a CI job is seen to be alive. */
export class SweepProgress {
  readonly #bar = new ProgressBar();
  readonly #began = performance.now();
  #logged = this.#began;

  constructor(private readonly noun: string) {}

  /** `resumed` of those that are `done` were done before, and say nothing about the pace. */
  update(done: number, total: number, resumed: number): void {
    const share = (done - resumed) / (total - resumed);
    const label = (): string => `${done} of ${total} ${this.noun}`;
    this.#bar.update(share, label);
    const now = performance.now();
    if (process.stderr.isTTY || now - this.#logged < PAUSE) return;
    this.#logged = now;
    log.info(`${label()}, ${clock((((now - this.#began) / 1000) * (1 - share)) / share)} left`);
  }

  clear(): void {
    this.#bar.clear();
  }
}

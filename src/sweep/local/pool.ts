import type { Executor, Job, MapSource, Result } from "../job.js";
import { Runner } from "./runner.js";

/** A runner for each of `capacity` jobs at once. Its process starts with its first job. */
export class Pool implements Executor {
  readonly #runners: readonly Runner[];
  readonly #idle: Runner[];

  constructor(
    readonly capacity: number,
    mapOf: (digest: string) => MapSource | Promise<MapSource>,
  ) {
    this.#runners = Array.from({ length: capacity }, () => new Runner(mapOf));
    this.#idle = [...this.#runners];
  }

  async run(_id: string, job: Job): Promise<Result> {
    const runner = this.#idle.pop()!;
    try {
      return await runner.run(job);
    } finally {
      this.#idle.push(runner);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.#runners.map((runner) => runner.close()));
  }
}

import { existsSync } from "node:fs";
import { join } from "node:path";
import { writeWhole } from "../base/files.js";
import { log } from "../base/log.js";
import { failureFiles, type SweepFolder } from "./folder.js";
import { type Point, pointsOf, type Sweep } from "./group.js";
import type { Executor, Job, Result } from "./job.js";
import type { Overview } from "./overview.js";
import { titleOf } from "./records.js";

export interface Execution {
  readonly sweep: Sweep;
  readonly folder: SweepFolder;
  readonly executor: Executor;
  readonly signal: AbortSignal;
  jobFor(point: Point): Job;
}

/** Does the runs that the journal lacks. */
export async function runMissing(execution: Execution, onResult: (result: Result) => void): Promise<void> {
  const { sweep, folder, executor, jobFor } = execution;
  await forEach(pointsOf(sweep), execution, async (point) => {
    if (folder.journal.has(point.index)) return;
    const result = await executor.run(`${point.index}`, jobFor(point));
    folder.journal.add(point.index, result);
    onResult(result);
  });
}

/** Records the overview's first `limit` problems by running them again. One that hung or crashed has nothing to show. */
export async function recordReplays(
  execution: Execution,
  { problems }: Overview,
  limit: number,
  onReplay: (done: number, total: number) => void,
): Promise<void> {
  const { sweep, folder, executor, jobFor } = execution;
  const pathOf = (index: number): string => join(folder.path, failureFiles(index).replay);
  const showable = problems.map(({ index }) => index).filter((index) => folder.journal.get(index)?.summary);
  const wanted = new Set(showable.slice(0, limit).filter((index) => !existsSync(pathOf(index))));
  if (wanted.size === 0) return;
  let done = 0;
  await forEach(pointsOf(sweep), execution, async (point) => {
    if (!wanted.has(point.index)) return;
    const { replay, reason } = await executor.run(`replay-${point.index}`, { ...jobFor(point), replay: true });
    if (reason !== folder.journal.get(point.index)!.reason) {
      log.warn(`${titleOf(point)} went differently when it was run again for its replay: ${reason ?? "it passed"}`);
    }
    if (replay !== undefined) writeWhole(pathOf(point.index), replay);
    onReplay(++done, wanted.size);
  });
}

/** As many at once as the executor takes. The first failure, or the signal, ends it without waiting for the rest. */
async function forEach<T>(
  items: Iterator<T>,
  { executor, signal }: Execution,
  work: (item: T) => Promise<void>,
): Promise<void> {
  signal.throwIfAborted();
  let isOver = false;
  const lane = async (): Promise<void> => {
    for (let next = items.next(); !next.done && !isOver; next = items.next()) await work(next.value);
  };
  const aborted = new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
  try {
    await Promise.race([aborted, Promise.all(Array.from({ length: executor.capacity }, lane))]);
  } finally {
    isOver = true;
  }
}

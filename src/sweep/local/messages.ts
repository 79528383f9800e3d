import type { Job, MapSource, Result } from "../job.js";

/** To a runner's process. A map comes with the first job that needs it. */
export interface Request {
  readonly job: Job;
  readonly map?: MapSource | undefined;
}

/** `failure` is that of the simulator or the disk. */
export type Reply = { readonly result: Result } | { readonly failure: string };

/** The pipe on which the watchdog reports the step that hung, as the main thread can say nothing by then. */
export const WATCHDOG_PIPE = 4;

/** Places in the memory that a run shares with its watchdog: the step under way, and the ms that it has left. */
export const STEP_SLOT = 0;
export const BUDGET_SLOT = 1;
/** In the step's place between two runs. */
export const NO_STEP = -1;
/** In the budget's place while nothing is watched. */
export const UNWATCHED = 2 ** 31 - 1;

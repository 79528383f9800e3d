// A thread of each runner's process. It ends the process when a step outlasts its budget, even if the parent is gone.
import { writeSync } from "node:fs";
import { workerData } from "node:worker_threads";
import { BUDGET_SLOT, STEP_SLOT, UNWATCHED, WATCHDOG_PIPE } from "./messages.js";

/** ms. Counting ticks, and not reading the clock, lets a machine sleep and wake without a false alarm. */
const TICK = 250;

const shared = workerData as Int32Array;

setInterval(() => {
  const budget = Atomics.load(shared, BUDGET_SLOT);
  if (budget === UNWATCHED) return;
  Atomics.compareExchange(shared, BUDGET_SLOT, budget, budget - TICK);
  if (budget > 0) return;
  try {
    writeSync(WATCHDOG_PIPE, `${Atomics.load(shared, STEP_SLOT)}`);
  } finally {
    process.kill(process.pid, "SIGKILL");
  }
}, TICK);

// The process that runs jobs, one at a time. Whatever a planner does to it costs one run.
import { Worker } from "node:worker_threads";
import { messageOf, SystemFailure } from "../../base/errors.js";
import { log } from "../../base/log.js";
import { type LoadedMap, mapFromText } from "../../opendrive/load.js";
import type { Observer } from "../../run/observer.js";
import { runScenario } from "../../run/run-scenario.js";
import type { Summary } from "../../run/summary.js";
import type { Job, Result } from "../job.js";
import { BUDGET_SLOT, type Reply, type Request, STEP_SLOT, UNWATCHED } from "./messages.js";

/** s that a run may take to start, on top of its timeout: routes are found, tables built and CARLA's towns loaded. */
const START_ALLOWANCE = { embedded: 5, carla: 600 };

const maps = new Map<string, LoadedMap>();
const stop = new AbortController();
const watch = new Int32Array(new SharedArrayBuffer(8)).fill(UNWATCHED);
new Worker(new URL("./watchdog.js", import.meta.url), { workerData: watch }).unref();

let running: Promise<unknown> = Promise.resolve();
process.on("message", (request: Request) => {
  running = answer(request).then((reply) => stop.signal.aborted || process.send!(reply, () => {}));
});
// The run is wound up first, which takes its cars out of a simulator.
process.on("disconnect", () => {
  stop.abort();
  void running.finally(() => process.exit());
});
// Ctrl-C reaches the whole process group. What follows from it is for the parent to decide.
process.on("SIGINT", () => {});

async function answer({ job, map }: Request): Promise<Reply> {
  try {
    if (map) {
      log.debug(`process ${process.pid} parses the map ${map.name}`);
      maps.set(job.map!, mapFromText(map.name, map.text));
    }
    return { result: await perform(job) };
  } catch (error) {
    if (error instanceof SystemFailure) return { failure: error.message };
    return { result: { status: "aborted", reason: messageOf(error), summary: null } };
  } finally {
    Atomics.store(watch, BUDGET_SLOT, UNWATCHED);
  }
}

async function perform({ scenario, map, timeout }: Job): Promise<Result> {
  const allow = (step: number, seconds: number): void => {
    Atomics.store(watch, STEP_SLOT, step);
    Atomics.store(watch, BUDGET_SLOT, 1000 * seconds);
  };
  let step = 0;
  const heartbeat: Observer = { start: () => allow(0, timeout), step: () => allow(++step, timeout) };
  allow(0, timeout + START_ALLOWANCE[scenario.world]);
  const options = { map: map === undefined ? undefined : maps.get(map), observers: [heartbeat], signal: stop.signal };
  const { summary, failure } = await runScenario(scenario, options);
  if (failure instanceof SystemFailure) throw failure;
  return { status: summary.status, reason: reasonOf(summary), summary };
}

function reasonOf({ status, ending, criteria }: Summary): string | null {
  if (status !== "failed") return status === "aborted" ? ending : null;
  return criteria
    .filter(({ passed }) => !passed)
    .map(({ name, time, reason, value, limit }) => {
      const when = time === undefined ? "" : ` at ${time} s`;
      return `${name}${when}: ${reason ?? `${value}, against a limit of ${limit}`}`;
    })
    .join("; ");
}

// The process that runs jobs, one at a time. Whatever a planner does to it costs one run.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { messageOf, SystemFailure } from "../../base/errors.js";
import { writing } from "../../base/files.js";
import { log } from "../../base/log.js";
import { type LoadedMap, mapFromText } from "../../opendrive/load.js";
import { REPORT_FILE, RunFolder } from "../../record/run-folder.js";
import type { Observer } from "../../run/observer.js";
import { runScenario } from "../../run/run-scenario.js";
import type { Summary } from "../../run/summary.js";
import { obtainMap } from "../../run/worlds.js";
import type { Job, Result } from "../job.js";
import { BUDGET_SLOT, NO_STEP, type Reply, type Request, STEP_SLOT, UNWATCHED } from "./messages.js";

/** s that a run may take to start, on top of its timeout: routes are found, tables built and CARLA's towns loaded. */
const START_ALLOWANCE = { embedded: 5, carla: 600 };
/** s for making a report, and for which code that a planner left running may block the process between two runs. */
const END_ALLOWANCE = 600;
const IDLE_ALLOWANCE = 30;

/** By digest, or by name if it came from the simulator. */
const maps = new Map<string, LoadedMap>();
const stop = new AbortController();
const watch = new Int32Array(new SharedArrayBuffer(8)).fill(UNWATCHED);
new Worker(new URL("./watchdog.js", import.meta.url), { workerData: watch }).unref();
setInterval(() => watch[STEP_SLOT] === NO_STEP && allow(NO_STEP, IDLE_ALLOWANCE), 1000);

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
// The parent may have gone while the modules were loading.
if (!process.connected) process.exit();

function allow(step: number, seconds: number): void {
  Atomics.store(watch, STEP_SLOT, step);
  Atomics.store(watch, BUDGET_SLOT, Math.min(UNWATCHED, 1000 * seconds));
}

async function answer(request: Request): Promise<Reply> {
  try {
    allow(0, Number.POSITIVE_INFINITY);
    const { job } = request;
    const map = await mapFor(request);
    return { result: await (job.replay ? withReplay(job, map) : perform(job, map, [])) };
  } catch (error) {
    if (error instanceof SystemFailure) return { failure: error.message };
    return { result: { status: "aborted", reason: messageOf(error), summary: null } };
  } finally {
    allow(NO_STEP, IDLE_ALLOWANCE);
  }
}

async function mapFor({ job, map }: Request): Promise<LoadedMap> {
  const key = job.map ?? job.scenario.map;
  if (!maps.has(key)) {
    log.debug(`process ${process.pid} parses the map ${map?.name ?? key}`);
    maps.set(key, map ? mapFromText(map.name, map.text) : await obtainMap(job.scenario, stop.signal));
  }
  return maps.get(key)!;
}

async function perform({ scenario, timeout }: Job, map: LoadedMap, others: readonly Observer[]): Promise<Result> {
  let step = 0;
  const heartbeat: Observer = {
    start: () => allow(0, timeout),
    step: () => allow(++step, timeout),
    finish: () => allow(step, END_ALLOWANCE),
  };
  allow(0, timeout + START_ALLOWANCE[scenario.world]);
  const observers = [heartbeat, ...others];
  const { summary, failure } = await runScenario(scenario, { map, observers, signal: stop.signal });
  if (failure instanceof SystemFailure) throw failure;
  return { status: summary.status, reason: reasonOf(summary), summary };
}

/** The run is saved as `lanecraft run` would save it, and only its report is kept. */
async function withReplay(job: Job, map: LoadedMap): Promise<Result> {
  const { savingTo } = await import("../../report/saving.js");
  const path = writing(tmpdir(), () => mkdtempSync(join(tmpdir(), "lanecraft-")));
  try {
    const result = await perform(job, map, savingTo(new RunFolder(path)));
    return { ...result, replay: readFileSync(join(path, REPORT_FILE), "utf8") };
  } finally {
    rmSync(path, { recursive: true, force: true });
  }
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

import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import type { Command } from "commander";
import { InputError } from "../base/errors.js";
import { buildDigest, plannerDigest } from "../sweep/job.js";
import { collect, jobsFlag } from "./flags.js";
import { abortOnSignals } from "./signals.js";

interface Flags {
  queue?: string;
  jobs?: string;
  bridge?: string;
  allowPlanner?: string[];
}

const DEFAULT_QUEUE = "redis://127.0.0.1:6379";

export function addWorkerCommand(program: Command): void {
  program
    .command("worker")
    .description("take the runs of sweeps from a queue, until stopped")
    .option("--queue <redis url>", `where the jobs are (default: LANECRAFT_QUEUE, or ${DEFAULT_QUEUE})`)
    .option("--jobs <n>", "runs at a time (default: one for each core)")
    .option("--bridge <endpoint>", "take only runs in CARLA, one at a time, through this bridge")
    .option("--allow-planner <file>", "a planner's module that jobs may use; may be repeated", collect)
    .action(work);
}

async function work({ queue, jobs, bridge, allowPlanner = [] }: Flags): Promise<void> {
  const count = jobsFlag(jobs) ?? (bridge === undefined ? availableParallelism() : 1);
  if (bridge !== undefined && count > 1) {
    throw new InputError("--jobs: a bridge drives one run at a time. Start a worker for each bridge.");
  }
  const planners = allowPlanner.map((path) => resolve(path));
  // A file that cannot be read is better found now than by the first job.
  for (const path of planners) plannerDigest(path);
  const signal = abortOnSignals();
  const { serve } = await import("../sweep/queue/serve.js");
  const url = queue ?? (process.env.LANECRAFT_QUEUE || DEFAULT_QUEUE);
  await serve(url, count, { build: buildDigest(), planners, bridge }, signal);
}

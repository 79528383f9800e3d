import { createReadStream } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import type { Command } from "commander";
import { InputError } from "../base/errors.js";
import { log } from "../base/log.js";
import { Baseline, parseTolerance } from "../sweep/baseline.js";
import { type Execution, recordReplays, runMissing } from "../sweep/execute.js";
import { FILES, SweepFolder } from "../sweep/folder.js";
import { type Sweep, sweepSize } from "../sweep/group.js";
import { Inputs } from "../sweep/inputs.js";
import type { Executor } from "../sweep/job.js";
import { loadSweep } from "../sweep/load.js";
import { Pool } from "../sweep/local/pool.js";
import { writeOutputs } from "../sweep/output/files.js";
import { counted } from "../sweep/output/tables.js";
import { MAX_LISTED, Overview } from "../sweep/overview.js";
import { collect, jobsFlag, overridesOf, wholeNumber } from "./flags.js";
import { abortOnSignals } from "./signals.js";
import { SweepProgress } from "./sweep-progress.js";
import { sweepText } from "./sweep-text.js";

/** The flags that are short for a scenario key. */
const KEYS = { map: "map", planner: "planner", duration: "duration", world: "world", bridge: "carla.bridge" } as const;
/** s. */
const MAX_TIMEOUT = 86_400;

interface Flags extends Partial<Record<keyof typeof KEYS | "out" | "jobs" | "queue" | "baseline", string>> {
  set?: string[];
  group?: string[];
  tolerance?: string[];
  timeout: string;
  replays: string;
  json?: boolean;
}

export function addSweepCommand(program: Command): void {
  program
    .command("sweep")
    .description("run a scenario over many parameters, planners and seeds")
    .argument("<sweep>", "a bundled sweep, or a .yaml or .json file")
    .option("--map <map>", "the map of every run")
    .option("--planner <planner>", "the planner of every run")
    .option("--duration <s>", "simulated seconds of every run")
    .option("--world <world>", "embedded or carla")
    .option("--bridge <endpoint>", "where the bridge to CARLA listens")
    .option("--set <key=value>", "change any scenario key in every run; may be repeated", collect)
    .option("--group <name>", "run only this group; may be repeated", collect)
    .option("--out <dir>", "the sweep's folder (default: one under runs/); an interrupted sweep resumes there")
    .option("--jobs <n>", "runs at a time (default: one for each core)")
    .option("--queue <redis url>", "leave the runs to `lanecraft worker`s")
    .option("--timeout <s>", "wall time after which one step of a run counts as hung", "30")
    .option("--replays <n>", "how many failures to record a replay of", "50")
    .option("--baseline <results>", "an earlier sweep's folder or results.json: fail only on what got worse")
    .option(
      "--tolerance <figure=amount>",
      "how much worse a figure may get, as in jerk.p99=10%; may be repeated",
      collect,
    )
    .option("--json", "print results.json")
    .action(sweepCommand);
}

async function sweepCommand(name: string, flags: Flags): Promise<void> {
  const jobs = jobsFlag(flags.jobs);
  const timeout = wholeNumber("--timeout", flags.timeout, 1, MAX_TIMEOUT);
  const replays = wholeNumber("--replays", flags.replays, 0, MAX_LISTED);
  const sweep = loadSweep(name, overridesOf(flags, KEYS), flags.group);
  const baseline = baselineOf(flags, sweep);
  const inputs = await Inputs.of(sweep);
  const open = await executorFor(flags.queue, jobs, inputs);

  const signal = abortOnSignals();
  const path = flags.out ?? SweepFolder.defaultPath(sweep.name, inputs.fingerprint);
  const folder = new SweepFolder(path, inputs.fingerprint, sweepSize(sweep));
  try {
    const executor = await open(folder.journal.id);
    const jobFor: Execution["jobFor"] = (point) => inputs.jobFor(point.scenario(), timeout);
    const { overview, failure } = await carryOut({ sweep, folder, executor, signal, jobFor }, baseline, replays);
    writeOutputs(overview, path);
    if (!failure) folder.markFinished();
    if (flags.json) await pipeline(createReadStream(join(path, FILES.json)), process.stdout, { end: false });
    else process.stdout.write(`${sweepText(overview, path)}\n`);
    if (failure) {
      log.info("run the same command again to do what is missing");
      throw failure;
    }
    if (overview.status === "failed") process.exitCode = 1;
  } finally {
    folder.close();
  }
}

/** The runs and then the replays. Whatever stops them, there is an overview of the results so far. */
async function carryOut(
  execution: Execution,
  baseline: Baseline | undefined,
  replays: number,
): Promise<{ overview: Overview; failure?: unknown }> {
  const { sweep, folder, executor } = execution;
  const { size, count } = folder.journal;
  log.info(`${counted(size, "run")}${count > 0 ? `, of which ${count} are already done` : ""}, in ${folder.path}`);
  let overview: Overview | undefined;
  let progress = new SweepProgress("runs");
  try {
    await runMissing(execution, () => progress.update(folder.journal.count, size, count));
    progress.clear();
    overview = new Overview(sweep, folder.journal, baseline);
    progress = new SweepProgress("replays");
    await recordReplays(execution, overview, replays, (done, total) => progress.update(done, total, 0));
    return { overview };
  } catch (failure) {
    return { overview: overview ?? new Overview(sweep, folder.journal, baseline), failure };
  } finally {
    progress.clear();
    await executor.close();
  }
}

/** Checks the flags now, and starts nothing until the function that it returns is called. */
async function executorFor(
  queue: string | undefined,
  jobs: number | undefined,
  inputs: Inputs,
): Promise<(sweepId: string) => Executor | Promise<Executor>> {
  if (queue === undefined) {
    if (inputs.usesCarla && (jobs ?? 1) > 1) {
      throw new InputError("--jobs: a bridge drives one run at a time. Use --queue, with a worker for each bridge.");
    }
    return () =>
      new Pool(jobs ?? (inputs.usesCarla ? 1 : availableParallelism()), (digest) => inputs.maps.get(digest)!);
  }
  if (jobs !== undefined) throw new InputError("--jobs has no effect with --queue. Give it to `lanecraft worker`.");
  // Loaded only here, as it takes longer than many a local sweep's first run.
  const { QueueExecutor } = await import("../sweep/queue/queue-executor.js");
  return QueueExecutor.at(queue, inputs);
}

function baselineOf({ baseline, tolerance = [] }: Flags, sweep: Sweep): Baseline | undefined {
  const tolerances = Object.assign({}, sweep.tolerances, ...tolerance.map(parseTolerance));
  if (baseline !== undefined) return new Baseline(baseline, sweep, tolerances);
  if (tolerance.length > 0) throw new InputError("--tolerance needs a --baseline to compare with.");
  return undefined;
}

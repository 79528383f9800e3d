import type { Command } from "commander";
import { InputError } from "../base/errors.js";
import { log } from "../base/log.js";
import { printable, quoted } from "../base/text.js";
import { JunitWriter } from "../record/junit.js";
import { RunFolder } from "../record/run-folder.js";
import { TraceWriter } from "../record/trace.js";
import { LiveView } from "../report/live/live-view.js";
import { savingTo } from "../report/saving.js";
import type { Observer } from "../run/observer.js";
import { runScenario } from "../run/run-scenario.js";
import { loadScenario } from "../scenario/load.js";
import { collect, overridesOf } from "./flags.js";
import { ProgressBar } from "./progress.js";
import { abortOnSignals } from "./signals.js";
import { summaryText } from "./summary-text.js";

/** The flags that are short for a scenario key. */
const KEYS = {
  map: "map",
  planner: "planner",
  duration: "duration",
  seed: "seed",
  agents: "traffic.agents",
  world: "world",
  bridge: "carla.bridge",
  actuation: "actuation",
} as const;

interface Flags extends Partial<Record<keyof typeof KEYS | "out" | "trace" | "junit" | "port", string>> {
  set?: string[];
  json?: boolean;
  record: boolean;
  live?: boolean;
}

export function addRunCommand(program: Command): void {
  program
    .command("run")
    .description("drive a scenario, and say how well the car drove")
    .argument("<scenario>", "a bundled scenario, or a .yaml or .json file")
    .option("--map <map>", "a .xodr or .xodr.gz file, a bundled map, or a name such as Town04")
    .option("--planner <planner>", "a planner's name, or the path of your own module")
    .option("--duration <s>", "simulated seconds")
    .option("--seed <n>", "the seed of every random draw")
    .option("--agents <n>", "how many random agents drive around the ego")
    .option("--world <world>", "embedded or carla")
    .option("--bridge <endpoint>", "where the bridge to CARLA listens")
    .option("--actuation <kind>", "controls, or ideal to place the car on its plan")
    .option("--set <key=value>", "change any scenario key; may be repeated", collect)
    .option("--out <dir>", "the run's folder (default: a new one under runs/)")
    .option("--trace <file.csv>", "write every actor's state at every step")
    .option("--junit <file.xml>", "write a JUnit test case for each criterion")
    .option("--no-record", "write no run.mcap, which leaves report.html without its replay")
    .option("--live", "watch in a browser, with the run slowed to real time")
    .option("--port <n>", "the live view's port on 127.0.0.1 (default: any that is free)")
    .option("--json", "print the summary as one JSON document")
    .action(run);
}

async function run(name: string, flags: Flags): Promise<void> {
  const signal = abortOnSignals();
  const scenario = loadScenario(name, overridesOf(flags, KEYS));
  const folder = new RunFolder(flags.out);
  const observers: Observer[] = [progressOf(scenario.duration), ...liveViewOf(flags)];
  if (flags.trace !== undefined) observers.push(new TraceWriter(flags.trace));
  if (flags.junit !== undefined) observers.push(new JunitWriter(flags.junit));
  observers.push(...savingTo(folder, flags));

  const { summary, failure } = await runScenario(scenario, { observers, signal });
  if (folder.path !== undefined) {
    const text = `${summaryText(summary)}\n\nSaved in ${printable(folder.path)}`;
    process.stdout.write(`${flags.json ? JSON.stringify(summary, null, 2) : text}\n`);
  }
  if (failure) throw failure;
  if (summary.status === "failed") process.exitCode = 1;
}

function liveViewOf({ live, port }: Flags): Observer[] {
  if (port !== undefined && !live) throw new InputError("--port is the live view's. Add --live, or leave it out.");
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) <= 65_535)) {
    throw new InputError(`--port is ${quoted(port)}, but it must be a whole number up to 65535.`);
  }
  return live ? [new LiveView(Number(port ?? 0), (url) => log.info(`watch the run at ${url}`))] : [];
}

function progressOf(duration: number): Observer {
  const bar = new ProgressBar();
  return {
    step: ({ time }) => bar.update(time / duration, () => `${time.toFixed(0)} of ${duration} s`),
    finish: () => bar.clear(),
  };
}

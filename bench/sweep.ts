// Sweeps through the built command. It reads /proc, so it needs Linux.
//   npx tsx bench/sweep.ts cores [runs]       two cores against one
//   npx tsx bench/sweep.ts jobs [runs]        two jobs against one, whose compiler and collector may use the spare core
//   npx tsx bench/sweep.ts memory [redis url] 10,000 short runs, on this machine or through that queue
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { table } from "../src/cli/table.js";

const MAIN = join(import.meta.dirname, "../dist/cli/main.js");
const folder = mkdtempSync(join(tmpdir(), "lanecraft-"));

function start(prefix: string[], args: string[]): ChildProcess {
  const [command, ...rest] = [...prefix, process.execPath, MAIN, ...args];
  return spawn(command!, rest, {
    cwd: folder,
    stdio: ["ignore", "ignore", "inherit"],
    env: { ...process.env, LANECRAFT_LOG: "error" },
  });
}

function startSweep(prefix: string[], runs: number, duration: number, args: string[]): ChildProcess {
  const sweep = { scenario: "highway", set: { duration }, grid: { seed: { from: 1, to: runs } }, mayFail: [{}] };
  writeFileSync(join(folder, "sweep.json"), JSON.stringify(sweep));
  rmSync(join(folder, "out"), { recursive: true, force: true });
  return start(prefix, ["sweep", "sweep.json", "--out", "out", "--replays", "0", ...args]);
}

/** The results, without what depends on the wall clock. */
async function resultsOf(sweep: ChildProcess): Promise<string> {
  const [code] = await once(sweep, "exit");
  if (code !== 0) throw new Error(`the sweep exited with ${code}`);
  return readFileSync(join(folder, "out/results.json"), "utf8").replace(/"wallSeconds":[^,]*|"planningMs":{.*?}/g, "");
}

/** s of processor time so far: of the whole machine, and of this process's ended children. */
function processorTime(): { all: number; own: number } {
  const all = cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys, 0) / 1000;
  const [user, system] = readFileSync("/proc/self/stat", "utf8").split(") ")[1]!.split(" ").slice(13, 15);
  return { all, own: (Number(user) + Number(system)) / 100 };
}

async function speedUp(runs: number, isPinned: boolean): Promise<string[][]> {
  const setups = [isPinned ? ["one core", "0", "1"] : ["one job", "0,1", "1"], ["two cores", "0,1", "2"]] as const;
  const rows = [["", "wall s", "processor s", "others' cores", "speed-up", "results"]];
  let first: { wall: number; results: string } | undefined;
  for (const [name, allowed, jobs] of setups) {
    const [began, before] = [performance.now(), processorTime()];
    const results = await resultsOf(startSweep(["taskset", "-c", allowed], runs, 60, ["--jobs", jobs]));
    const [wall, after] = [(performance.now() - began) / 1000, processorTime()];
    first ??= { wall, results };
    const own = after.own - before.own;
    const figures = [wall, own, (after.all - before.all - own) / wall, first.wall / wall];
    rows.push([name, ...figures.map((value) => value.toFixed(2)), results === first.results ? "same" : "DIFFER"]);
  }
  return rows;
}

/** MB resident now. */
function resident(pid: number | string): number {
  return Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) / 1024;
}

/** The most that each kind of process held in each tenth of the sweep, which is told from the journal's growth. */
async function memory(queue: string | undefined): Promise<string[][]> {
  const runs = 10_000;
  const worker = queue ? start([], ["worker", "--queue", queue, "--jobs", "2"]) : undefined;
  const sweep = startSweep([], runs, 0.5, queue ? ["--queue", queue] : ["--jobs", "2"]);
  const parent = (worker ?? sweep).pid!;
  const samples: { bytes: number; sizes: number[] }[] = [];
  const timer = setInterval(() => {
    try {
      const runners = readFileSync(`/proc/${parent}/task/${parent}/children`, "utf8").split(" ").filter(Boolean);
      const sizes = [
        resident(sweep.pid!),
        Math.max(0, ...runners.map(resident)),
        ...(worker ? [resident(parent)] : []),
      ];
      samples.push({ bytes: statSync(join(folder, "out/journal.jsonl")).size, sizes });
    } catch {
      // The sweep has not begun, or a process has just ended.
    }
  }, 100);
  const results = await resultsOf(sweep).finally(() => {
    clearInterval(timer);
    worker?.kill();
  });
  if (JSON.parse(results.replace(/,(?=[,}])/g, "")).results.length !== runs) throw new Error("runs are missing");

  const total = statSync(join(folder, "out/journal.jsonl")).size;
  const head = ["runs", "sweep MB", "runner MB", ...(worker ? ["worker MB"] : [])];
  const rows = Array.from({ length: 11 }, (_, tenth) => {
    const within = samples.filter(({ bytes }) => Math.floor((10 * bytes) / total) === tenth);
    const peaks = head.slice(1).map((_, i) => Math.max(0, ...within.map(({ sizes }) => sizes[i]!)).toFixed(0));
    return [tenth < 10 ? `to ${((tenth + 1) * runs) / 10}` : "writing", ...peaks];
  });
  return [head, ...rows];
}

const [which, argument] = process.argv.slice(2);
try {
  const rows = await (which === "memory" ? memory(argument) : speedUp(Number(argument ?? 150), which !== "jobs"));
  console.log(table(rows, 1).join("\n"));
} finally {
  rmSync(folder, { recursive: true, force: true });
}

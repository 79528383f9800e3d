import { copyFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Rig } from "../stand-in/rig.js";
import { lanecraft, startLanecraft, testFolder } from "../support/cli.js";
import { carlaPython, ROOT } from "../support/needs.js";
import { startRedis } from "./redis.js";
import { expectEachRunOnce, heldSweep, linesOf, PLANNER, resultsIn, sweepFolder, until } from "./support.js";

const SWEEP = ["sweep", "sweep.json", "--replays", "0", "--out"];
const DEBUG = { LANECRAFT_LOG: "debug" };

function startWorker(url: string, ...args: string[]): ReturnType<typeof startLanecraft> {
  return startLanecraft(["worker", "--queue", url, "--jobs", "1", ...args], { env: DEBUG });
}

/** Which process parsed which map, each time that one did. */
function parses(log: string): string[] {
  return log.match(/process \d+ parses the map .*/g) ?? [];
}

test("one process, two and the queue give identical results, and each process parses a map once", async (context) => {
  const { url } = await startRedis(context);
  const cwd = sweepFolder({
    scenario: { duration: 1.5, traffic: { agents: 10 } },
    grid: { seed: [1, 2], planner: ["felp", "c-felp", "./mine.mjs"], map: ["loop", "./own.xodr"] },
    set: { "plannerOptions.act": "throw" },
    figures: ["speed.mean", "jerk.p99"],
  });
  copyFileSync(PLANNER, join(cwd, "mine.mjs"));
  copyFileSync(join(ROOT, "maps/on-ramp.xodr"), join(cwd, "own.xodr"));
  const one = await lanecraft([...SWEEP, "one", "--jobs", "1"], { cwd, env: DEBUG });
  const two = await lanecraft([...SWEEP, "two", "--jobs", "2"], { cwd, env: DEBUG });

  const queued = startLanecraft([...SWEEP, "queue", "--queue", url], { cwd });
  await until(() => linesOf(join(cwd, "queue/journal.jsonl")).length > 0);
  // The worker shares no disk with the sweep: its files are gone before it starts.
  for (const file of ["mine.mjs", "own.xodr"]) rmSync(join(cwd, file));
  const worker = startWorker(url, "--allow-planner", PLANNER);
  expect((await queued.finished).code).toBe(1);
  worker.child.kill("SIGTERM");
  const { code, stderr } = await worker.finished;
  expect([code, stderr.includes("s3cret")]).toEqual([143, false]);

  const expected = resultsIn(join(cwd, "one"));
  expect(new Set(expected.results.map(({ summary }) => summary!.distance)).size).toBeGreaterThan(4);
  expect(resultsIn(join(cwd, "two"))).toEqual(expected);
  expect(resultsIn(join(cwd, "queue"))).toEqual(expected);
  expect([parses(one.stderr).length, parses(stderr).length]).toEqual([2, 2]);
  expect(parses(two.stderr)).toEqual([...new Set(parses(two.stderr))]);
});

test.for(["SIGKILL", "SIGTERM"] as const)("after %s to a worker, another does its run", async (signal, context) => {
  const { url } = await startRedis(context);
  const { cwd, hold, started } = heldSweep(6, 4);
  const sweep = startLanecraft([...SWEEP, "out", "--queue", url], { cwd });
  const worker = startWorker(url, "--allow-planner", PLANNER);
  await until(() => started().length === 4);
  worker.child.kill(signal);
  await until(() => worker.child.exitCode !== null || worker.child.signalCode !== null);
  rmSync(hold);
  startWorker(url, "--allow-planner", PLANNER);
  expect((await sweep.finished).code).toBe(0);
  expectEachRunOnce(join(cwd, "out"), 6);
  expect(
    started()
      .map(([seed]) => seed)
      .sort(),
  ).toEqual([1, 2, 3, 4, 4, 5, 6]);
});

test("a killed sweep collects what its workers finished while it was away", async (context) => {
  const { url } = await startRedis(context);
  const { cwd, hold, started } = heldSweep(6, 4);
  const args = [...SWEEP, "out", "--queue", url];
  const first = startLanecraft(args, { cwd });
  startWorker(url, "--allow-planner", PLANNER);
  await until(() => started().length === 4);
  first.child.kill("SIGKILL");
  await first.finished;
  rmSync(hold);
  await until(() => started().length === 6);
  expect((await lanecraft(args, { cwd })).code).toBe(0);
  expectEachRunOnce(join(cwd, "out"), 6);
  expect(started()).toHaveLength(6);
});

test("a sweep and its worker outlast a Redis that is killed and comes back empty", async (context) => {
  const redis = await startRedis(context);
  const { cwd, hold, started } = heldSweep(6, 4);
  const sweep = startLanecraft([...SWEEP, "out", "--queue", redis.url], { cwd });
  startWorker(redis.url, "--allow-planner", PLANNER);
  await until(() => started().length === 4);
  await redis.kill();
  rmSync(hold);
  await redis.start();
  expect((await sweep.finished).code).toBe(0);
  expectEachRunOnce(join(cwd, "out"), 6);
});

test("a worker loads no planner that its own flag does not name, and the sweep says so", async (context) => {
  const { url } = await startRedis(context);
  const { cwd, started } = heldSweep(2, 9);
  const other = join(testFolder(), "other.mjs");
  copyFileSync(join(ROOT, "package.json"), other);
  startWorker(url, "--allow-planner", other);
  const { code, stderr } = await lanecraft([...SWEEP, "out", "--queue", url], { cwd });
  expect([code, stderr]).toEqual([3, expect.stringContaining("Start it with --allow-planner")]);
  expect(started()).toEqual([]);
  expect(resultsIn(join(cwd, "out"))).toMatchObject({ status: "incomplete", missing: 2 });
});

test("runs in CARLA go through the worker's own bridge, and it leaves when that fails", async (context) => {
  carlaPython(context);
  const { url } = await startRedis(context);
  const rig = new Rig();
  context.onTestFinished(() => rig.stop());
  await rig.start();
  const nowhere = `ipc://${join(testFolder(), "no-bridge")}`;
  const scenario = { world: "carla", carla: { bridge: nowhere }, duration: 0.5, traffic: { agents: 2 } };
  const cwd = sweepFolder({ scenario, grid: { seed: [1, 2] } });
  const sweep = startLanecraft([...SWEEP, "out", "--queue", url], { cwd });
  const broken = await startWorker(url, "--bridge", nowhere).finished;
  expect([broken.code, broken.stderr]).toEqual([3, expect.stringContaining("no-bridge")]);
  startWorker(url, "--bridge", rig.endpoint);
  expect((await sweep.finished).code).toBe(0);
  expectEachRunOnce(join(cwd, "out"), 2);
  expect(await rig.leftovers()).toEqual([]);
});

test("a queue that refuses the password, or is down, is exit code 3", async (context) => {
  const redis = await startRedis(context);
  const refused = await lanecraft(["worker", "--queue", redis.url.replace("s3cret", "wr0ng")]);
  expect([refused.code, refused.stderr]).toEqual([
    3,
    expect.stringMatching(/^error: cannot use the queue .*WRONGPASS/),
  ]);
  await redis.kill();
  const down = await lanecraft(["sweep", "smoke", "--queue", redis.url]);
  expect([down.code, down.stderr]).toEqual([3, expect.stringContaining("ECONNREFUSED")]);
  expect(refused.stderr + down.stderr).not.toMatch(/s3cret|wr0ng/);
});

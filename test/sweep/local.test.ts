import { appendFileSync, copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lanecraft, startLanecraft } from "../support/cli.js";
import {
  expectEachRunOnce,
  heldSweep,
  linesOf,
  PLANNER,
  type Results,
  resultsIn,
  sweepFolder,
  until,
} from "./support.js";

const SWEEP = ["sweep", "sweep.json", "--replays", "0"];
const EMPTY_ROAD = { planner: PLANNER, duration: 0.5, traffic: { agents: 0 } };

test("a planner that throws, hangs or exits fails its own run only", async () => {
  const acts = ["drive", "throw", "hang", "print", "exit", "refuse", "drive on"];
  const cwd = sweepFolder({ scenario: EMPTY_ROAD, grid: { "plannerOptions.act": acts }, mayFail: [{}] });
  const { code, stdout } = await lanecraft([...SWEEP, "--jobs", "1", "--timeout", "2", "--json"], { cwd });
  expect((JSON.parse(stdout) as Results).results.map(({ reason }) => reason)).toEqual([
    null,
    expect.stringMatching(/the planner threw at 0.30 s, on line \d+: <b>lost<\/b> & confused/),
    "the run hung at 0.3 s: one step took longer than the timeout of 2 s",
    null,
    "the run crashed its process 3 times: it exited with code 7",
    expect.stringContaining("not today"),
    null,
  ]);
  expect(code).toBe(1);
});

test.each([
  ["SIGKILL", null],
  ["SIGINT", 130],
  ["SIGTERM", 143],
] as const)("after %s, the same command does only what is missing", async (signal, exitCode) => {
  const { cwd, hold, started } = heldSweep(8, 5);
  const first = startLanecraft([...SWEEP, "--jobs", "1"], { cwd });
  await until(() => started().length === 5);
  first.child.kill(signal);
  await until(() => first.child.exitCode !== null || first.child.signalCode !== null);
  rmSync(hold);
  expect((await first.finished).code).toBe(exitCode);
  const folder = join(cwd, "runs", ...readdirSync(join(cwd, "runs")));
  if (exitCode) expect(resultsIn(folder)).toMatchObject({ status: "incomplete", missing: 4 });

  const second = await lanecraft([...SWEEP, "--jobs", "1"], { cwd });
  expect([second.code, second.stderr]).toEqual([0, expect.stringContaining("4 are already done")]);
  expect(started().map(([seed]) => seed)).toEqual([1, 2, 3, 4, 5, 5, 6, 7, 8]);
  expectEachRunOnce(folder, 8);
});

test("a folder takes one sweep at a time, and a run whose process is killed starts again", async () => {
  const { cwd, hold, started } = heldSweep(4, 3);
  const args = [...SWEEP, "--jobs", "1", "--out", "out"];
  const { finished } = startLanecraft(args, { cwd });
  await until(() => started().length === 3);
  expect(await lanecraft(args, { cwd })).toMatchObject({ code: 2, stderr: expect.stringContaining("is in use") });
  process.kill(started()[2]![1]!, "SIGKILL");
  await until(() => started().length === 4);
  rmSync(hold);
  expect((await finished).code).toBe(0);
  expectEachRunOnce(join(cwd, "out"), 4);
});

test("the gate passes known failures and fails on what a changed planner makes worse", async () => {
  const cwd = sweepFolder({
    scenario: { ...EMPTY_ROAD, planner: "./mine.mjs", actuation: "ideal" },
    grid: { merge: { cases: { no: {}, yes: { "criteria.laneChange": {} } } } },
    tolerances: { "speed.mean": "5%" },
  });
  copyFileSync(PLANNER, join(cwd, "mine.mjs"));
  const sweep = (...args: string[]) => lanecraft([...SWEEP, "--jobs", "1", "--out", ...args], { cwd });
  expect((await sweep("before")).code).toBe(1);
  expect((await sweep("same", "--baseline", "before")).code).toBe(0);

  writeFileSync(join(cwd, "mine.mjs"), readFileSync(PLANNER, "utf8").replace("?? ego.speed", "?? 15"));
  expect(await sweep("before")).toMatchObject({ code: 2, stderr: expect.stringContaining("never overwritten") });
  const slower = await sweep("slower", "--baseline", "before/results.json");
  expect([slower.code, slower.stdout]).toEqual([1, expect.stringContaining("speed.mean went from 20 to 15")]);
  expect(readFileSync(join(cwd, "slower/junit.xml"), "utf8")).toContain('tests="2" failures="2"');
  expect((await sweep("slower", "--baseline", "before", "--tolerance", "speed.mean=6")).code).toBe(0);
});

test("mistakes are found before anything runs or is written", async () => {
  const cwd = sweepFolder({ scenario: "highway", grid: { planner: ["felp", "flep"] } });
  const refused = async (...args: string[]): Promise<string> => {
    const { code, stderr } = await lanecraft([...SWEEP, ...args], { cwd });
    expect(code).toBe(2);
    return stderr;
  };
  expect(await refused()).toContain('Did you mean "felp"?');
  expect(await refused("--map", "nowhere")).toContain('There is no map "nowhere"');
  expect(await refused("--planner", "felp", "--queue", "localhost")).toContain("must be a Redis URL");
  appendFileSync(join(cwd, "report.html"), "mine");
  expect(await refused("--planner", "felp", "--out", ".")).toContain("already holds report.html");
  expect([existsSync(join(cwd, "runs")), linesOf(join(cwd, "journal.jsonl"))]).toEqual([false, []]);
});

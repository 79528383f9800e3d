import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openRun } from "../../src/report/saved-run.js";
import { BLIND_PLANNER, savedRuns, stepsOf } from "../record/support.js";
import { lanecraft, testFolder } from "../support/cli.js";
import { ROOT } from "../support/needs.js";

const save = savedRuns();

const textOf = (...path: string[]): string => readFileSync(join(...path), "utf8");
const contentsOf = (folder: string) =>
  readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "base64")]);

test("a run leaves its report, and `report` makes the same one from run.mcap alone", async () => {
  const cwd = testFolder();
  copyFileSync(join(ROOT, "maps/loop.xodr"), join(cwd, "own.xodr"));
  await lanecraft(["run", "merge", "--map", "own.xodr", "--out", "a"], { cwd });
  expect(readdirSync(join(cwd, "a")).sort()).toEqual(["report.html", "run.mcap", "scenario.yaml", "summary.json"]);
  rmSync(join(cwd, "own.xodr"));
  mkdirSync(join(cwd, "b"));
  copyFileSync(join(cwd, "a/run.mcap"), join(cwd, "b/run.mcap"));
  expect(await lanecraft(["report", "b/run.mcap"], { cwd })).toEqual({
    code: 0,
    stdout: "b/report.html\n",
    stderr: "",
  });
  expect(textOf(cwd, "b/report.html")).toBe(textOf(cwd, "a/report.html"));
});

test("a killed run gets a report that is marked as aborted, with what had failed, though its map and planner are gone", async () => {
  const cwd = testFolder();
  copyFileSync(join(ROOT, "maps/loop.xodr"), join(cwd, "own.xodr"));
  copyFileSync(BLIND_PLANNER, join(cwd, "own.mjs"));
  const keys = ["--set", "plannerOptions.killAt=4.44", "--set", "actors=[{id: van, ahead: 40}]"];
  const killed = await lanecraft(
    ["run", "merge", "--map", "own.xodr", "--planner", "./own.mjs", ...keys, "--out", "a"],
    { cwd },
  );
  expect(killed.code).toBeNull();
  for (const file of ["own.xodr", "own.mjs"]) rmSync(join(cwd, file));

  expect(await lanecraft(["report", "a"], { cwd })).toMatchObject({ code: 0, stderr: "" });
  expect(textOf(cwd, "a/report.html")).toMatch(/<span class="badge aborted">aborted<.*collided with van.*id="scene"/s);
  expect((await openRun(join(cwd, "a"))).summary).toMatchObject({
    status: "aborted",
    simulatedSeconds: 2.95,
    collisions: 1,
  });
});

test("a run that is killed before its first step still gets a report", async () => {
  const cwd = testFolder();
  await lanecraft(["run", "merge", "--planner", BLIND_PLANNER, "--set", "plannerOptions.killAt=0", "--out", "a"], {
    cwd,
  });
  expect((await lanecraft(["report", "a"], { cwd })).code).toBe(0);
  expect(textOf(cwd, "a/report.html")).toMatch(/badge aborted.*There is no replay/s);
});

test("--no-record leaves a report with the verdict and no replay, which can still be compared", async () => {
  const cwd = testFolder();
  await lanecraft(["run", "merge", "--no-record", "--out", "a"], { cwd });
  expect(existsSync(join(cwd, "a/run.mcap"))).toBe(false);
  expect(textOf(cwd, "a/report.html")).toMatch(/badge passed.*There is no replay/s);

  const { folder } = await save("merge");
  rmSync(join(folder, "report.html"));
  expect(await lanecraft(["report", "a", folder], { cwd })).toMatchObject({ code: 0, stdout: "comparison.html\n" });
  expect(textOf(cwd, "comparison.html")).toContain("a (not recorded)");
  expect(existsSync(join(folder, "report.html"))).toBe(true);
});

// A limit on the size of files, in blocks of 512 bytes, fails a write partway as a full disk does.
test.for([
  ["at the start", 40],
  ["on the way", 2000],
] as const)("a disk that fills %s ends the run with exit code 3, and harms no earlier run", async ([when, blocks]) => {
  const earlier = (await save("merge")).folder;
  const before = contentsOf(earlier);
  const limited = (...args: string[]) =>
    spawnSync(
      "sh",
      ["-c", `ulimit -f ${blocks}; exec "$@"`, "sh", process.execPath, join(ROOT, "dist/cli/main.js"), ...args],
      {
        encoding: "utf8",
      },
    );
  const out = join(earlier, "..", when);
  expect(limited("run", "highway", "--out", out)).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/^error: cannot write .*run\.mcap: EFBIG[^\n]*\n$/),
  });
  expect(limited("report", earlier).status).toBe(when === "at the start" ? 3 : 0);
  expect(contentsOf(earlier)).toEqual(before);

  const { summary, recording } = await openRun(out);
  expect(summary.status).toBe("aborted");
  expect(summary.simulatedSeconds - (stepsOf(recording!).at(-1)?.record.time ?? 0)).toBeLessThan(2);
  expect(readdirSync(out).filter((name) => name.endsWith(".partial"))).toEqual([]);
});

test("what is no run gets exit code 2 and one line that says why", async () => {
  const cwd = testFolder();
  for (const folder of ["empty", "wrong"]) mkdirSync(join(cwd, folder));
  writeFileSync(join(cwd, "wrong/summary.json"), '{"formatVersion": 2}');
  const refusals = [
    [["missing"], /missing: there is no such folder/],
    [["empty"], /empty: holds no summary\.json and no run\.mcap/],
    [["wrong"], /summary\.json: is not a run's summary: formatVersion/],
    [["wrong", "--out", "wrong/summary.json"], /is no \.html file/],
  ] as const;
  for (const [args, message] of refusals) {
    const { code, stderr } = await lanecraft(["report", ...args], { cwd });
    expect({ code, lines: stderr.trimEnd().split("\n") }).toEqual({ code: 2, lines: [expect.stringMatching(message)] });
  }
});

import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { lanecraft, startLanecraft, testFolder } from "../support/cli.js";
import { ROOT } from "../support/needs.js";

const read = (...path: string[]) => readFileSync(join(...path), "utf8");

test("a run prints one JSON document, and its folder reruns it byte for byte", async () => {
  const cwd = testFolder();
  const run = (...args: string[]) => lanecraft(["run", ...args, "--json"], { cwd });
  const first = await run("rough-highway", "--duration", "20", "--seed", "7", "--out", "a", "--trace", "a.csv");
  expect(first).toMatchObject({ code: 0, stderr: "" });
  const summary = JSON.parse(first.stdout);
  expect(summary).toEqual(JSON.parse(read(cwd, "a/summary.json")));
  expect(summary).toMatchObject({
    formatVersion: 1,
    map: "loop",
    planner: "felp",
    world: "embedded",
    seed: 7,
    status: "passed",
    simulatedSeconds: 20,
  });

  await run("a/scenario.yaml", "--trace", "b.csv");
  await run("a/scenario.yaml", "--trace", "c.csv", "--seed", "8");
  expect(read(cwd, "b.csv") === read(cwd, "a.csv")).toBe(true);
  expect(read(cwd, "c.csv") === read(cwd, "a.csv")).toBe(false);

  const [header, ...rows] = read(cwd, "a.csv").trimEnd().split("\n");
  expect(header).toBe("time,id,kind,x,y,z,heading,speed,length,width");
  const speeds = rows
    .map((row) => row.split(","))
    .filter((cells) => cells[1] === "ego")
    .map((cells) => Number(cells[7]));
  expect(speeds).toHaveLength(401);
  const accelerations = speeds.slice(1).map((speed, i) => (speed - speeds[i]!) / 0.05);
  const jerks = accelerations.slice(2).map((acceleration, i) => (acceleration - accelerations[i]!) / 0.1);
  expect(summary.metrics.acceleration.min).toBeCloseTo(Math.min(...accelerations), 3);
  expect(summary.metrics.jerk.max).toBeCloseTo(Math.max(...jerks), 2);
});

test("a failed criterion exits with 1 and gives its reason, and a run's folder is never overwritten", async () => {
  const cwd = testFolder();
  const failed = await lanecraft(["run", "merge", "--planner", "stlp", "--out", "out"], { cwd });
  expect(failed.code).toBe(1);
  expect(failed.stdout).toMatch(/^FAILED.*FAIL {2}lane-change.*at 4 s: the car was not in the lane on its right/s);
  const saved = read(cwd, "out/summary.json");
  const again = await lanecraft(["run", "merge", "--out", "out"], { cwd });
  expect(again).toMatchObject({ code: 2, stderr: expect.stringContaining("never overwritten") });
  expect(read(cwd, "out/summary.json")).toBe(saved);
});

test.each([
  ["run higway", /no scenario "higway". Did you mean "highway"/],
  ["run highway --planner flep", /Did you mean "felp"/],
  ["run highway --duration soon", /--duration.*number/],
  ["run highway --seed 1.5", /--seed.*whole/],
  ["run highway --set ego.sped=3", /--set ego.sped=3.*Did you mean "speed"/],
  ["run highway --sed 3", /unknown option '--sed'.*--seed/s],
  ["run highway --map Town99", /no map "Town99".*LANECRAFT_MAPS/s],
  ["run highway --planner ./missing.js", /missing\.js: there is no such planner file/],
  ["run highway --trace .", /cannot write/],
])("`%s` exits with 2 and one message, and leaves nothing behind", async (command, message) => {
  const cwd = testFolder();
  const { code, stdout, stderr } = await lanecraft(command.split(" "), { cwd });
  expect({ code, stdout, left: readdirSync(cwd) }).toEqual({ code: 2, stdout: "", left: [] });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
] as const)("%s ends a run with %d, and what it had is kept", async (signal, code) => {
  const cwd = testFolder();
  const { child, finished } = startLanecraft(
    ["run", "highway", "--duration", "1e5", "--out", "out", "--trace", "t.csv"],
    { cwd },
  );
  await vi.waitUntil(() => existsSync(join(cwd, "out/scenario.yaml")), { timeout: 60_000 });
  child.kill(signal);
  expect((await finished).code).toBe(code);
  const summary = JSON.parse(read(cwd, "out/summary.json"));
  expect(summary).toMatchObject({ status: "aborted", ending: `interrupted by ${signal}` });
  expect(Number.parseFloat(read(cwd, "t.csv").trimEnd().split("\n").at(-1)!)).toBe(summary.simulatedSeconds);
});

test("the example planner passes highway", async () => {
  const planner = join(ROOT, "examples/cruise.js");
  const { code, stdout } = await lanecraft(["run", "highway", "--planner", planner, "--duration", "60", "--json"]);
  expect(code).toBe(0);
  expect(JSON.parse(stdout).distance).toBeGreaterThan(800);
});

test.each([
  ["export const plan = 1;", /default export must be a function/],
  ["export default (", /cannot be loaded/],
  [
    "export default () => ({ plan: () => ({ trajectory: [{ time: 0, x: NaN }] }) });",
    /at 0.00 s.*trajectory\[0\]\.x must be a finite number/,
  ],
  ["export default () => ({ plan() {\n throw new Error('lost'); } });", /threw at 0.00 s, on line 2: lost/],
])("the planner %j is told what is wrong", async (source, message) => {
  const cwd = testFolder();
  writeFileSync(join(cwd, "own.mjs"), source);
  const { code, stderr } = await lanecraft(["run", "merge", "--planner", "./own.mjs"], { cwd });
  expect(code).toBe(2);
  expect(stderr).toMatch(message);
});

test("names stay text in the terminal, the folder's name and the trace", async () => {
  const cwd = testFolder();
  const scenario = { name: "../\u001b[31mred", duration: 0.1, actors: [{ id: '=SUM(1,"2")', ahead: 80 }] };
  writeFileSync(join(cwd, "s.json"), JSON.stringify(scenario));
  const { stdout } = await lanecraft(["run", "s.json", "--trace", "t.csv"], { cwd });
  expect(stdout).toContain("../\\u001b[31mred");
  expect(readdirSync(join(cwd, "runs"))).toEqual([expect.stringMatching(/^31mred-\d{8}-\d{6}$/)]);
  expect(read(cwd, "t.csv")).toContain(`,"'=SUM(1,""2"")",car,`);
});

test("list gives each scenario, planner and map a line", async () => {
  const { stdout } = await lanecraft(["list"]);
  for (const line of [/^scenario +merge +\w/m, /^planner +r-felp +\w/m, /^map +loop +\w/m])
    expect(stdout).toMatch(line);
});

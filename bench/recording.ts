// `npx tsx bench/recording.ts [map] [scenario]`, after a build: what recording and reporting an hour cost.
// Fails above 25% more wall time, 15 MB or 2 s to open, and if the recording does not give the run's own figures.
import { deepStrictEqual } from "node:assert";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { rejudge } from "../src/record/rejudge.js";
import { openRun } from "../src/report/saved-run.js";
import { findChromium } from "../test/support/chromium.js";

const LIMITS = { overhead: 0.25, megabytes: 15, openingMs: 2000 };
const PRINT_USAGE =
  "data:text/javascript,process.on('exit',()=>console.error(JSON.stringify(process.resourceUsage())))";

const SECONDS = 3600;

const [map = "../shared/maps/carla/Town04.xodr", scenario = "highway"] = process.argv.slice(2);
const root = mkdtempSync(join(tmpdir(), "lanecraft-"));
process.on("exit", () => rmSync(root, { recursive: true }));

/** The whole process, from its start to its exit. */
function run(name: string, ...flags: string[]): { wall: number; cpu: number } {
  const args = ["run", scenario, "--map", map, "--duration", `${SECONDS}`, "--out", join(root, name), ...flags];
  const began = performance.now();
  const { stderr, status } = spawnSync(process.execPath, ["--import", PRINT_USAGE, "dist/cli/main.js", ...args], {
    encoding: "utf8",
  });
  const wall = (performance.now() - began) / 1000;
  if (status !== 0 && status !== 1) throw new Error(stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split("\n").at(-1)!);
  const cpu = (userCPUTime + systemCPUTime) / 1e6;
  console.log(
    `${name.padEnd(10)} ${wall.toFixed(1)} s, ${cpu.toFixed(1)} s of CPU, ${(maxRSS / 1024).toFixed(0)} MB at most`,
  );
  return { wall, cpu };
}

/** ms until the first picture is drawn, and until that of another time is. */
async function timeInBrowser(path: string): Promise<{ opening: number; seeking: number }> {
  const browser = await chromium.launch({ executablePath: findChromium() });
  const page = await browser.newPage();
  const began = performance.now();
  await page.goto(pathToFileURL(path).href);
  await page.waitForSelector("#scene[data-shown]");
  const opened = performance.now();
  await page.keyboard.press("End");
  await page.waitForFunction(`document.querySelector("#scene").dataset.shown > ${SECONDS - 1}`);
  const times = { opening: opened - began, seeking: performance.now() - opened };
  await browser.close();
  return times;
}

const bare = run("bare", "--no-record");
const recorded = run("recorded");
const overhead = recorded.wall / bare.wall - 1;
const megabytesOf = (file: string): number => statSync(join(root, "recorded", file)).size / 1e6;
const { opening, seeking } = await timeInBrowser(join(root, "recorded/report.html"));
console.log(
  `added: ${(100 * overhead).toFixed(0)}% of wall time, ${(100 * (recorded.cpu / bare.cpu - 1)).toFixed(0)}% of CPU`,
);
console.log(
  `run.mcap ${megabytesOf("run.mcap").toFixed(1)} MB, report.html ${megabytesOf("report.html").toFixed(1)} MB`,
);
console.log(`the report opens in ${opening.toFixed(0)} ms, and seeks to its end in ${seeking.toFixed(0)} ms`);

const { summary, recording } = await openRun(join(root, "recorded"));
deepStrictEqual({ ...summary, ...rejudge(recording!)!.figures }, summary);
console.log("judged again from the recording, every figure and criterion is the same");
if (overhead > LIMITS.overhead || megabytesOf("report.html") > LIMITS.megabytes || opening > LIMITS.openingMs)
  process.exitCode = 1;

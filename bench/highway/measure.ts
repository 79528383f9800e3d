import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Summary } from "../../src/run/summary.js";

export const TOWN04 = process.env.TOWN04 ?? "../shared/maps/carla/Town04.xodr";

const REPORT_MEMORY = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** Runs the built command on Town04 in a process of its own. `seconds` is the whole process, start-up included. */
export function measure(
  scenario: string,
  ...flags: string[]
): { summary: Summary; seconds: number; megabytes: number } {
  const out = mkdtempSync(join(tmpdir(), "lanecraft-bench-"));
  const command = ["dist/cli/main.js", "run", scenario, "--map", TOWN04, "--out", out, "--json", ...flags];
  const began = performance.now();
  const { stdout, stderr, status } = spawnSync(process.execPath, ["--import", REPORT_MEMORY, ...command], {
    encoding: "utf8",
  });
  const seconds = (performance.now() - began) / 1000;
  rmSync(out, { recursive: true });
  if (status !== 0) throw new Error(`the run did not pass:\n${stderr}${stdout}`);
  return { summary: JSON.parse(stdout), seconds, megabytes: Number(stderr.trim().split("\n").at(-1)) / 1024 };
}

export const UNRECORDED = ["--no-record"];

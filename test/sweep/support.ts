import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, vi } from "vitest";
import type { Summary } from "../../src/run/summary.js";
import { testFolder } from "../support/cli.js";

export const PLANNER = join(import.meta.dirname, "scripted-planner.mjs");

export interface Results {
  status: string;
  missing: number;
  groups: { planners: { planner: string; passed: number; criteria: object }[]; means: object[] }[];
  results: {
    run: number;
    parameters: Record<string, unknown>;
    status: string;
    reason: string | null;
    regressions: string[];
    rerun?: string;
    summary: Summary | null;
  }[];
}

/** A folder that holds the sweep as `sweep.json`. */
export function sweepFolder(sweep: object): string {
  const folder = testFolder();
  writeFileSync(join(folder, "sweep.json"), JSON.stringify(sweep));
  return folder;
}

/** Half a second on an empty road for each of `runs` seeds. From the seed `holdFrom` on they wait while `hold` exists. */
export function heldSweep(runs: number, holdFrom: number): { cwd: string; hold: string; started(): number[][] } {
  const files = testFolder();
  const [log, hold] = [join(files, "log"), join(files, "hold")];
  writeFileSync(hold, "");
  const scenario = { planner: PLANNER, duration: 0.5, traffic: { agents: 0 }, plannerOptions: { log, hold, holdFrom } };
  return {
    cwd: sweepFolder({ scenario, grid: { seed: { from: 1, to: runs } } }),
    hold,
    /** The seed and the process of each run that has begun. */
    started: () => linesOf(log).map((line) => line.split(" ").map(Number)),
  };
}

export function linesOf(path: string): string[] {
  return existsSync(path) ? readFileSync(path, "utf8").split("\n").slice(0, -1) : [];
}

/** Without what depends on the wall clock, or on the folder's name. */
export function resultsIn(folder: string): Results {
  const text = readFileSync(join(folder, "results.json"), "utf8");
  return JSON.parse(text, (key, value) => (["wallSeconds", "planningMs", "rerun"].includes(key) ? undefined : value));
}

/** Both in the results, and in the journal that they are made from. */
export function expectEachRunOnce(folder: string, runs: number): void {
  const numbers = Array.from({ length: runs }, (_, i) => i + 1);
  const found = resultsIn(folder).results.map(({ summary, status }) => [summary?.seed, status]);
  expect(found).toEqual(numbers.map((seed) => [seed, "passed"]));
  expect(linesOf(join(folder, "journal.jsonl"))).toHaveLength(runs + 1);
}

export function until(condition: () => boolean): Promise<unknown> {
  return vi.waitUntil(condition, { timeout: 90_000, interval: 25 });
}

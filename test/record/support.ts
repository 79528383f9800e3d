import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { Recording } from "../../src/record/recording.js";
import { RECORDING_FILE, RunFolder } from "../../src/record/run-folder.js";
import type { RecordedStep } from "../../src/record/steps.js";
import { savingTo } from "../../src/report/saving.js";
import type { Observer } from "../../src/run/observer.js";
import type { Summary } from "../../src/run/summary.js";
import { drive } from "../support/run.js";

export const BLIND_PLANNER = join(import.meta.dirname, "blind-planner.mjs");

/** It would run a script if any page took it for markup. */
export const MARKUP = `</script></title><img src=x onerror="window.ran=1">'&amp;`;

/** Keys that turn `merge` into a run that hits a standing car after about 2.4 s. */
export function crash(victim = "van"): Record<string, unknown> {
  return { planner: BLIND_PLANNER, duration: 4, actors: [{ id: victim, ahead: 40 }] };
}

export interface Saved {
  readonly folder: string;
  readonly summary: Summary;
  readonly recording: Recording;
}

/** A function that runs a scenario into a folder that lasts as long as this test file. */
export function savedRuns(): (name: string, keys?: Record<string, unknown>, ...more: Observer[]) => Promise<Saved> {
  const root = mkdtempSync(join(tmpdir(), "lanecraft-"));
  afterAll(() => rmSync(root, { recursive: true }));
  let count = 0;
  return async (name, keys, ...more) => {
    const folder = join(root, `run #${++count}`);
    const summary = await drive(name, keys, ...savingTo(new RunFolder(folder)), ...more);
    return { folder, summary, recording: await Recording.open(join(folder, RECORDING_FILE)) };
  };
}

export function stepsOf(recording: Recording): RecordedStep[] {
  return [...recording.entries()].flatMap((entry) => (entry.type === "steps" ? entry.steps : []));
}

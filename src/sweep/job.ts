import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { MEGABYTE, readInputFile } from "../base/input-file.js";
import type { Summary } from "../run/summary.js";
import type { Scenario } from "../scenario/schema.js";

const MAX_PLANNER_BYTES = 256 * MEGABYTE;

/** One run, as plain data. Files go by the digest of their content, so that a job means the same on every machine. */
export interface Job {
  readonly scenario: Scenario;
  /** Left out for a map that the simulator supplies. */
  readonly map?: string | undefined;
  /** Of a user's planner. */
  readonly planner?: string | undefined;
  /** s of wall time that one step may take. */
  readonly timeout: number;
  /** Whether to record the run and send back its report. */
  readonly replay?: boolean | undefined;
}

export interface Result {
  readonly status: Summary["status"];
  /** Why the run did not pass. */
  readonly reason: string | null;
  /** null for a run that never started, hung or crashed. */
  readonly summary: Summary | null;
  /** The report's HTML, if the job asked for it. */
  readonly replay?: string | undefined;
}

export interface MapSource {
  readonly name: string;
  readonly text: string;
}

/** Where jobs run: on this machine's cores, or through a queue. */
export interface Executor {
  /** How many jobs to have under way at once. */
  readonly capacity: number;
  /** `id` is unique within a sweep. It rejects only if the machinery failed, which is no result of the run's. */
  run(id: string, job: Job): Promise<Result>;
  /** Gives up the jobs under way. */
  close(): Promise<void>;
}

export function digestOf(...parts: (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex");
}

export function plannerDigest(path: string): string {
  return digestOf(readInputFile(path, MAX_PLANNER_BYTES));
}

/** Of Lanecraft's own code. Results of two builds are never mixed, whatever their version numbers say. */
export function buildDigest(): string {
  const root = fileURLToPath(new URL("..", import.meta.url));
  const files = readdirSync(root, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".js"));
  return digestOf(...files.map((file) => digestOf(readFileSync(join(root, file)))).sort());
}

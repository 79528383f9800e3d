import { statSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { interpret } from "../base/document.js";
import { InputError } from "../base/errors.js";
import { MEGABYTE, readInputFile } from "../base/input-file.js";
import { decodeText, parseDecimal, printable } from "../base/text.js";
import { tidy } from "../run/samples.js";
import type { Summary } from "../run/summary.js";
import { type Figure, figureOf, worsening } from "./figures.js";
import { FILES } from "./folder.js";
import { pointsOf, type Sweep } from "./group.js";
import { failedCriteria, type RunRecord } from "./records.js";
import { type Tolerances, tolerancesSchema } from "./schema.js";

const MAX_BYTES = 480 * MEGABYTE;
/** One more collision is a regression unless a tolerance says otherwise. */
const DEFAULT_TOLERANCES: Tolerances = { collisions: 0, atFaultCollisions: 0 };

const resultsSchema = z.object({
  formatVersion: z.literal(1),
  results: z.array(
    z.object({
      group: z.string(),
      parameters: z.record(z.string(), z.unknown()),
      status: z.enum(["passed", "failed", "aborted"]),
      summary: z
        .looseObject({
          metrics: z.record(z.string(), z.record(z.string(), z.number()).nullable()),
          criteria: z.array(z.object({ name: z.string(), passed: z.boolean() })),
        })
        .nullable(),
    }),
  ),
});

/** What is kept of an earlier run. */
interface Earlier {
  readonly status: Summary["status"];
  readonly failed: readonly string[];
  /** In the order of the tolerances. */
  readonly figures: readonly (number | null)[];
}

/** Earlier results, to which each run is compared by its group and parameters. */
export class Baseline {
  /** How many of the sweep's runs it has, and how many of its own the sweep lacks. */
  readonly matched: number;
  readonly dropped: number;
  readonly #runs = new Map<string, Earlier>();
  readonly #tolerances: [Figure, number | string][];

  /** `path` is a sweep's folder or its results.json. */
  constructor(path: string, sweep: Sweep, tolerances: Tolerances) {
    this.#tolerances = Object.entries({ ...DEFAULT_TOLERANCES, ...tolerances }) as [Figure, number | string][];
    for (const { group, parameters, status, summary } of readResults(path)) {
      const figures = this.#tolerances.map(([figure]) => figureOf(summary as unknown as Summary | null, figure));
      this.#runs.set(keyOf(group, parameters), { status, failed: failedCriteria(summary), figures });
    }
    let matched = 0;
    for (const { group, parameters } of pointsOf(sweep)) if (this.#runs.has(keyOf(group.name, parameters))) matched++;
    if (matched === 0) {
      const advice = "Runs are matched by their group's name and their parameters";
      throw new InputError(`--baseline ${printable(path)}: has none of this sweep's runs. ${advice}.`);
    }
    this.matched = matched;
    this.dropped = this.#runs.size - matched;
  }

  /** In what ways the run is worse than it was. */
  regressions({ group, parameters, status, summary, allowed }: RunRecord): string[] {
    const earlier = this.#runs.get(keyOf(group.name, parameters));
    if (!earlier) return status === "passed" || allowed ? [] : ["is not in the baseline, and does not pass"];
    if (earlier.status === "aborted")
      return status === "failed" && !allowed ? ["failed, where it was aborted before"] : [];
    if (status === "aborted") return ["is newly aborted"];
    const found = failedCriteria(summary)
      .filter((name) => !earlier.failed.includes(name))
      .map((name) => `newly fails ${name}`);
    for (const [i, [figure, tolerance]] of this.#tolerances.entries()) {
      const [before, now] = [earlier.figures[i], figureOf(summary, figure)];
      if (typeof before !== "number" || now === null) continue;
      const limit = typeof tolerance === "number" ? tolerance : (Math.abs(before) * Number.parseFloat(tolerance)) / 100;
      if (tidy(worsening(figure, before, now)) <= tidy(limit)) continue;
      found.push(`${figure} went from ${before} to ${now}, past its tolerance of ${tolerance}`);
    }
    return found;
  }
}

/** Reads the argument of `--tolerance figure=amount`. */
export function parseTolerance(text: string): Tolerances {
  const place = `--tolerance ${printable(text)}`;
  const [, figure, amount] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
  if (!figure || !amount) throw new InputError(`${place}: write it as figure=amount, such as jerk.p99=10%.`);
  const entry = { place, value: parseDecimal(amount) ?? amount };
  return interpret({ place, value: new Map([[figure.trim(), entry]]) }, tolerancesSchema);
}

function readResults(given: string): z.infer<typeof resultsSchema>["results"] {
  const path = isFolder(given) ? join(given, FILES.json) : given;
  const source = printable(path);
  const text = decodeText(readInputFile(path, MAX_BYTES), source);
  const refuse = (problem: string): InputError =>
    new InputError(`${source}: ${problem}. A baseline is a sweep's folder, or its ${FILES.json}.`);
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch {
    throw refuse("is not valid JSON");
  }
  const { data, error } = resultsSchema.safeParse(document);
  if (data) return data.results;
  throw refuse(`${printable(error.issues[0]!.path.join(".")) || "the document"} is not as this version writes it`);
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function keyOf(group: string, parameters: Readonly<Record<string, unknown>>): string {
  return JSON.stringify([group, Object.entries(parameters).sort(([a], [b]) => (a < b ? -1 : 1))]);
}

import { PendingFile, writeWhole } from "../base/files.js";
import { markupText } from "../base/markup.js";
import type { Observer } from "../run/observer.js";
import type { Criterion, Summary } from "../run/summary.js";

export interface JunitCase {
  readonly name: string;
  readonly classname: string;
  readonly seconds?: number | undefined;
  /** Why it did not hold. */
  readonly failure?: string | undefined;
  /** Why it could not be judged. It outweighs a failure. */
  readonly error?: string | undefined;
  /** Why it does not count. It is for a case with no failure or error. */
  readonly skipped?: string | undefined;
}

export interface JunitSuite {
  readonly name: string;
  readonly seconds: number;
  readonly properties?: Readonly<Record<string, string | number>>;
  readonly cases: readonly JunitCase[];
}

/** `--junit`. */
export class JunitWriter implements Observer {
  readonly #path: string;

  constructor(path: string) {
    this.#path = path;
  }

  /** A path that cannot be written is better found now than after an hour. */
  start(): void {
    new PendingFile(this.#path).discard();
  }

  finish(summary: Summary): void {
    writeWhole(this.#path, junitXml([suiteOf(summary)]));
  }
}

/** A case for each criterion. An aborted run has one more, an error, so that it never shows as green. */
export function suiteOf(summary: Summary, name = summary.scenario): JunitSuite {
  const { map, planner, world, seed, simulatedSeconds } = summary;
  const cases: JunitCase[] = summary.criteria.map((criterion) => ({
    name: criterion.name,
    classname: name,
    failure: criterion.passed ? undefined : failureText(criterion),
  }));
  if (summary.status === "aborted") {
    cases.push({ name: "run", classname: name, error: `aborted at ${simulatedSeconds} s: ${summary.ending}` });
  }
  return { name, seconds: summary.wallSeconds, properties: { map, planner, world, seed, simulatedSeconds }, cases };
}

export function failureText({ value, limit, time, reason }: Criterion): string {
  const figures = `value ${value ?? "none"}${limit === null ? "" : `, limit ${limit}`}`;
  return `${figures}${time === undefined ? "" : `, at ${time} s`}${reason ? `: ${reason}` : ""}`;
}

export function junitXml(suites: readonly JunitSuite[]): string {
  const cases = suites.flatMap((suite) => suite.cases);
  const seconds = suites.reduce((sum, suite) => sum + suite.seconds, 0);
  return [
    `<?xml version="1.0" encoding="UTF-8"?>`,
    `<testsuites name="lanecraft" ${totals(cases, seconds)}>`,
    ...suites.flatMap(suiteLines),
    "</testsuites>\n",
  ].join("\n");
}

function suiteLines({ name, seconds, properties = {}, cases }: JunitSuite): string[] {
  const entries = Object.entries(properties).map(
    ([key, value]) => `      <property name="${markupText(key)}" value="${markupText(String(value))}"/>`,
  );
  const skipped = cases.filter((each) => each.skipped !== undefined).length;
  return [
    `  <testsuite name="${markupText(name)}" ${totals(cases, seconds)} skipped="${skipped}">`,
    ...(entries.length > 0 ? ["    <properties>", ...entries, "    </properties>"] : []),
    ...cases.flatMap(caseLines),
    "  </testsuite>",
  ];
}

function caseLines({ name, classname, seconds = 0, failure, error, skipped }: JunitCase): string[] {
  const open = `    <testcase name="${markupText(name)}" classname="${markupText(classname)}" time="${seconds.toFixed(3)}"`;
  const problem = error ?? failure ?? skipped;
  if (problem === undefined) return [`${open}/>`];
  const tag = error !== undefined ? "error" : failure !== undefined ? "failure" : "skipped";
  // Some viewers show the attribute and others the body.
  const text = markupText(problem);
  return [`${open}>`, `      <${tag} message="${text}">${text}</${tag}>`, "    </testcase>"];
}

function totals(cases: readonly JunitCase[], seconds: number): string {
  const errors = cases.filter(({ error }) => error !== undefined).length;
  const failures = cases.filter(({ failure, error }) => failure !== undefined && error === undefined).length;
  return `tests="${cases.length}" failures="${failures}" errors="${errors}" time="${seconds.toFixed(3)}"`;
}

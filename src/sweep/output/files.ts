import { existsSync } from "node:fs";
import { join } from "node:path";
import { csvText } from "../../base/csv.js";
import { PendingFile, writeWhole } from "../../base/files.js";
import { type JunitCase, junitXml } from "../../record/junit.js";
import { writeScenario } from "../../record/run-folder.js";
import { FIGURES, figureOf } from "../figures.js";
import { FILES, failureFiles } from "../folder.js";
import { axesOf, describeParameters } from "../group.js";
import { explain, isProblem, type Overview } from "../overview.js";
import type { Tally } from "../tally.js";
import { rerunCommand } from "./command.js";
import { sweepPage } from "./page.js";

export function writeOutputs(overview: Overview, folder: string): void {
  for (const record of overview.records()) {
    const file = join(folder, failureFiles(record.index).scenario);
    if (isProblem(record) && !existsSync(file)) writeScenario(file, record.scenario());
  }
  writePieces(join(folder, FILES.json), jsonPieces(overview, folder));
  writePieces(join(folder, FILES.csv), csvLines(overview));
  writeWhole(join(folder, FILES.junit), junit(overview));
  writeWhole(join(folder, FILES.page), sweepPage(overview, folder));
}

function writePieces(path: string, pieces: Iterable<string>): void {
  const file = new PendingFile(path);
  try {
    for (const piece of pieces) file.write(piece);
  } catch (error) {
    file.discard();
    throw error;
  }
  file.commit();
}

/** One document, with a line for each run. */
function* jsonPieces(overview: Overview, folder: string): Generator<string> {
  const { sweep, status, totals, tallies } = overview;
  const head = { formatVersion: 1, sweep: sweep.name, status, ...totals, groups: tallies.map(groupJson) };
  yield `${JSON.stringify(head, null, 2).slice(0, -2)},\n  "results": [`;
  let comma = "";
  for (const record of overview.records()) {
    const { index, group, parameters, status, allowed, reason, regressions, summary } = record;
    const rerun = isProblem(record) ? rerunCommand(folder, index) : undefined;
    const run = { run: index + 1, group: group.name, parameters, status, allowed, reason, regressions, rerun, summary };
    yield `${comma}\n    ${JSON.stringify(run)}`;
    comma = ",";
  }
  yield "\n  ]\n}\n";
}

function groupJson({ group, rate, planners, rows }: Tally): object {
  return {
    name: group.name,
    ...rate.toJSON(),
    planners: [...planners].map(([planner, own]) => ({
      planner,
      ...own.rate.toJSON(),
      criteria: Object.fromEntries(own.criteria),
    })),
    means: [...rows.values()].map((row) => ({
      parameters: row.parameters,
      runs: row.rate.runs,
      figures: Object.fromEntries(group.figures.map((figure) => [figure, row.mean(figure)])),
      published: row.published,
    })),
  };
}

function* csvLines(overview: Overview): Generator<string> {
  const { groups } = overview.sweep;
  const names = new Set(groups.flatMap((group) => axesOf(group).map(({ name }) => name)));
  if (groups.some(({ sample }) => sample.axes.length > 0)) names.add("draw");
  const [before, after] = [
    ["run", "group"],
    ["status", "allowed", "reason", "regressions", ...FIGURES, "wallSeconds"],
  ];
  const headings = [...names].map((name) => ([...before, ...after].includes(name) ? `parameters.${name}` : name));
  const line = (cells: readonly unknown[]): string =>
    `${cells.map((cell) => (typeof cell === "string" ? csvText(cell) : (cell ?? ""))).join(",")}\n`;
  yield line([...before, ...headings, ...after]);
  for (const { index, group, parameters, status, allowed, reason, regressions, summary } of overview.records()) {
    const labels = [...names].map((name) => (Object.hasOwn(parameters, name) ? `${parameters[name]}` : ""));
    const figures = FIGURES.map((figure) => figureOf(summary, figure));
    const verdict = [status, allowed, reason, regressions.join("; ")];
    yield line([index + 1, group.name, ...labels, ...verdict, ...figures, summary?.wallSeconds]);
  }
}

/** A suite for each group and a case for each run. It is red exactly when the exit code is not 0. */
function junit(overview: Overview): string {
  const { sweep, totals } = overview;
  const suites = new Map(sweep.groups.map(({ name }) => [name, { name, seconds: 0, cases: [] as JunitCase[] }]));
  for (const record of overview.records()) {
    const { group, parameters, status, counts, summary } = record;
    const suite = suites.get(group.name)!;
    const seconds = summary?.wallSeconds ?? 0;
    const kind = !counts ? "skipped" : status === "aborted" ? "error" : "failure";
    const name = describeParameters(parameters) || group.name;
    suite.cases.push({ name, classname: group.name, seconds, [kind]: isProblem(record) ? explain(record) : undefined });
    suite.seconds += seconds;
  }
  const error = `${totals.missing} of ${totals.runs} runs are missing`;
  const incomplete = { name: sweep.name, seconds: 0, cases: [{ name: "complete", classname: sweep.name, error }] };
  return junitXml([...suites.values(), ...(totals.missing > 0 ? [incomplete] : [])]);
}

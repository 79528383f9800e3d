import { join } from "node:path";
import type { Command } from "commander";
import { InputError } from "../base/errors.js";
import { writeWhole } from "../base/files.js";
import { isFile } from "../base/input-file.js";
import { printable } from "../base/text.js";
import { REPORT_FILE } from "../record/run-folder.js";
import { comparisonPage } from "../report/comparison.js";
import { runPage } from "../report/run-page.js";
import { openRun, type SavedRun } from "../report/saved-run.js";

const COMPARISON_FILE = "comparison.html";

export function addReportCommand(program: Command): void {
  program
    .command("report")
    .description("write the report of a run, even a killed one, or compare several runs")
    .argument("<run...>", "the folders of runs")
    .option("--out <file.html>", `where to write (default: the run's ${REPORT_FILE}, or ./${COMPARISON_FILE})`)
    .action(report);
}

async function report(paths: string[], { out }: { out?: string }): Promise<void> {
  // A slip such as `--out run/summary.json` must not cost a run its files.
  if (out !== undefined && isFile(out) && !/\.html?$/i.test(out) && !out.startsWith("/dev/")) {
    throw new InputError(`--out ${printable(out)}: is there already, and is no .html file. Choose another name.`);
  }
  const runs: SavedRun[] = [];
  for (const path of paths) runs.push(await openRun(path));
  const path = runs.length === 1 ? writeReport(runs[0]!, out) : writeComparison(runs, out);
  process.stdout.write(`${printable(path)}\n`);
}

function writeReport({ folder, summary, recording }: SavedRun, path = join(folder, REPORT_FILE)): string {
  writeWhole(path, runPage(summary, recording));
  return path;
}

function writeComparison(runs: readonly SavedRun[], path = COMPARISON_FILE): string {
  writeWhole(path, comparisonPage(runs, path));
  // It links to each run's report, which a killed run lacks.
  for (const run of runs) if (!isFile(join(run.folder, REPORT_FILE))) writeReport(run);
  return path;
}

import { join } from "node:path";
import { printable } from "../base/text.js";
import { FILES } from "../sweep/folder.js";
import { rerunCommand } from "../sweep/output/command.js";
import { baselineText, meansTable, plannerTable, type Table, totalsText } from "../sweep/output/tables.js";
import type { Overview } from "../sweep/overview.js";
import { table } from "./table.js";

const MAX_PRINTED = 10;

/** A sweep's results for people. */
export function sweepText(overview: Overview, folder: string): string {
  const { sweep, status, tallies, problems } = overview;
  const groups = tallies.map((tally) => {
    const means = meansTable(tally);
    const heading =
      sweep.groups.length > 1 ? [[tally.group.name, tally.group.description].filter(Boolean).join(": ")] : [];
    return [...heading, ...linesOf(plannerTable(tally)), ...(means ? ["", ...linesOf(means)] : [])];
  });
  const counted = problems.filter(({ counts }) => counts);
  const failures = counted
    .slice(0, MAX_PRINTED)
    .flatMap(({ title, reason, index }) => [
      `FAIL  ${title}`,
      `      ${reason}`,
      `      ${rerunCommand(folder, index)}`,
    ]);
  if (counted.length > MAX_PRINTED) failures.push("More are listed in the report.");
  const against = baselineText(overview);
  const verdict = [`${status.toUpperCase()}  ${sweep.name}: ${totalsText(overview)}`, ...(against ? [against] : [])];
  return [...groups, failures, [...verdict, `Report: ${join(folder, FILES.page)}`]]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(printable).join("\n"))
    .join("\n\n");
}

function linesOf({ head, rows, textColumns, note }: Table): string[] {
  const cells = [head, ...rows.map((row) => row.cells)].map((row) => row.map(printable));
  return [...table(cells, textColumns), ...(note ? [note] : [])];
}

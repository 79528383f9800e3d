import type { Overview } from "../overview.js";
import { type PassRate, percent } from "../pass-rate.js";
import type { Tally } from "../tally.js";

// What the terminal and the page both show, as plain text.

/** Rows of means beyond this many are left to results.json. */
const MAX_ROWS = 200;

export interface Table {
  readonly head: readonly string[];
  readonly rows: readonly { readonly cells: readonly string[]; readonly isPublished?: boolean }[];
  /** The rest hold numbers. */
  readonly textColumns: number;
  readonly note?: string | undefined;
}

export function totalsText({ totals }: Overview): string {
  const { runs, passed, failed, allowed, aborted, missing } = totals;
  const parts = [`${passed} of ${counted(runs, "run")} passed`];
  if (failed > 0) parts.push(`${failed} failed${allowed > 0 ? ` (${allowed} of them allowed to)` : ""}`);
  if (aborted > 0) parts.push(`${aborted} aborted`);
  if (missing > 0) parts.push(`${missing} missing`);
  return parts.join(", ");
}

export function baselineText({ baseline, totals }: Overview): string | undefined {
  if (!baseline) return undefined;
  const parts = [`${counted(totals.regressions, "run")} got worse`, `${baseline.matched} compared`];
  if (totals.runs > baseline.matched) parts.push(`${totals.runs - baseline.matched} new`);
  if (baseline.dropped > 0) parts.push(`${baseline.dropped} only in the baseline`);
  return `Against the baseline: ${parts.join(", ")}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function fraction(rate: PassRate | undefined): string {
  return rate ? `${rate.passed}/${rate.runs}` : "-";
}

export function intervalText({ interval }: PassRate): string {
  return interval.map(percent).join(" to ");
}

export function plannerTable({ planners, criteria }: Tally): Table {
  const rows = [...planners].map(([planner, { rate, criteria: own }]) => {
    const each = [...criteria].map((name) => fraction(own.get(name)));
    return { cells: [planner, fraction(rate), percent(rate.rate), intervalText(rate), ...each] };
  });
  return { head: ["planner", "passed", "rate", "95% interval", ...criteria], rows, textColumns: 1 };
}

/** Each row of means, with the published figures under it. */
export function meansTable({ group: { by, figures }, rows: all }: Tally): Table | undefined {
  if (all.size === 0) return undefined;
  const rows = [...all.values()].slice(0, MAX_ROWS).flatMap((row) => {
    const means = figures.map((figure) => meanText(row.mean(figure)));
    const ours = { cells: [...by.map((name) => String(row.parameters[name])), `${row.rate.runs}`, ...means] };
    const { published } = row;
    if (!published) return [ours];
    const theirs = figures.map((figure) => String(published[figure] ?? "-"));
    return [ours, { cells: [...by.map(() => ""), "published", ...theirs], isPublished: true }];
  });
  const note = all.size > MAX_ROWS ? `${all.size - MAX_ROWS} more rows are in results.json.` : undefined;
  return { head: [...by, "runs", ...figures], rows, textColumns: by.length, note };
}

function meanText(value: number | null): string {
  if (value === null) return "-";
  if (Number.isInteger(value)) return `${value}`;
  return value.toFixed(Math.abs(value) >= 1000 ? 0 : Math.abs(value) < 0.1 ? 3 : 2).replace(/^-(?=[0.]+$)/, "");
}

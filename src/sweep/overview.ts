import type { Baseline } from "./baseline.js";
import { type Sweep, sweepSize } from "./group.js";
import type { Journal } from "./journal.js";
import { PassRate } from "./pass-rate.js";
import { type RunRecord, recordsOf, titleOf } from "./records.js";
import { Tally } from "./tally.js";

/** Problems that are kept for the page and the terminal. The files of results have them all. */
export const MAX_LISTED = 1000;

export interface Verdict {
  /** How the run is worse than in the baseline. */
  readonly regressions: readonly string[];
  /** Whether it fails the sweep. With a baseline only a regression does, so known failures do not. */
  readonly counts: boolean;
}

/** A run that did not pass, or that got worse. */
export interface Problem extends Verdict, Pick<RunRecord, "index" | "status"> {
  readonly title: string;
  readonly reason: string;
}

/** What a sweep's results add up to. */
export class Overview {
  readonly rate = new PassRate();
  readonly totals = { runs: 0, passed: 0, failed: 0, aborted: 0, missing: 0, allowed: 0, regressions: 0 };
  readonly tallies: readonly Tally[];
  /** Those that count come first. */
  readonly problems: readonly Problem[];
  problemCount = 0;
  simulatedSeconds = 0;
  readonly status: "passed" | "failed" | "incomplete";

  constructor(
    readonly sweep: Sweep,
    private readonly journal: Journal,
    readonly baseline?: Baseline,
  ) {
    const tallies = new Map(sweep.groups.map((group) => [group, new Tally(group)]));
    const [counted, others] = [[], []] as [Problem[], Problem[]];
    for (const record of this.records()) {
      tallies.get(record.group)!.add(record);
      this.#add(record);
      if (!isProblem(record)) continue;
      this.problemCount++;
      const { index, status, regressions, counts } = record;
      const list = counts ? counted : others;
      if (list.length === MAX_LISTED) continue;
      list.push({ index, status, regressions, counts, title: titleOf(record), reason: explain(record) });
    }
    this.totals.runs = sweepSize(sweep);
    this.totals.missing = this.totals.runs - journal.count;
    this.tallies = [...tallies.values()].filter(({ rate }) => rate.runs > 0);
    this.problems = [...counted, ...others].slice(0, MAX_LISTED);
    this.status = this.totals.missing > 0 ? "incomplete" : counted.length > 0 ? "failed" : "passed";
  }

  /** Read from the disk each time. */
  *records(): Generator<RunRecord & Verdict> {
    for (const record of recordsOf(this.sweep, this.journal)) {
      const regressions = this.baseline?.regressions(record) ?? [];
      const counts = this.baseline ? regressions.length > 0 : record.status !== "passed" && !record.allowed;
      yield Object.assign(record, { regressions, counts });
    }
  }

  #add({ status, allowed, regressions, summary }: RunRecord & Verdict): void {
    this.rate.add(status === "passed");
    this.totals[status]++;
    if (allowed) this.totals.allowed++;
    if (regressions.length > 0) this.totals.regressions++;
    this.simulatedSeconds += summary?.simulatedSeconds ?? 0;
  }
}

export function isProblem({ status, counts }: RunRecord & Verdict): boolean {
  return status !== "passed" || counts;
}

export function explain({ regressions, reason }: RunRecord & Verdict): string {
  return [...regressions, ...(reason === null ? [] : [reason])].join("; ");
}

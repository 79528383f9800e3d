import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { writing } from "../base/files.js";
import { printable } from "../base/text.js";
import { SCENARIO_FILE, slugOf } from "../record/run-folder.js";
import { Journal } from "./journal.js";

export const FILES = { json: "results.json", csv: "results.csv", junit: "junit.xml", page: "report.html" } as const;
const JOURNAL = "journal.jsonl";
const LOCK = "lock";
/** Left by a sweep that ran to its end. */
const FINISHED = "finished";

/** A sweep's folder, held by one process at a time. */
export class SweepFolder {
  readonly journal: Journal;

  /** The folder of this sweep's interrupted attempt if there is one, or else a new one, under `runs`. */
  static defaultPath(name: string, fingerprint: string): string {
    const base = join("runs", `sweep-${slugOf(name)}-${fingerprint.slice(0, 8)}`);
    for (let attempt = 1; ; attempt++) {
      const path = attempt === 1 ? base : `${base}-${attempt}`;
      if (!existsSync(join(path, FINISHED))) return path;
    }
  }

  constructor(
    readonly path: string,
    fingerprint: string,
    size: number,
  ) {
    const has = (file: string): boolean => existsSync(join(path, file));
    const taken = has(JOURNAL) ? undefined : [...Object.values(FILES), "failures", LOCK].find(has);
    if (taken && !(taken === LOCK && this.#holder() !== undefined)) {
      throw new InputError(
        `--out ${printable(path)}: already holds ${taken}, which is never overwritten. Choose another.`,
      );
    }
    this.#lock();
    try {
      this.journal = new Journal(join(path, JOURNAL), fingerprint, size);
    } catch (error) {
      this.#unlock();
      throw error;
    }
  }

  markFinished(): void {
    writing(this.path, () => writeFileSync(join(this.path, FINISHED), ""));
  }

  close(): void {
    this.journal.close();
    this.#unlock();
  }

  #lock(): void {
    const holder = this.#holder();
    if (holder && holder !== process.pid && isAlive(holder)) {
      const advice = `If it is not a sweep, delete ${printable(join(this.path, LOCK))}`;
      throw new InputError(`${printable(this.path)}: is in use by process ${holder}. ${advice}.`);
    }
    writing(this.path, () => {
      mkdirSync(this.path, { recursive: true });
      if (holder !== undefined) this.#unlock();
      writeFileSync(join(this.path, LOCK), `${process.pid}`, { flag: "wx" });
    });
  }

  #unlock(): void {
    rmSync(join(this.path, LOCK), { force: true });
  }

  /** The process id in the lock, and 0 if it was left empty. */
  #holder(): number | undefined {
    try {
      const text = readFileSync(join(this.path, LOCK), "utf8");
      return /^\d*$/.test(text) ? Number(text) : undefined;
    } catch {
      return undefined;
    }
  }
}

/** Where a run that did not pass keeps its files, from the sweep's folder. They serve as links too. */
export function failureFiles(index: number): { scenario: string; replay: string } {
  return { scenario: `failures/${index + 1}/${SCENARIO_FILE}`, replay: `failures/${index + 1}/report.html` };
}

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
  try {
    // A killed process stays, as a zombie, until it is waited for. In many containers nobody ever does.
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "latin1"));
  } catch {
    return true;
  }
}

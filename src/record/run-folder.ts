import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { InputError } from "../base/errors.js";
import { writeWhole, writing } from "../base/files.js";
import { printable } from "../base/text.js";
import type { Observer, Run } from "../run/observer.js";
import type { Summary } from "../run/summary.js";

export const SCENARIO_FILE = "scenario.yaml";
export const SUMMARY_FILE = "summary.json";
export const RECORDING_FILE = "run.mcap";
export const REPORT_FILE = "report.html";
export const RUN_FILES = [SCENARIO_FILE, SUMMARY_FILE, RECORDING_FILE, REPORT_FILE];

/** A run's folder, with the resolved scenario from the start and the summary at the end. */
export class RunFolder implements Observer {
  readonly #given: string | undefined;
  #path: string | undefined;

  /** Without a path, a new folder is made under `runs`. A folder that holds a run is refused. */
  constructor(path?: string) {
    this.#given = path;
    const taken = path === undefined ? undefined : RUN_FILES.find((file) => existsSync(join(path, file)));
    if (taken) {
      const problem = `already holds a ${taken}, and a run is never overwritten. Choose another folder`;
      throw new InputError(`--out ${printable(path!)}: ${problem}.`);
    }
  }

  /** Undefined until the run has started. */
  get path(): string | undefined {
    return this.#path;
  }

  /** The path of one of its files, once the run has started. */
  file(name: string): string {
    return join(this.#path!, name);
  }

  start({ scenario }: Run): void {
    const folder = this.#given ?? newFolder(scenario.name);
    const file = join(folder, SCENARIO_FILE);
    writing(file, () => {
      mkdirSync(folder, { recursive: true });
      // Of two runs that are given the same folder at once, only one gets it.
      writeFileSync(file, "", { flag: "wx" });
    });
    writeScenario(file, scenario);
    this.#path = folder;
  }

  finish(summary: Summary): void {
    writeWhole(this.file(SUMMARY_FILE), `${JSON.stringify(summary, null, 2)}\n`);
  }
}

export function writeScenario(file: string, scenario: Run["scenario"]): void {
  writeWhole(file, stringify(scenario, { aliasDuplicateObjects: false }));
}

/** A name as part of a folder's. */
export function slugOf(name: string): string {
  const slug = name.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "");
  return [...slug].slice(0, 40).join("") || "run";
}

function newFolder(name: string): string {
  const stamp = new Date().toISOString().slice(0, 19).replace(/[-:]/g, "").replace("T", "-");
  const base = join("runs", `${slugOf(name)}-${stamp}`);
  for (let attempt = 1; ; attempt++) {
    const folder = attempt === 1 ? base : `${base}-${attempt}`;
    // mkdir returns nothing where the folder was there already.
    if (writing(folder, () => mkdirSync(folder, { recursive: true }))) return folder;
  }
}

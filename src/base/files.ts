import { closeSync, mkdirSync, openSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { InputError, messageOf, SystemFailure } from "./errors.js";

/** The path itself is wrong, as opposed to the disk being full or broken. */
const BAD_PATH = new Set(["EISDIR", "ENOTDIR", "EEXIST", "ENAMETOOLONG"]);

/** Runs a write, turning its failure into an error that names the file. */
export function writing<T>(path: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    const Failure = BAD_PATH.has((error as NodeJS.ErrnoException).code ?? "") ? InputError : SystemFailure;
    throw new Failure(`cannot write ${path}: ${messageOf(error)}`);
  }
}

/** A file that is written in pieces beside its place, and appears there only when it is whole. */
export class PendingFile {
  readonly #path: string;
  readonly #scratch: string;
  readonly #descriptor: number;

  constructor(path: string) {
    this.#path = path;
    const existing = writing(path, () => statSync(path, { throwIfNoEntry: false }));
    // A pipe or a device is written in place: renaming onto it would replace it.
    this.#scratch = existing && !existing.isFile() ? path : `${path}.${process.pid}.partial`;
    this.#descriptor = writing(path, () => {
      mkdirSync(dirname(path), { recursive: true });
      return openSync(this.#scratch, "w");
    });
  }

  write(data: string | Uint8Array): void {
    writing(this.#path, () => writeFileSync(this.#descriptor, data));
  }

  commit(): void {
    writing(this.#path, () => {
      closeSync(this.#descriptor);
      if (this.#scratch !== this.#path) renameSync(this.#scratch, this.#path);
    });
  }

  discard(): void {
    closeSync(this.#descriptor);
    if (this.#scratch !== this.#path) rmSync(this.#scratch, { force: true });
  }
}

/** A list is written piece by piece. */
export function writeWhole(path: string, data: string | Uint8Array | readonly string[]): void {
  const file = new PendingFile(path);
  try {
    for (const piece of Array.isArray(data) ? data : [data]) file.write(piece);
  } catch (error) {
    file.discard();
    throw error;
  }
  file.commit();
}

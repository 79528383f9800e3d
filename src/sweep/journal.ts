import { randomUUID } from "node:crypto";
import { closeSync, existsSync, ftruncateSync, openSync, readSync, writeFileSync } from "node:fs";
import { InputError } from "../base/errors.js";
import { writeWhole, writing } from "../base/files.js";
import { MEGABYTE } from "../base/input-file.js";
import { printable } from "../base/text.js";
import type { Result } from "./job.js";

const NEWLINE = 10;

interface Header {
  readonly formatVersion: 1;
  readonly fingerprint: string;
  /** Tells this sweep's jobs from any other's in a queue. */
  readonly id: string;
}

/**
 * The results so far: a header line, then a line of JSON for each run as it ends. A line that a kill cut short is
 * dropped, and its run done again. Only the lines' places are kept in memory.
 */
export class Journal {
  readonly id: string;
  #count = 0;
  #end = 0;
  readonly #file: number;
  readonly #starts: Float64Array;
  readonly #lengths: Uint32Array;

  constructor(
    private readonly path: string,
    fingerprint: string,
    readonly size: number,
  ) {
    this.#starts = new Float64Array(size);
    this.#lengths = new Uint32Array(size);
    const fresh: Header = { formatVersion: 1, fingerprint, id: randomUUID() };
    if (!existsSync(path)) writeWhole(path, `${JSON.stringify(fresh)}\n`);
    this.#file = writing(path, () => openSync(path, "a+"));
    const lines = linesOf(this.#file);
    const first = lines.next().value;
    const header = first && parse<Header>(first);
    if (header?.formatVersion !== 1 || header.fingerprint !== fingerprint) {
      this.close();
      const problem = "holds the results of another sweep, or of another map, planner or build of Lanecraft";
      throw new InputError(`${printable(path)}: ${problem}. They are never overwritten: choose another --out.`);
    }
    this.id = header.id;
    this.#end = first.length + 1;
    for (const line of lines) this.#note(parse<{ index: number }>(line)?.index, line.length + 1);
    writing(path, () => ftruncateSync(this.#file, this.#end));
  }

  /** Of the runs that have a result. */
  get count(): number {
    return this.#count;
  }

  has(index: number): boolean {
    return Boolean(this.#lengths[index]);
  }

  /** A run's first result stands. */
  add(index: number, { status, reason, summary }: Result): void {
    if (this.has(index)) return;
    const line = Buffer.from(`${JSON.stringify({ index, status, reason, summary })}\n`);
    writing(this.path, () => writeFileSync(this.#file, line));
    this.#note(index, line.length);
  }

  get(index: number): Result | undefined {
    if (!this.has(index)) return undefined;
    const line = Buffer.allocUnsafe(this.#lengths[index]!);
    readSync(this.#file, line, 0, line.length, this.#starts[index]!);
    return parse<Result>(line);
  }

  close(): void {
    closeSync(this.#file);
  }

  #note(index: number | undefined, length: number): void {
    if (index !== undefined && this.#lengths[index] === 0) {
      this.#starts[index] = this.#end;
      this.#lengths[index] = length;
      this.#count++;
    }
    this.#end += length;
  }
}

/** The whole lines, without their ends. */
function* linesOf(file: number): Generator<Buffer> {
  const piece = Buffer.allocUnsafe(MEGABYTE);
  let rest = Buffer.alloc(0);
  for (let position = 0; ; ) {
    const count = readSync(file, piece, 0, piece.length, position);
    if (count === 0) return;
    position += count;
    rest = Buffer.concat([rest, piece.subarray(0, count)]);
    for (let end = rest.indexOf(NEWLINE); end >= 0; end = rest.indexOf(NEWLINE)) {
      yield rest.subarray(0, end);
      rest = rest.subarray(end + 1);
    }
  }
}

function parse<T>(line: Buffer): T | undefined {
  try {
    return JSON.parse(line.toString());
  } catch {
    return undefined;
  }
}

import { closeSync, openSync, readSync, statSync } from "node:fs";
import { InputError, messageOf, SystemFailure } from "./errors.js";
import { printable } from "./text.js";

export const MEGABYTE = 2 ** 20;

const USER_MISTAKES: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  ENAMETOOLONG: "the name is too long for a file",
  ELOOP: "its symbolic links go round in a circle",
  EISDIR: "is a folder, where a file was expected",
  EACCES: "you have no permission to read it",
  EPERM: "you have no permission to read it",
  ERR_INVALID_ARG_VALUE: "is not a valid file name",
};

/** The bytes of a user's file, which may be a pipe. Refuses more than `maxBytes`. */
export function readInputFile(path: string, maxBytes: number): Buffer {
  const source = printable(path);
  let bytes: Buffer | undefined;
  try {
    if (statSync(path).size <= maxBytes) bytes = readUpTo(path, maxBytes);
  } catch (error) {
    const mistake = USER_MISTAKES[(error as NodeJS.ErrnoException).code ?? ""];
    if (mistake) throw new InputError(`${source}: ${mistake}.`);
    throw new SystemFailure(`${source}: cannot be read: ${printable(messageOf(error))}`);
  }
  if (!bytes) throw new InputError(`${source}: is larger than the limit of ${maxBytes / MEGABYTE} MB.`);
  return bytes;
}

/** Reads in pieces, since a pipe or a device does not tell its size beforehand. */
function readUpTo(path: string, maxBytes: number): Buffer | undefined {
  const file = openSync(path, "r");
  try {
    const buffer = Buffer.allocUnsafe(MEGABYTE);
    const pieces: Buffer[] = [];
    for (let total = 0; total <= maxBytes; ) {
      const count = readSync(file, buffer);
      if (count === 0) return Buffer.concat(pieces);
      pieces.push(Buffer.from(buffer.subarray(0, count)));
      total += count;
    }
    return undefined;
  } finally {
    closeSync(file);
  }
}

/** False for a folder, and for a path that cannot be looked at. */
export function isFile(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch {
    return false;
  }
}

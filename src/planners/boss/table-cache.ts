import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { endianness, homedir } from "node:os";
import { join } from "node:path";
import { writeWhole } from "../../base/files.js";

/** A file is a SHA-256 digest of the table's identity and values, and then the values. */
const FORMAT_VERSION = 1;
const DIGEST_BYTES = 32;

const inMemory = new Map<string, Float32Array>();

/**
 * A table of `length` values that is built once and then kept on disk. `key` holds, as JSON, all that the values depend
 * on, with a version of the code that builds them. A file that is damaged or made for another key is built again, and
 * a folder that cannot be written only costs time. Callers share the array, and must not change it.
 */
export function cachedTable(name: string, key: unknown, length: number, build: () => Float32Array): Float32Array {
  const identity = JSON.stringify([FORMAT_VERSION, endianness(), name, key, length]);
  const path = join(cacheFolder(), `${name}-${digest(identity).toString("hex", 0, 8)}.bin`);
  const table = inMemory.get(path) ?? read(path, identity, length) ?? write(path, identity, build());
  inMemory.set(path, table);
  return table;
}

function cacheFolder(): string {
  const { LANECRAFT_CACHE, XDG_CACHE_HOME } = process.env;
  return LANECRAFT_CACHE || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "lanecraft");
}

function digest(identity: string, values: Uint8Array = new Uint8Array()): Buffer {
  return createHash("sha256").update(identity).update(values).digest();
}

function bytesOf(table: Float32Array): Uint8Array {
  return new Uint8Array(table.buffer, table.byteOffset, table.byteLength);
}

function read(path: string, identity: string, length: number): Float32Array | undefined {
  try {
    if (statSync(path).size !== DIGEST_BYTES + length * Float32Array.BYTES_PER_ELEMENT) return undefined;
    const file = readFileSync(path);
    const values = file.subarray(DIGEST_BYTES);
    if (!digest(identity, values).equals(file.subarray(0, DIGEST_BYTES))) return undefined;
    const table = new Float32Array(length);
    bytesOf(table).set(values);
    return table;
  } catch {
    return undefined;
  }
}

function write(path: string, identity: string, table: Float32Array): Float32Array {
  try {
    writeWhole(path, Buffer.concat([digest(identity, bytesOf(table)), bytesOf(table)]));
  } catch {
    // The next process builds it again.
  }
  return table;
}

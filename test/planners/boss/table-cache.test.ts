import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";

let folder: string;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "lanecraft-tables-"));
  vi.stubEnv("LANECRAFT_CACHE", folder);
});

afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

/** As a new process would get it. The table holds `value` if it had to be built. */
async function load(key: string, value: number): Promise<number[]> {
  vi.resetModules();
  const { cachedTable } = await import("../../../src/planners/boss/table-cache.js");
  return [...cachedTable("test", key, 2, () => Float32Array.of(value, value))];
}

test("a table is built once for each key", async () => {
  expect(await load("saloon", 1)).toEqual([1, 1]);
  expect(await load("van", 2)).toEqual([2, 2]);
  expect(await load("saloon", 3)).toEqual([1, 1]);
});

test.each<[string, (bytes: Buffer) => Uint8Array]>([
  ["empty", () => new Uint8Array()],
  ["cut short", (bytes) => bytes.subarray(0, -4)],
  ["changed in one bit", (bytes) => bytes.map((byte, i) => (i === bytes.length - 1 ? byte ^ 1 : byte))],
])("a file that is %s is built again, and mended", async (_, damage) => {
  await load("saloon", 1);
  const file = join(folder, readdirSync(folder)[0]!);
  writeFileSync(file, damage(readFileSync(file)));
  expect(await load("saloon", 2)).toEqual([2, 2]);
  expect(await load("saloon", 3)).toEqual([2, 2]);
});

test("a folder that cannot be written only means building the table each time", async () => {
  writeFileSync(join(folder, "file"), "");
  vi.stubEnv("LANECRAFT_CACHE", join(folder, "file", "tables"));
  expect(await load("saloon", 1)).toEqual([1, 1]);
  expect(await load("saloon", 2)).toEqual([2, 2]);
});

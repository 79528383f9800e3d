// `node --expose-gc --import tsx bench/recording-memory.ts [map]`, after a build: the memory that is in use after each
// ten minutes of a recorded hour. Fails if it grows by more than 100 bytes a step: the judge's samples take 32.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { RunFolder } from "../src/record/run-folder.js";
import { savingTo } from "../src/report/saving.js";
import type { Observer } from "../src/run/observer.js";
import { STEP } from "../src/scenario/schema.js";
import { drive } from "../test/support/run.js";

const LIMIT = 100;
const INTERVAL = 600 / STEP;

const folder = mkdtempSync(join(tmpdir(), "lanecraft-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

const used: number[] = [];
const gauge: Observer = {
  step({ time }) {
    if (time === 0 || Math.round(time / STEP) % INTERVAL !== 0) return;
    // The second collection frees the buffers that the first let go of.
    gc!();
    gc!();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    used.push(heapUsed + arrayBuffers);
    console.log(`${(time / 60).toFixed(0)} min: ${(used.at(-1)! / 1e6).toFixed(1)} MB`);
  },
};
const map = process.argv[2] ?? "../shared/maps/carla/Town04.xodr";
await drive("highway", { map, duration: 3600 }, ...savingTo(new RunFolder(folder)), gauge);
const growth = (used.at(-1)! - used[0]!) / (INTERVAL * (used.length - 1));
console.log(`${growth.toFixed(0)} bytes a step`);
if (!(growth <= LIMIT)) process.exitCode = 1;

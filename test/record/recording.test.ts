import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { Recording } from "../../src/record/recording.js";
import { rejudge } from "../../src/record/rejudge.js";
import type { Observer, RunEvent } from "../../src/run/observer.js";
import type { Summary } from "../../src/run/summary.js";
import { testFolder } from "../support/cli.js";
import { refusal } from "../support/input.js";
import { drive } from "../support/run.js";
import { crash, type Saved, savedRuns, stepsOf } from "./support.js";

const save = savedRuns();

function figuresOf({
  formatVersion,
  scenario,
  map,
  planner,
  world,
  seed,
  status,
  ending,
  wallSeconds,
  ...figures
}: Summary) {
  return figures;
}

describe("judging a recording again gives the run's own figures and criteria", () => {
  // One of each way to stage and judge a run. bench/recording.ts does the same for an hour.
  const runs: [string, string, Record<string, unknown>][] = [
    ["a merge", "merge", {}],
    ["a crash", "merge", crash()],
    ["agents that come and go", "highway", { duration: 40 }],
    ["a town with lights", "town", { duration: 15 }],
    ["a parking lot", "parking-lot", { duration: 8 }],
  ];
  for (const [title, name, keys] of runs) {
    test(title, async () => {
      const { summary, recording } = await save(name, keys);
      expect(rejudge(recording)?.figures).toEqual(figuresOf(summary));
    });
  }
});

test("the recording holds every actor of every step to the last bit, with the decisions and events", async () => {
  const seen: unknown[] = [];
  const events: RunEvent[] = [];
  const witness: Observer = {
    step({ time, ego, actors, plan }, findings) {
      const states = [ego, ...actors].map(({ id, x, y, z, heading, pitch, speed }) => ({
        id,
        x,
        y,
        z,
        heading,
        pitch,
        speed,
      }));
      seen.push({ time, decision: plan.decision, states });
      events.push(...findings.events.map((event) => ({ ...event, time: expect.closeTo(event.time, 8) })));
    },
  };
  const { recording } = await save("merge", {}, witness);
  const read = stepsOf(recording).map(({ record: { time, decision, stateRows }, actor }) => {
    return { time, decision, states: Array.from({ length: stateRows }, (_, row) => actor(row)) };
  });
  expect(read).toMatchObject(seen);
  expect(events).not.toEqual([]);
  expect([...recording.entries()].flatMap((entry) => (entry.type === "event" ? [entry.event] : []))).toEqual(events);
});

test("recording, which asks the planner for its layers, does not change the run", async () => {
  const timeless = (summary: Summary) => ({
    ...summary,
    wallSeconds: 0,
    metrics: { ...summary.metrics, planningMs: null },
  });
  const keys = { duration: 40, seed: 3 };
  expect(timeless((await save("highway", keys)).summary)).toEqual(timeless(await drive("highway", keys)));
});

describe("a file that is not as it was written", () => {
  let whole: Saved;
  let bytes: Buffer;
  beforeAll(async () => {
    whole = await save("merge");
    bytes = readFileSync(whole.recording.path);
  });
  const opened = (content: Uint8Array | string): Promise<Recording> => {
    const path = join(testFolder(), "run.mcap");
    writeFileSync(path, content);
    return Recording.open(path);
  };

  test("cut at any byte, it gives the first steps unharmed", async () => {
    const all = stepsOf(whole.recording).map(({ actor }) => actor(0));
    const counts = new Set<number>();
    await fc.assert(
      fc.asyncProperty(fc.noBias(fc.nat(bytes.length)), async (length) => {
        const recording = await opened(bytes.subarray(0, length));
        const egos = stepsOf(recording).map(({ actor }) => actor(0));
        expect(egos).toEqual(all.slice(0, egos.length));
        expect(recording.damage).toBeUndefined();
        counts.add(egos.length);
      }),
      { seed: 1, numRuns: 30, examples: [[0], [5], [bytes.length - 1]] },
    );
    expect(counts.size).toBeGreaterThan(4);
  });

  test("with a wrong byte in a chunk, it gives the steps before that chunk and says so", async () => {
    const harmed = Buffer.from(bytes);
    const zstdMagic = Buffer.from([0x28, 0xb5, 0x2f, 0xfd]);
    harmed[harmed.lastIndexOf(zstdMagic) + 2000]! ^= 0x10;
    const recording = await opened(harmed);
    expect(stepsOf(recording)).toHaveLength(180);
    expect(recording.damage).toBeDefined();
  });

  test("of a later version, it is refused", async () => {
    const later = Buffer.from(bytes);
    later.write("7", later.indexOf("formatVersion") + "formatVersion".length + 4);
    const recording = await opened(later);
    expect(refusal(() => stepsOf(recording))).toMatch(/run\.mcap: .*version 7, and this Lanecraft reads version 1/);
  });

  test("something else altogether is refused", async () => {
    const recording = await opened("time,id,kind\n0,ego,car\n");
    expect(refusal(() => stepsOf(recording))).toMatch(/run\.mcap: is no recording/);
  });
});

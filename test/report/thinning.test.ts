import { inflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { StepBatch, unpackSteps } from "../../src/record/steps.js";
import { quantilesOf } from "../../src/report/distributions.js";
import { type Moment, type Reel, SHOT_COLUMNS, type Shot } from "../../src/report/reel.js";
import { ReelMaker } from "../../src/report/reel-maker.js";
import { Thinning } from "../../src/report/thinning.js";
import { clockText } from "../../src/report/wording.js";
import type { Summary } from "../../src/run/summary.js";
import { STEP } from "../../src/scenario/schema.js";
import { car, findings, frame } from "../record/frames.js";

const SECONDS = 1000;
const STEPS = SECONDS / STEP + 1;
const CROWD = Array.from({ length: 80 }, (_, i) => car(`agent-${i}`, 800 - 10 * i));

function thinned(events: readonly Moment[], failureAt: number): { reel: Reel; shots: Shot[] } {
  const criteria = [{ name: "late", passed: false, value: 1, limit: 0, time: failureAt }];
  const maker = new ReelMaker();
  const thinning = new Thinning(
    maker,
    { status: "failed", simulatedSeconds: SECONDS, criteria } as unknown as Summary,
    STEP,
  );
  const batch = new StepBatch();
  const pending = [...events];
  for (let i = 0; i < STEPS; i++) {
    batch.add(frame(i, { actors: CROWD, planningMs: i }), findings());
    if (pending[0] && pending[0].time <= i * STEP) thinning.notice(pending.shift()!);
    for (const step of batch.length === 30 || i === STEPS - 1 ? unpackSteps(batch.take()) : []) {
      maker.count(step);
      thinning.add(step);
    }
  }
  thinning.finish();
  const reel = maker.take();
  return {
    reel,
    shots: reel.shots.flatMap(({ data }) => JSON.parse(inflateSync(Buffer.from(data, "base64")).toString())),
  };
}

function actorsBetween(shots: readonly Shot[], from: number, to: number): number[] {
  const within = shots.filter(({ time }) => time > from && time < to);
  return within.map(({ actors }) => actors.length / SHOT_COLUMNS);
}

test("a long run is thinned, but not around failures, however much trouble came first, and never in its figures", () => {
  const fallbacks = Array.from({ length: 50 }, (_, i) => ({ time: 10 * i, kind: "fallback", text: "" }));
  const { reel, shots } = thinned([...fallbacks, { time: 700, kind: "collision", text: "" }], 900);
  const everything = Array(159).fill(1 + CROWD.length);
  expect(actorsBetween(shots, 695.01, 702.99)).toEqual(everything);
  expect(actorsBetween(shots, 895.01, 902.99)).toEqual(everything);
  expect(actorsBetween(shots, 810.01, 813.01)).toEqual(Array(6).fill(75));
  expect(shots.length).toBeLessThan(STEPS / 2);
  expect(shots.at(-1)!.time).toBe(SECONDS);

  const kept = shots.at(-1)!.actors.filter((_, i) => i % SHOT_COLUMNS === 0);
  expect(kept.slice(0, 3).map((index) => reel.cast[index]!.id)).toEqual(["ego", "agent-79", "agent-78"]);
  const planning = new Float32Array(Uint8Array.from(Buffer.from(reel.series.planningMs, "base64")).buffer);
  expect(planning).toEqual(Float32Array.from({ length: STEPS }, (_, i) => i));
});

test("quantiles leave out the steps that have no sample", () => {
  const quantiles = quantilesOf(Float32Array.of(30, Number.NaN, 10, 20));
  expect([0, 50, 100, 200].map((i) => quantiles[i])).toEqual([10, 15, 20, 30]);
});

test("a time that rounds up to a minute is shown as one", () => {
  expect([59.999, 65.25, 3600].map((seconds) => clockText(seconds))).toEqual(["1:00.00", "1:05.25", "60:00.00"]);
});

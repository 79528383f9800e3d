import { expect, onTestFinished, test, vi } from "vitest";
import { MEGABYTE } from "../../src/base/input-file.js";
import { log } from "../../src/base/log.js";
import type { Layer } from "../../src/planners/planner.js";
import { type Drawing, LayerSampler } from "../../src/record/layers.js";
import { findings, frame } from "./frames.js";

const HOUR = 72_000;

function fan(step: number, lines = 1): Layer[] {
  return [{ name: "fan", lines: Array.from({ length: lines }, () => ({ points: [0, 0, step, 1], kind: "edge" })) }];
}

/** The drawings of a run of `steps`, by step. */
function sampled(steps: number, draw: (step: number) => unknown, troubleAt = -1): Map<number, Drawing[]> {
  const sampler = new LayerSampler(steps);
  const drawn = new Map<number, Drawing[]>();
  for (let step = 0; step < steps; step++) {
    const events = step === troubleAt ? [{ time: 0, kind: "near-miss", text: "" }] : [];
    const drawings = sampler.sample(frame(step, { layers: () => draw(step) as Layer[] }), findings({ events }));
    if (drawings.length > 0) drawn.set(step, drawings);
  }
  return drawn;
}

test("a short run is drawn on every step", () => {
  expect(sampled(200, fan).size).toBe(200);
});

test("an hour is drawn every two seconds, and on every step for two seconds after trouble", () => {
  const steps = [...sampled(HOUR, fan, 1005).keys()];
  expect(steps.filter((step) => step >= 1000 && step < 1060)).toEqual([
    1000,
    ...Array.from({ length: 41 }, (_, i) => 1005 + i),
  ]);
  expect(steps.filter((step) => step >= 2000)).toHaveLength((HOUR - 2000) / 40);
});

test("heavy layers are drawn less often, so that a run keeps to its budget to the end", () => {
  const drawn = sampled(HOUR, (step) => fan(step, 5000));
  const bytes = [...drawn.values()].flat().reduce((sum, { json }) => sum + json.length, 0);
  expect(bytes).toBeLessThan(11 * MEGABYTE);
  expect(Math.max(...drawn.keys())).toBeGreaterThan(0.95 * HOUR);
});

test("a layer is stored when it changes, and as an empty one when it goes", () => {
  const drawn = sampled(10, (step) => (step < 6 ? fan(Math.floor(step / 3)) : []));
  expect([...drawn.keys()]).toEqual([0, 3, 6]);
  expect(JSON.parse(drawn.get(6)![0]!.json)).toEqual({ time: expect.closeTo(0.3), name: "fan" });
});

test.for([
  ["no name", { lines: [] }, /name/],
  [
    "a point that is no number",
    { name: "a", lines: [{ points: [0, Number.NaN], kind: "k" }] },
    /lines\[0\]\.points\[1\]/,
  ],
  ["cells in a plain list", { name: "a", grid: { x: 0, y: 0, cellSize: 1, columns: 1, cells: [1] } }, /grid\.cells/],
  ["half a row", { name: "a", grid: { x: 0, y: 0, cellSize: 1, columns: 2, cells: new Uint8Array(3) } }, /whole rows/],
] as const)("a layer with %s is left out with one warning, and the others stay", ([, wrong, message]) => {
  const warn = vi.spyOn(log, "warn").mockReturnValue(log);
  onTestFinished(() => warn.mockRestore());
  const drawn = sampled(3, (step) => [wrong, ...fan(step)]);
  expect([...drawn.values()].flat().map(({ layer }) => layer.name)).toEqual(["fan", "fan", "fan"]);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(message)]]);
});

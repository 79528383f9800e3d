import fc from "fast-check";
import { expect, test } from "vitest";
import { stepsSchema } from "../../src/record/format.js";
import { keyPoints, StepBatch, stepsJson, unpackSteps } from "../../src/record/steps.js";
import type { Frame } from "../../src/run/observer.js";
import { emptyPoint } from "../../src/vehicle/trajectory.js";
import { car, findings, frame } from "./frames.js";

function throughJson(frames: readonly Frame[]): ReturnType<typeof unpackSteps> {
  const batch = new StepBatch();
  for (const one of frames) batch.add(one, findings());
  return unpackSteps(stepsSchema.parse(JSON.parse(stepsJson(batch.take()))));
}

test("any states come back exactly, however many actors there are", () => {
  const state = fc.record({ x: fc.double(), y: fc.double(), heading: fc.double(), speed: fc.double() });
  fc.assert(
    fc.property(fc.array(fc.array(state, { maxLength: 200, size: "max" }), { maxLength: 4 }), (steps) => {
      const frames = steps.map((states, i) =>
        frame(i, { actors: states.map((one, id) => ({ ...car(`${id}`), ...one })) }),
      );
      const read = throughJson(frames).map(({ record, actor }) =>
        Array.from({ length: record.stateRows }, (_, row) => actor(row)),
      );
      expect(read).toEqual(frames.map(({ ego, actors }) => [ego, ...actors]));
    }),
    { seed: 1, numRuns: 20 },
  );
});

test("lights are stored when they change, and known on every step", () => {
  const colours = ["red", "red", "green", "green"] as const;
  const steps = throughJson(colours.map((colour, i) => frame(i, { lights: new Map([["7", colour]]) })));
  expect(steps.map(({ lights }) => lights?.get("7"))).toEqual(colours);
  expect(steps.map(({ record }) => record.lights !== undefined)).toEqual([true, false, true, false]);
});

test("a simulator's contacts come back", () => {
  const contacts = [{ other: car("pole"), speed: 3.5 }];
  expect(throughJson([frame(0, { contacts })])[0]!.record.contacts).toEqual(contacts);
});

test("a plan far from the origin keeps its centimetres", () => {
  const ego = { ...car("ego"), x: 4e9, y: -3e8 };
  const trajectory = [0, 12.34].map((ahead) => ({ ...emptyPoint(), x: ego.x + ahead, y: ego.y }));
  expect(throughJson([frame(0, { ego, plan: { trajectory } })])[0]!.plan()[3]).toBeCloseTo(12.34, 4);
});

test.for([5, 30, 400])("the key points of an arc of radius %d m stay within 5 cm of it", (radius) => {
  const arc = Array.from({ length: 150 }, (_, i) => {
    const heading = (i * 0.2) / radius;
    return { ...emptyPoint(), x: radius * Math.sin(heading), y: radius * (1 - Math.cos(heading)), heading, speed: 5 };
  });
  const kept = keyPoints(arc);
  const sags = kept.slice(1).map(({ heading }, i) => radius * (1 - Math.cos((heading - kept[i]!.heading) / 2)));
  expect(Math.max(...sags)).toBeLessThan(0.05);
  expect(kept.length).toBeLessThan(arc.length / 4);
  expect(kept.at(-1)).toBe(arc.at(-1));
});

test("the key points of a plan that reverses include its cusp", () => {
  const speeds = [0.5, 0.5, 0.5, 0, -0.5, -0.5, -0.5];
  const path = [0, 1, 2, 3, 2, 1, 0].map((x, i) => ({ ...emptyPoint(), x, speed: speeds[i]! }));
  expect(keyPoints(path)).toContain(path[3]);
});

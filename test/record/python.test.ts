import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, type TestContext, test } from "vitest";
import { lanecraft, testFolder } from "../support/cli.js";
import { carlaPython } from "../support/needs.js";
import { BLIND_PLANNER, crash, savedRuns } from "./support.js";

const save = savedRuns();

function readInPython(context: TestContext, how: "whole" | "killed", path: string) {
  const script = join(import.meta.dirname, "read_recording.py");
  return JSON.parse(execFileSync(carlaPython(context), [script, how, path], { encoding: "utf8" }));
}

interface JsonSchema {
  type?: string;
  properties?: Record<string, JsonSchema>;
  items?: JsonSchema;
  oneOf?: { const?: unknown }[];
}

/** The subset of JSON Schema that Lichtblick's `parseJsonSchema` takes. It refuses a whole topic for anything else. */
function isViewable({ type, properties, items, oneOf }: JsonSchema): boolean {
  if (oneOf) return oneOf.every((choice) => typeof choice.const === "number");
  if (type === "object") return properties !== undefined && Object.values(properties).every(isViewable);
  if (type === "array") return items!.type !== "array" && isViewable(items!);
  return ["boolean", "string", "number", "integer"].includes(type!);
}

test("Python's mcap reads a recording by its index, and every message fits its schema", async (context) => {
  const { summary, recording } = await save("merge", crash());
  const found = readInPython(context, "whole", recording.path);
  expect(found.topics).toEqual({
    "/steps": "lanecraft.Steps",
    "/layers": "lanecraft.Layer",
    "/ego": "lanecraft.Ego",
    "/events": "foxglove.Log",
    "/tf": "foxglove.FrameTransform",
    "/scene/map": "foxglove.SceneUpdate",
    "/scene/actors": "foxglove.SceneUpdate",
    "/scene/plan": "foxglove.SceneUpdate",
    "/scene/lines/fan": "foxglove.SceneUpdate",
    "/scene/grids/cost": "foxglove.Grid",
  });
  expect(found.schemas.filter((schema: JsonSchema) => !isViewable(schema))).toEqual([]);
  expect(found.counts).toEqual(found.indexedCounts);
  expect(found.counts["/scene/actors"]).toBe(81);
  expect(found.compression).toEqual(["zstd"]);
  expect(found.metadata).toEqual({ lanecraft: { formatVersion: "1" } });
  expect(found.attachments).toEqual(["map.xodr.gz", "run.json", "summary.json"]);

  const [, x, y, z, heading] = found.lastEgo;
  const { position, orientation } = found.lastCubes[0].pose;
  expect(position).toEqual({ x: expect.closeTo(x, 1), y: expect.closeTo(y, 1), z: expect.closeTo(z + 0.75, 1) });
  expect(2 * Math.atan2(orientation.z, orientation.w)).toBeCloseTo(heading, 3);
  expect(found.distance).toBeCloseTo(summary.distance, 4);
});

test("Python works out the summary's motion from the recorded states of a town run", async (context) => {
  const { summary, recording } = await save("town", { duration: 5 });
  const found = readInPython(context, "whole", recording.path);
  expect(found.topics).toMatchObject({ "/scene/lights": "foxglove.SceneUpdate", "/decisions": "foxglove.Log" });
  for (const name of ["speed", "acceleration", "jerk"] as const) {
    const { count, min, max, mean } = summary.metrics[name]!;
    const near = (value: number) => expect.closeTo(value, 4);
    expect(found.metrics[name]).toEqual({ count, min: near(min), max: near(max), mean: near(mean) });
  }
});

test("after kill -9 at the worst moment, Python reads all but the last 1.5 s", async (context) => {
  const out = join(testFolder(), "run");
  await lanecraft(["run", "merge", "--planner", BLIND_PLANNER, "--set", "plannerOptions.killAt=4.44", "--out", out]);
  expect(readInPython(context, "killed", join(out, "run.mcap"))).toMatchObject({
    "/steps": 2.95,
    "/scene/actors": 2.95,
  });
});

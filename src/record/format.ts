// What is Lanecraft's own in run.mcap. docs/recordings.md describes it. Lichtblick reads no schema with a null, a union
// or a list of lists, so the messages have none.
import { z } from "zod";
import { METRIC_UNITS, type MetricName, type Summary } from "../run/summary.js";

export const RECORDING_VERSION = 1;

export const TOPICS = { steps: "/steps", layers: "/layers", events: "/events", ego: "/ego" } as const;
export const ATTACHMENTS = { head: "run.json", map: "map.xodr.gz", summary: "summary.json" } as const;

/** Numbers in a row of `states` and of `plans`. */
export const STATE_COLUMNS = 7;
export const PLAN_COLUMNS = 3;

const number = z.number();
const text = z.string();
const count = z.int().min(0);
const bytes = (description: string) => text.meta({ contentEncoding: "base64", description });

const member = z.object({
  id: text,
  kind: z.enum(["car", "truck", "pedestrian", "static"]),
  length: number,
  width: number,
  height: number,
});
/** What never changes about an actor. */
export type Member = z.infer<typeof member>;

const pose = { x: number, y: number, z: number, heading: number, pitch: number, speed: number };

const reading = {
  planningMs: number,
  acceleration: number.optional(),
  jerk: number.optional().describe("Of the step before: it is a central difference"),
  headway: number.optional(),
  decision: text.optional(),
  fallback: text.optional(),
};

const step = z.object({
  time: number,
  ...reading,
  stateRows: count.min(1).describe("The ego's row comes first"),
  planRows: count,
  lights: z
    .array(z.object({ id: text, colour: z.enum(["red", "yellow", "green"]) }))
    .optional()
    .describe("All that are lit, on a message's first step and whenever one changes"),
  contacts: z.array(z.object({ other: member.extend(pose), speed: number })).optional(),
});
export type StepRecord = z.infer<typeof step>;

export const stepsSchema = z.object({
  cast: z.array(member),
  steps: z.array(step),
  states: bytes("Rows of little-endian float64: index in cast, x, y, z, heading, pitch, speed"),
  plans: bytes("Rows of little-endian float32: x and y less the ego's, speed"),
});
export type StepsMessage = z.infer<typeof stepsSchema>;

export const egoSchema = z.object({ x: number, y: number, heading: number, speed: number, ...reading });

export const layerSchema = z.object({
  time: number,
  name: text,
  lines: z.array(z.object({ points: z.array(number), kind: text, label: text.optional() })).optional(),
  grid: z
    .object({ x: number, y: number, cellSize: number.positive(), columns: count.min(1), cells: bytes("A byte a cell") })
    .optional(),
});
/** A planner's layer as it stands from `time` on. */
export type LayerMessage = z.infer<typeof layerSchema>;

/** The part of `foxglove.Log` that makes an event. */
export const logSchema = z.object({ timestamp: z.object({ sec: count, nsec: count }), name: text, message: text });

/** x, y and z in turn. */
const points = z.array(number);

const scenery = z.object({
  areas: z.array(
    z.object({ kind: z.enum(["verge", "pavement", "shoulder", "lane", "lot", "island", "spot"]), points }),
  ),
  marks: z.array(z.object({ colour: text, width: number, dashed: z.boolean(), points })),
  /** A bar across each lane for which a light or a sign holds. */
  signals: z.array(z.object({ id: text, kind: z.enum(["light", "stop", "yield"]), points })),
});
export type Scenery = z.infer<typeof scenery>;

const identity = { scenario: text, map: text, planner: text, world: text, seed: number };

export const headSchema = z.object({
  formatVersion: z.literal(RECORDING_VERSION),
  /** As in the summary. */
  identity: z.object(identity),
  /** Fully resolved. It is checked only if the run is judged again. */
  scenario: z.looseObject({ description: text, duration: number }),
  step: number.positive(),
  vehicle: z.object({
    length: number,
    width: number,
    height: number,
    wheelbase: number,
    rearAxle: number,
    maxSteer: number,
    maxSteerRate: number,
    maxAccel: number,
    maxBrake: number,
  }),
  scenery,
});
/** What is known before the first step. */
export type Head = z.infer<typeof headSchema>;

const metric = z.object({ count, mean: number, min: number, p1: number, p50: number, p99: number, max: number });

export const summarySchema: z.ZodType<Summary> = z.looseObject({
  formatVersion: z.literal(1),
  ...identity,
  status: z.enum(["passed", "failed", "aborted"]),
  ending: text,
  wallSeconds: number,
  simulatedSeconds: number,
  distance: number,
  laneChanges: count,
  fallbacks: count,
  collisions: count,
  atFaultCollisions: count,
  agentCollisions: count,
  metrics: z.record(z.enum(Object.keys(METRIC_UNITS) as MetricName[]), metric.nullable()),
  criteria: z.array(
    z.object({
      name: text,
      passed: z.boolean(),
      value: number.nullable(),
      limit: number.nullable(),
      time: number.optional(),
      reason: text.optional(),
    }),
  ),
});

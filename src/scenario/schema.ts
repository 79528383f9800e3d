import { z } from "zod";
import { URBAN_DEFAULTS } from "../planners/urban/settings.js";
import { DEFAULT_ENDPOINT, DEFAULT_TIMEOUT_SECONDS } from "../world/carla/defaults.js";
import { name, place, seconds, side, speed } from "./fields.js";
import { actorsSchema, felpSchema, trafficSchema } from "./highway/schema.js";
import { lotSchema } from "./lot/schema.js";
import { townSchema } from "./town/schema.js";

/** s per step of the loop, as in FELP's paper. */
export const STEP = 0.05;

const path = z.string().min(1).max(4096);
const noise = z.number().min(0).max(5).default(0);
/** null switches a criterion off. */
const limit = z.number().min(0).nullable();

const criteria = z.strictObject({
  maxCollisions: limit.default(0),
  maxAtFaultCollisions: limit.default(null),
  maxAvoidableCollisions: limit.default(null),
  maxAgentCollisions: limit.default(null),
  maxOffRoad: limit.default(0.3),
  maxStandstill: limit.default(60),
  maxLateralAcceleration: limit.default(null),
  maxPathError: limit.default(null),
  laneChange: z.strictObject({ side: side.optional(), within: seconds.optional() }).nullable().default(null),
});

/** docs/scenarios.md explains every key. */
export const scenarioSchema = z.strictObject({
  formatVersion: z.literal(1).default(1),
  name: name.optional(),
  description: z.string().max(2000).default(""),
  map: path.default("loop"),
  planner: path.default("felp"),
  world: z.enum(["embedded", "carla"]).default("embedded"),
  carla: z
    .strictObject({
      bridge: path.default(DEFAULT_ENDPOINT),
      blueprint: name.optional(),
      timeout: seconds.min(1).default(DEFAULT_TIMEOUT_SECONDS),
    })
    .prefault({}),
  actuation: z.enum(["controls", "ideal"]).default("controls"),
  duration: seconds.min(STEP).default(60),
  seed: z.int().min(0).default(1),
  route: z.strictObject({ from: place, to: place.optional() }).optional(),
  ego: z
    .strictObject({
      start: z.enum(["through-lane", "ending-lane"]).default("through-lane"),
      lane: z.int().min(0).max(20).default(0),
      speed: speed.default(20),
      desiredSpeed: speed.min(0.5).default(25),
      sensorRange: z.number().min(1).max(100_000).default(150),
      sensorLatency: z.number().min(0).max(2).default(0),
      sensorNoise: z.strictObject({ position: noise, speed: noise, heading: noise }).prefault({}),
      sensorOcclusion: z.boolean().default(false),
    })
    .prefault({}),
  speedRules: z
    .strictObject({
      curveAcceleration: z.number().min(0.1).max(10).nullable().default(2.5),
      obeyLimits: z.boolean().default(true),
    })
    .prefault({}),
  traffic: trafficSchema.prefault({}),
  actors: actorsSchema.default([]),
  lot: lotSchema.nullable().default(null),
  town: townSchema.optional(),
  felp: felpSchema.prefault({}),
  urban: z
    .strictObject({
      oneShot: z.boolean().default(URBAN_DEFAULTS.oneShot),
      purePursuit: z.boolean().default(URBAN_DEFAULTS.purePursuit),
      expansions: z.int().min(0).max(100_000).default(URBAN_DEFAULTS.expansions),
      timeBudget: z.number().min(0.001).max(2).optional(),
    })
    .prefault({}),
  plannerOptions: z.record(z.string(), z.unknown()).default({}),
  criteria: criteria.prefault({}),
});

/** With every default filled in. Saved as it is, it reruns the run. */
export type Scenario = z.infer<typeof scenarioSchema> & { name: string };

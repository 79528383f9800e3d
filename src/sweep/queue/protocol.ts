import { gunzipSync, gzipSync } from "node:zlib";
import { z } from "zod";
import { MAX_MAP_BYTES } from "../../opendrive/load.js";
import { type Scenario, scenarioSchema } from "../../scenario/schema.js";
import { digestOf, type Job, type MapSource } from "../job.js";

// What a sweep and its workers agree on. They share nothing but Redis.

/** s for which Redis keeps a map or a result that nobody asks for. */
export const KEEP = 86_400;

/** A job's data. */
export interface Envelope {
  readonly formatVersion: 1;
  readonly build: string;
  readonly job: Job;
}

const digest = z.string().regex(/^[0-9a-f]{64}$/);

export const jobSchema = z.strictObject({
  scenario: scenarioSchema.required({ name: true }),
  map: digest.optional(),
  planner: digest.optional(),
  timeout: z.number().positive().max(KEEP),
  replay: z.boolean().optional(),
});

/** Each world has its own, so that a run in CARLA goes only to a worker that has a bridge. */
export function queueName(world: Scenario["world"]): string {
  return `lanecraft-${world}`;
}

export function mapKey(digest: string): string {
  return `lanecraft:map:${digest}`;
}

export function packMap({ name, text }: MapSource): Buffer {
  return gzipSync(`${JSON.stringify(name)}\n${text}`);
}

export function unpackMap(bytes: Buffer, digest: string): MapSource {
  const all = gunzipSync(bytes, { maxOutputLength: 2 * MAX_MAP_BYTES }).toString();
  const end = all.indexOf("\n");
  const map = { name: String(JSON.parse(all.slice(0, end))), text: all.slice(end + 1) };
  if (digestOf(map.name, map.text) !== digest) throw new Error("the map in the queue is damaged");
  return map;
}

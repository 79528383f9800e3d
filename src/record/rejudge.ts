import { gunzipSync } from "node:zlib";
import { InputError } from "../base/errors.js";
import { printable } from "../base/text.js";
import { MAX_MAP_BYTES, mapFromText } from "../opendrive/load.js";
import { Judge } from "../run/judge.js";
import type { Frame } from "../run/observer.js";
import type { Figures } from "../run/summary.js";
import { scenarioSchema } from "../scenario/schema.js";
import { stageScenario } from "../scenario/staging.js";
import type { Head } from "./format.js";
import { problemOf, type Recording } from "./recording.js";
import type { RecordedStep } from "./steps.js";

/**
 * Works a run's figures and criteria out again, by showing a new judge the recorded world. Only planning times and
 * fallbacks are taken on trust. Undefined where the recording ends before its map.
 */
export function rejudge(recording: Recording): { head: Head; figures: Figures } | undefined {
  let head: Head | undefined;
  let judge: Judge | undefined;
  for (const entry of recording.entries()) {
    if (entry.type === "head") head = entry.head;
    if (entry.type === "map") judge = judgeFor(head!, entry.gzipped, recording.path);
    if (entry.type === "steps") for (const step of entry.steps) judge?.step(frameOf(step));
  }
  return head && judge && { head, figures: judge.figures() };
}

function judgeFor({ identity, vehicle, ...head }: Head, gzipped: Uint8Array, path: string): Judge {
  try {
    const scenario = { ...scenarioSchema.parse(head.scenario), name: identity.scenario };
    const map = mapFromText(identity.map, gunzipSync(gzipped, { maxOutputLength: MAX_MAP_BYTES }).toString());
    return new Judge({ scenario, map, stage: stageScenario(scenario, map), vehicle });
  } catch (error) {
    throw new InputError(`${printable(path)}: its scenario cannot be staged again: ${printable(problemOf(error))}`);
  }
}

function frameOf({ record, lights, actor }: RecordedStep): Frame {
  const { time, planningMs, decision, fallback, contacts } = record;
  const actors = Array.from({ length: record.stateRows - 1 }, (_, i) => actor(i + 1));
  const plan = { trajectory: [], decision, fallback };
  return { time, ego: actor(0), actors, lights, contacts, plan, planningMs, layers: () => [] };
}

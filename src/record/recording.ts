import { closeSync, openSync, readSync } from "node:fs";
import zstd from "@foxglove/wasm-zstd";
import { McapStreamReader, type McapTypes } from "@mcap/core";
import { z } from "zod";
import { InputError, messageOf, SystemFailure } from "../base/errors.js";
import { MEGABYTE } from "../base/input-file.js";
import { printable } from "../base/text.js";
import type { RunEvent } from "../run/observer.js";
import type { Summary } from "../run/summary.js";
import {
  ATTACHMENTS,
  type Head,
  headSchema,
  layerSchema,
  logSchema,
  RECORDING_VERSION,
  stepsSchema,
  summarySchema,
  TOPICS,
} from "./format.js";
import { checksum } from "./mcap-file.js";
import { type RecordedStep, unpackSteps } from "./steps.js";

/** Of a chunk, unpacked. */
const MAX_CHUNK_BYTES = 512 * MEGABYTE;

/** The head comes first. An event comes before the steps among which it happened. */
export type Entry =
  | { readonly type: "head"; readonly head: Head }
  | { readonly type: "map"; readonly gzipped: Uint8Array }
  | { readonly type: "steps"; readonly steps: readonly RecordedStep[] }
  | { readonly type: "layer"; readonly name: string; readonly time: number; readonly json: string }
  | { readonly type: "event"; readonly event: RunEvent }
  | { readonly type: "summary"; readonly summary: Summary };

/** A run.mcap, whole or cut short. */
export class Recording {
  readonly path: string;
  /** After a reading that ended at bytes which make no sense: what was wrong with them. */
  damage: string | undefined;

  static async open(path: string): Promise<Recording> {
    await zstd.isLoaded;
    return new Recording(path);
  }

  private constructor(path: string) {
    this.path = path;
  }

  /**
   * Streams the file from its start, and needs no index. It ends where the file does, or at the first damage. It gives
   * nothing where a run was killed before its head was written.
   */
  *entries(): Generator<Entry> {
    const topics = new Map<number, string>();
    let hasHead = false;
    try {
      for (const record of recordsOf(this.path)) {
        if (record.type === "Channel") topics.set(record.id, record.topic);
        const entry = entryOf(record, topics);
        hasHead ||= entry?.type === "head";
        if (!hasHead && (entry || record.type === "Message" || record.type === "Footer")) {
          throw new Error(`it has no ${ATTACHMENTS.head}`);
        }
        if (entry) yield entry;
      }
    } catch (error) {
      if (error instanceof SystemFailure) throw error;
      this.damage = printable(problemOf(error));
      if (!hasHead) throw new InputError(`${printable(this.path)}: is no recording that can be read: ${this.damage}.`);
    }
  }
}

function entryOf(record: McapTypes.TypedMcapRecord, topics: ReadonlyMap<number, string>): Entry | undefined {
  if (record.type === "Message") return messageEntry(topics.get(record.channelId), record.data);
  if (record.type === "Metadata" && record.name === "lanecraft") {
    const version = record.metadata.get("formatVersion");
    if (version === String(RECORDING_VERSION)) return undefined;
    throw new Error(`its format has version ${version}, and this Lanecraft reads version ${RECORDING_VERSION}`);
  }
  if (record.type !== "Attachment") return undefined;
  if (record.name === ATTACHMENTS.head) return { type: "head", head: parse(headSchema, record.data) };
  if (record.name === ATTACHMENTS.summary) return { type: "summary", summary: parse(summarySchema, record.data) };
  return record.name === ATTACHMENTS.map ? { type: "map", gzipped: record.data } : undefined;
}

function messageEntry(topic: string | undefined, data: Uint8Array): Entry | undefined {
  if (topic === TOPICS.steps) return { type: "steps", steps: unpackSteps(parse(stepsSchema, data)) };
  if (topic === TOPICS.layers) {
    const { name, time } = parse(layerSchema, data);
    return { type: "layer", name, time, json: textOf(data) };
  }
  if (topic !== TOPICS.events) return undefined;
  const { timestamp, name, message } = parse(logSchema, data);
  return { type: "event", event: { time: timestamp.sec + timestamp.nsec / 1e9, kind: name, text: message } };
}

function textOf(data: Uint8Array): string {
  return Buffer.from(data.buffer, data.byteOffset, data.length).toString();
}

function parse<T>(schema: z.ZodType<T>, data: Uint8Array): T {
  return schema.parse(JSON.parse(textOf(data)));
}

/** One line on what a parser or a schema refused. */
export function problemOf(error: unknown): string {
  if (!(error instanceof z.ZodError)) return messageOf(error);
  const { path, message } = error.issues[0]!;
  return path.length > 0 ? `${z.core.toDotPath(path)}: ${message}` : message;
}

function* recordsOf(path: string): Generator<McapTypes.TypedMcapRecord> {
  const reading = <T>(read: () => T): T => {
    try {
      return read();
    } catch (error) {
      throw new SystemFailure(`cannot read ${printable(path)}: ${messageOf(error)}`);
    }
  };
  // The reader's own checksum is JavaScript, and several times slower than Node's.
  let chunk!: McapTypes.Chunk;
  const reader = new McapStreamReader({
    includeChunks: true,
    validateCrcs: false,
    decompressHandlers: { zstd: () => unpack(chunk) },
  });
  const buffer = Buffer.allocUnsafe(MEGABYTE);
  const file = reading(() => openSync(path, "r"));
  try {
    while (!reader.done()) {
      const count = reading(() => readSync(file, buffer));
      if (count === 0) return;
      reader.append(buffer.subarray(0, count));
      for (let record = reader.nextRecord(); record; record = reader.nextRecord()) {
        if (record.type === "Chunk") chunk = record;
        else yield record;
      }
    }
  } finally {
    closeSync(file);
  }
}

function unpack({ records, uncompressedSize: size, uncompressedCrc }: McapTypes.Chunk): Uint8Array {
  if (size > MAX_CHUNK_BYTES) throw new Error(`a chunk is larger than the limit of ${MAX_CHUNK_BYTES / MEGABYTE} MB`);
  const bytes = zstd.decompress(records, Number(size));
  const found = checksum(bytes);
  if (found !== 0 && uncompressedCrc !== 0 && found !== uncompressedCrc) throw new Error("a chunk's checksum is wrong");
  return bytes;
}

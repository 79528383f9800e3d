import { closeSync, openSync, writeFileSync } from "node:fs";
import zlib from "node:zlib";
import zstd from "@foxglove/wasm-zstd";
import { McapChunkBuilder, McapRecordBuilder, type McapTypes, Opcode } from "@mcap/core";
import { writing } from "../base/files.js";

/** The fastest but for the negative levels, which leave base64 as long as it is. */
const ZSTD_LEVEL = 1;

export interface Topic {
  readonly name: string;
  readonly schemaName: string;
  /** A JSON Schema. */
  readonly schema: object;
}

/** MCAP takes 0 for "not computed", which is what Node before 20.15 gives. */
export function checksum(bytes: Uint8Array): number {
  return zlib.crc32?.(bytes) ?? 0;
}

/**
 * An indexed MCAP file of JSON messages, written in place. The library's own writer ends a chunk by its size, and a
 * killed run must lose no more than a span of time, so this one ends a chunk when told. After a write has failed it
 * writes no more, which leaves a file that reads like that of a killed run.
 */
export class McapFile {
  readonly #path: string;
  readonly #descriptor: number;
  readonly #records = new McapRecordBuilder();
  readonly #chunk = new McapChunkBuilder({ useMessageIndex: true });
  readonly #schemas = new Map<string, McapTypes.Schema>();
  readonly #channels = new Map<string, McapTypes.Channel>();
  readonly #messageCounts: number[] = [];
  /** The summary section's indexes, kept as the bytes that they will be. */
  readonly #indexes = {
    chunks: new McapRecordBuilder(),
    attachments: new McapRecordBuilder(),
    metadata: new McapRecordBuilder(),
  };
  readonly #counts = { chunkCount: 0, attachmentCount: 0, metadataCount: 0 };
  #endTime = 0n;
  #written = 0;
  #broken = false;

  static async create(path: string): Promise<McapFile> {
    await zstd.isLoaded;
    return new McapFile(path);
  }

  private constructor(path: string) {
    this.#path = path;
    this.#descriptor = writing(path, () => openSync(path, "wx"));
    this.#records.writeMagic();
    this.#records.writeHeader({ profile: "", library: "lanecraft" });
  }

  get #position(): bigint {
    return BigInt(this.#written + this.#records.length);
  }

  addMetadata(name: string, values: Record<string, string>): void {
    const offset = this.#position;
    const length = this.#records.writeMetadata({ name, metadata: new Map(Object.entries(values)) });
    this.#indexes.metadata.writeMetadataIndex({ name, offset, length });
    this.#counts.metadataCount++;
  }

  attach(name: string, mediaType: string, data: Uint8Array): void {
    const about = { name, mediaType, logTime: this.#endTime, createTime: 0n };
    const offset = this.#position;
    const length = this.#records.writeAttachment({ ...about, data });
    this.#indexes.attachments.writeAttachmentIndex({ ...about, offset, length, dataSize: BigInt(data.length) });
    this.#counts.attachmentCount++;
  }

  /** `time` is in s from 0. */
  publish(topic: Topic, time: number, json: string): void {
    const channelId = (this.#channels.get(topic.name) ?? this.#declare(topic)).id;
    const logTime = BigInt(Math.round(time * 1e9));
    const sequence = this.#messageCounts[channelId]!++;
    this.#chunk.addMessage({ channelId, sequence, logTime, publishTime: logTime, data: Buffer.from(json) });
    if (logTime > this.#endTime) this.#endTime = logTime;
  }

  /** Hands everything so far to the operating system, where it outlives the process. */
  flush(): void {
    if (this.#chunk.numMessages > 0) this.#endChunk();
    this.#write(this.#records.buffer);
    this.#records.reset();
  }

  close(): void {
    try {
      this.flush();
      this.#writeSummary();
    } finally {
      writing(this.#path, () => closeSync(this.#descriptor));
    }
  }

  #declare({ name, schemaName, schema }: Topic): McapTypes.Channel {
    if (!this.#schemas.has(schemaName)) {
      const data = Buffer.from(JSON.stringify(schema));
      const record = { id: this.#schemas.size + 1, name: schemaName, encoding: "jsonschema", data };
      this.#schemas.set(schemaName, record);
      this.#chunk.addSchema(record);
    }
    const schemaId = this.#schemas.get(schemaName)!.id;
    const channel = { id: this.#channels.size, schemaId, topic: name, messageEncoding: "json", metadata: new Map() };
    this.#channels.set(name, channel);
    this.#messageCounts.push(0);
    this.#chunk.addChannel(channel);
    return channel;
  }

  #endChunk(): void {
    const { buffer, messageStartTime, messageEndTime } = this.#chunk;
    const about = { messageStartTime, messageEndTime, compression: "zstd", uncompressedSize: BigInt(buffer.length) };
    const records = zstd.compress(buffer, ZSTD_LEVEL);
    const chunkStartOffset = this.#position;
    const chunkLength = this.#records.writeChunk({ ...about, uncompressedCrc: checksum(buffer), records });
    const messageIndexOffsets = new Map<number, bigint>();
    for (const index of this.#chunk.indices) {
      messageIndexOffsets.set(index.channelId, this.#position);
      this.#records.writeMessageIndex(index);
    }
    this.#indexes.chunks.writeChunkIndex({
      ...about,
      chunkStartOffset,
      chunkLength,
      messageIndexOffsets,
      messageIndexLength: this.#position - chunkStartOffset - chunkLength,
      compressedSize: BigInt(records.length),
    });
    this.#counts.chunkCount++;
    this.#chunk.reset();
  }

  #writeSummary(): void {
    this.#records.writeDataEnd({ dataSectionCrc: 0 });
    this.flush();
    const summaryStart = this.#position;
    const offsets = new McapRecordBuilder();
    for (const [groupOpcode, { buffer, length }] of this.#summaryGroups()) {
      if (length === 0) continue;
      offsets.writeSummaryOffset({ groupOpcode, groupStart: this.#position, groupLength: BigInt(length) });
      this.#write(buffer);
    }
    offsets.writeFooter({ summaryStart, summaryOffsetStart: this.#position, summaryCrc: 0 });
    offsets.writeMagic();
    this.#write(offsets.buffer);
  }

  #summaryGroups(): [Opcode, McapRecordBuilder][] {
    const schemas = new McapRecordBuilder();
    for (const schema of this.#schemas.values()) schemas.writeSchema(schema);
    const channels = new McapRecordBuilder();
    for (const channel of this.#channels.values()) channels.writeChannel(channel);
    const statistics = new McapRecordBuilder();
    statistics.writeStatistics({
      ...this.#counts,
      schemaCount: this.#schemas.size,
      channelCount: this.#channels.size,
      messageCount: BigInt(this.#messageCounts.reduce((sum, count) => sum + count, 0)),
      channelMessageCounts: new Map(this.#messageCounts.map((count, id) => [id, BigInt(count)])),
      messageStartTime: 0n,
      messageEndTime: this.#endTime,
    });
    return [
      [Opcode.SCHEMA, schemas],
      [Opcode.CHANNEL, channels],
      [Opcode.STATISTICS, statistics],
      [Opcode.METADATA_INDEX, this.#indexes.metadata],
      [Opcode.ATTACHMENT_INDEX, this.#indexes.attachments],
      [Opcode.CHUNK_INDEX, this.#indexes.chunks],
    ];
  }

  #write(bytes: Uint8Array): void {
    if (this.#broken) return;
    this.#broken = true;
    writing(this.#path, () => writeFileSync(this.#descriptor, bytes));
    this.#broken = false;
    this.#written += bytes.length;
  }
}

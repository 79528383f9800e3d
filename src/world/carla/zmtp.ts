import { connect, type Socket } from "node:net";

/** Bits of a frame's first byte. */
const LONG = 2;
const COMMAND = 4;
const GREETING = Buffer.from(`\xff${"\0".repeat(8)}\x7f\x03\0NULL`.padEnd(64, "\0"), "latin1");
const READY = Buffer.from("\x05READY\x0bSocket-Type\0\0\0\x04PAIR", "latin1");
const CHUNK_BYTES = 2 ** 16;

/**
 * A PAIR peer in ZeroMQ's wire protocol (ZMTP 3.0, rfc.zeromq.org/spec/23), with the NULL mechanism, on a Unix socket.
 * The library hands each message to a thread of its own, and on a short step those hand-overs cost a third of the time.
 */
export class PairPeer {
  readonly #socket: Socket;
  readonly #maxBytes: number;
  readonly #onMessage: (message: Buffer) => void;
  #unread = Buffer.alloc(0);
  #nextFrame = GREETING.length;
  #ready = false;

  constructor(path: string, maxBytes: number, onMessage: (message: Buffer) => void) {
    this.#maxBytes = maxBytes;
    this.#onMessage = onMessage;
    const buffer = Buffer.alloc(CHUNK_BYTES);
    const callback = (length: number): boolean => {
      this.#read(buffer.subarray(0, length));
      return true;
    };
    // An error destroys the socket, which `send` then reports.
    this.#socket = connect({ path, onread: { buffer, callback } }).on("error", () => {});
    this.#socket.write(Buffer.concat([GREETING, frame(READY, COMMAND)]));
  }

  /** False until the other side has said READY, and once it has gone. */
  send(message: Buffer): boolean {
    if (!this.#ready || !this.#socket.writable) return false;
    this.#socket.write(frame(message, 0));
    return true;
  }

  close(): void {
    this.#socket.destroy();
  }

  #read(chunk: Buffer): void {
    const data = Buffer.concat([this.#unread, chunk]);
    let at = this.#nextFrame;
    while (at < data.length) {
      const flags = data[at]!;
      const start = at + (flags & LONG ? 9 : 2);
      if (start > data.length) break;
      const end = start + (flags & LONG ? Number(data.readBigUInt64BE(at + 1)) : data[at + 1]!);
      if (end - start > this.#maxBytes) this.close();
      if (this.#socket.destroyed || end > data.length) break;
      if (flags & COMMAND) this.#ready = true;
      else this.#onMessage(data.subarray(start, end));
      at = end;
    }
    this.#unread = data.subarray(at);
    this.#nextFrame = Math.max(0, at - data.length);
  }
}

function frame(body: Buffer, flags: number): Buffer {
  const long = body.length > 255;
  const data = Buffer.allocUnsafe((long ? 9 : 2) + body.length);
  data[0] = long ? flags | LONG : flags;
  if (long) data.writeBigUInt64BE(BigInt(body.length), 1);
  else data[1] = body.length;
  data.set(body, data.length - body.length);
  return data;
}

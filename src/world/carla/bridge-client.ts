import { randomBytes } from "node:crypto";
import { Dealer } from "zeromq";
import { InputError, messageOf, SystemFailure } from "../../base/errors.js";
import { log } from "../../base/log.js";
import { printable, quoted } from "../../base/text.js";
import { DEFAULT_ENDPOINT, DEFAULT_TIMEOUT_SECONDS } from "./defaults.js";
import {
  decodeReply,
  encodeRequest,
  MAX_MESSAGE_BYTES,
  type Reply,
  type Requests,
  type Result,
  resultOf,
} from "./protocol.js";
import { Shortcut } from "./shortcut.js";
import { tryReceive, trySend } from "./sockets.js";

export interface BridgeOptions {
  /** A ZeroMQ endpoint. */
  readonly endpoint: string;
  /** How long the bridge may stay silent. It is not silent while it waits for the server. */
  readonly timeoutSeconds?: number | undefined;
  /** Ends the wait for a reply, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
}

const CLOSE_SECONDS = 3;
/** A long request is given longer, by this many bytes for each ms. */
const RESEND_MS = 500;
const BYTES_PER_MS = 50_000;
/** Between two looks at the clock and the signal. Racing a timer instead would leave the receive pending. */
const POLL_MS = 100;

/** The bridge answered, with an error. */
export class Refusal extends SystemFailure {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(printable(message));
  }
}

/** Numbered requests to the bridge, one at a time, each resent until it is answered. */
export class BridgeClient {
  readonly #socket = new Dealer({
    linger: 0,
    // Not `immediate`, which would discard a bridge's last words along with its connection.
    sendHighWaterMark: 8,
    sendTimeout: 0,
    receiveTimeout: POLL_MS,
    // Up to twice the limit a reply is refused with the reason. Beyond, ZeroMQ drops the connection unread.
    maxMessageSize: 2 * MAX_MESSAGE_BYTES,
  });
  readonly #name = randomBytes(9).toString("base64url");
  readonly #endpoint: string;
  readonly #timeoutSeconds: number;
  readonly #signal: AbortSignal | undefined;
  #shortcut: Shortcut | undefined;
  #seq = 0;
  #everHeard = false;
  /** Whether the bridge may be holding a session for us. */
  #inSession = false;
  #inFlight: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;

  constructor({ endpoint, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS, signal }: BridgeOptions) {
    this.#endpoint = printable(endpoint);
    this.#timeoutSeconds = timeoutSeconds;
    this.#signal = signal;
    try {
      this.#socket.connect(endpoint);
    } catch (error) {
      this.#socket.close();
      throw new InputError(
        `${quoted(endpoint)} is no endpoint of a bridge (${messageOf(error)}). One looks like ${DEFAULT_ENDPOINT}.`,
      );
    }
  }

  request<Type extends keyof Requests>(type: Type, fields: Requests[Type]): Promise<Result<Type>> {
    const result = this.#exchange(type, fields, this.#timeoutSeconds, () => {
      this.#signal?.throwIfAborted();
      if (this.#closing) throw new SystemFailure("the connection to the bridge is closed");
    });
    this.#inFlight = result;
    return result;
  }

  /** Starts a session. */
  async open(fields: Requests["open"]): Promise<void> {
    const { shortcut, endpoint } = await this.request("open", fields);
    // On another port than the bridge's own there is a proxy, whose owner expects it to see every message.
    const direct = endpoint?.split(":").at(-1) === this.#endpoint.split(":").at(-1);
    if (shortcut && direct && process.platform === "linux" && !this.#closing) this.#shortcut = new Shortcut(shortcut);
  }

  /** Ends the session, if there is one. It never fails: a bridge that cannot be told cleans up by itself. */
  close(): Promise<void> {
    this.#closing ??= this.#close();
    return this.#closing;
  }

  async #close(): Promise<void> {
    await this.#inFlight.catch(() => {});
    const deadline = performance.now() + 1000 * CLOSE_SECONDS;
    try {
      if (!this.#inSession || !this.#everHeard) return;
      await this.#exchange("close", {}, CLOSE_SECONDS, () => {
        if (performance.now() > deadline) throw new SystemFailure("it is still busy");
      });
    } catch (error) {
      log.debug(`the bridge did not confirm the end of the session: ${messageOf(error)}`);
    } finally {
      this.#socket.close();
      this.#shortcut?.close();
    }
  }

  async #exchange<Type extends keyof Requests>(
    type: Type,
    fields: Requests[Type],
    patience: number,
    checkWanted: () => void,
  ): Promise<Result<Type>> {
    const seq = ++this.#seq;
    const data = encodeRequest(this.#name, seq, type, fields);
    checkWanted();
    const answer = type === "step" ? await this.#shortcut?.exchange(seq, data) : undefined;
    if (answer) return resultOf(type, answer);
    let heardAt = performance.now();
    let resendAt = 0;
    this.#inSession ||= type === "open";
    for (;;) {
      checkWanted();
      if (performance.now() >= resendAt && (await trySend(this.#socket, data))) {
        resendAt = performance.now() + RESEND_MS + data.length / BYTES_PER_MS;
      }
      const reply = await this.#receive();
      // An error without a number is about the session as a whole.
      if (reply?.error && (reply.seq ?? seq) === seq) throw this.#refusal(reply.error);
      if (reply?.seq === seq && !reply.pending) return resultOf(type, reply);
      if (reply?.seq === seq) heardAt = performance.now();
      if (performance.now() - heardAt > 1000 * patience) throw this.#giveUp(patience);
    }
  }

  async #receive(): Promise<Reply | undefined> {
    const data = await tryReceive(this.#socket);
    if (!data) return undefined;
    this.#everHeard = true;
    return decodeReply(data);
  }

  #refusal({ code, message }: NonNullable<Reply["error"]>): Error {
    this.#inSession &&= code === "malformed" || code === "version";
    return code === "map" ? new InputError(printable(message)) : new Refusal(code, message);
  }

  #giveUp(seconds: number): SystemFailure {
    this.#inSession = false;
    return new SystemFailure(
      this.#everHeard
        ? `the bridge at ${this.#endpoint} stopped answering for ${seconds} s: it has died or hangs`
        : `no bridge answered at ${this.#endpoint} within ${seconds} s. ` +
            "Start one with `npm run bridge` or `lanecraft-bridge`, or name its endpoint with --bridge.",
    );
  }
}

import { Pair } from "zeromq";
import { decodeReply, type Reply } from "./protocol.js";
import { tryReceive, trySend } from "./sockets.js";

/** ms that a step may take before it is asked for the usual way, where the bridge says that it is alive, or what failed. */
const PATIENCE_MS = 100;
/** ms after which one step goes the usual way, so that the bridge and we keep hearing each other. */
const DETOUR_MS = 500;

/** Takes steps straight to the bridge's worker, if that runs on this machine. */
export class Shortcut {
  // With `immediate`, nothing is queued for a worker that is out of reach.
  readonly #socket = new Pair({
    linger: 0,
    immediate: true,
    reconnectInterval: -1,
    sendTimeout: 0,
    receiveTimeout: PATIENCE_MS,
  });
  #detourAt = 0;

  constructor(name: string) {
    this.#socket.connect(`ipc://@lanecraft-${name}`);
  }

  /** Undefined if the request must go the usual way. */
  async exchange(seq: number, request: Buffer): Promise<Reply | undefined> {
    const now = performance.now();
    if (now > this.#detourAt) {
      this.#detourAt = now + DETOUR_MS;
      return undefined;
    }
    if (!(await trySend(this.#socket, request))) return undefined;
    for (;;) {
      const data = await tryReceive(this.#socket);
      const reply = data && decodeReply(data);
      if (!reply || reply.seq === seq) return reply;
    }
  }

  close(): void {
    this.#socket.close();
  }
}

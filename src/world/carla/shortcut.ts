import { decodeReply, type Reply } from "./protocol.js";
import { PairPeer } from "./zmtp.js";

/** ms that a step may take before it is asked for the usual way, where the bridge says that it is alive, or what failed. */
const PATIENCE_MS = 100;
/** ms after which one step goes the usual way, so that the bridge and we keep hearing each other. */
const DETOUR_MS = 500;
const MAX_REPLY_BYTES = 2 ** 20;

/** Takes steps straight to the bridge's worker, if that runs on this machine. */
export class Shortcut {
  readonly #peer: PairPeer;
  #wake: (data?: Buffer) => void = () => {};
  readonly #timer = setTimeout(() => this.#wake(), PATIENCE_MS);
  #detourAt = 0;

  constructor(name: string) {
    this.#peer = new PairPeer(`\0lanecraft-${name}`, MAX_REPLY_BYTES, (data) => this.#wake(data));
  }

  /** Undefined if the request must go the usual way. */
  async exchange(seq: number, request: Buffer): Promise<Reply | undefined> {
    const now = performance.now();
    if (now > this.#detourAt) {
      this.#detourAt = now + DETOUR_MS;
      return undefined;
    }
    if (!this.#peer.send(request)) return undefined;
    this.#timer.refresh();
    return new Promise((resolve, reject) => {
      this.#wake = (data) => {
        try {
          const reply = data && decodeReply(data);
          // One with an earlier number came too late.
          if (!reply || reply.seq === seq) resolve(reply);
        } catch (error) {
          reject(error);
        }
      };
    });
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#peer.close();
  }
}

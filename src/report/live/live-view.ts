import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout } from "node:timers/promises";
import { InputError, messageOf, SystemFailure } from "../../base/errors.js";
import { headOf } from "../../record/recorder.js";
import type { Findings, Frame, Observer, Run } from "../../run/observer.js";
import type { Summary } from "../../run/summary.js";
import { html } from "../html.js";
import { replayPage } from "../run-page.js";
import { figures, heading, verdict } from "../sections.js";
import { Feed } from "./feed.js";

const LOOPBACK = "127.0.0.1";
/** Any other name is a web page that has pointed its own name at this machine. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
/** ms that the server stays after the end for a browser that was watching, which asks several times a second. */
const FAREWELL = 1200;
/** ms behind the clock from which a run gives up catching up, so that it does not race after a stall. */
const MOST_LAG = 250;

/** `--live`: serves the replay while the run goes on, and holds the run to real time. */
export class LiveView implements Observer {
  readonly #port: number;
  readonly #announce: (url: string) => void;
  readonly #feed = new Feed();
  readonly #server = createServer((request, response) => this.#answer(request, response));
  #page = "";
  #description = "";
  /** The wall clock at simulated time 0, and when a browser last asked. */
  #epoch = -Infinity;
  #asked = -Infinity;

  /** Port 0 takes any that is free. */
  constructor(port: number, announce: (url: string) => void) {
    this.#port = port;
    this.#announce = announce;
  }

  async start(run: Run): Promise<void> {
    const { identity, step, scenery } = headOf(run);
    this.#description = run.scenario.description;
    this.#page = replayPage({
      title: `${identity.scenario}: live`,
      verdict: heading(identity, "live", this.#description),
      figures: html`<h2>Figures</h2><p class="muted">They come when the run has ended.</p>`,
      data: { step, opening: 0, scenery },
    });
    await once(this.#server.listen(this.#port, LOOPBACK), "listening").catch((error: NodeJS.ErrnoException) => {
      const Failure = error.code === "EADDRINUSE" || error.code === "EACCES" ? InputError : SystemFailure;
      throw new Failure(`cannot serve the live view: ${messageOf(error)}. Choose another --port, or leave it out.`);
    });
    // A connection that cannot be accepted is that browser's loss alone.
    this.#server.on("error", () => {});
    this.#announce(`http://${LOOPBACK}:${(this.#server.address() as AddressInfo).port}/`);
  }

  step(frame: Frame, findings: Readonly<Findings>): Promise<void> {
    this.#feed.step(frame, findings);
    const epochNow = performance.now() - frame.time * 1000;
    if (epochNow - this.#epoch > MOST_LAG) this.#epoch = epochNow;
    return setTimeout(Math.max(0, this.#epoch - epochNow));
  }

  async finish(summary: Summary): Promise<void> {
    this.#feed.end({ verdict: verdict(summary, this.#description).text, figures: figures(summary).text });
    if (performance.now() - this.#asked < FAREWELL) await setTimeout(FAREWELL);
    this.#server.close();
    this.#server.closeAllConnections();
  }

  #answer({ method, url = "", headers }: IncomingMessage, response: ServerResponse): void {
    const send = (status: number, type: string, body: string): void => {
      response.writeHead(status, { "content-type": `${type}; charset=utf-8`, "cache-control": "no-store" }).end(body);
    };
    const known = /^\/news\?known=(\d+)$/.exec(url)?.[1];
    if (!OWN_HOST.test(headers.host ?? "")) send(403, "text/plain", "Open the live view as 127.0.0.1 or localhost.\n");
    else if (method !== "GET" && method !== "HEAD") send(405, "text/plain", "The live view can only be read.\n");
    else if (url.split("?")[0] === "/") send(200, "text/html", this.#page);
    else if (known === undefined) send(404, "text/plain", "The live view is at /.\n");
    else {
      this.#asked = performance.now();
      send(200, "application/json", JSON.stringify(this.#feed.news(Number(known))));
    }
  }
}

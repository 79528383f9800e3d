import { readFileSync } from "node:fs";
import { join } from "node:path";
import msgpack from "msgpack-lite";
import { expect, onTestFinished, type TestContext } from "vitest";
import { Dealer, Router } from "zeromq";
import type { Summary } from "../../../src/run/summary.js";
import { Rig, type RigOptions } from "../../stand-in/rig.js";
import { type Finished, startLanecraft, testFolder } from "../../support/cli.js";
import { carlaPython } from "../../support/needs.js";

/** s: every timeout in the fault tests, and what a busy machine may add to it. */
export const TIMEOUT = 3;
const SLACK = 5;

/** A rig that lasts as long as the test, and is not started yet. */
export function idleRig(context: TestContext, options?: RigOptions): Rig {
  carlaPython(context);
  const rig = new Rig(options);
  onTestFinished(() => rig.stop());
  return rig;
}

export function startRig(context: TestContext, options?: RigOptions): Promise<Rig> {
  return idleRig(context, options).start();
}

export function eventually<T>(look: () => T | Promise<T>, seconds = 30): ReturnType<typeof expect.poll<T>> {
  return expect.poll(look, { timeout: 1000 * seconds, interval: 50 });
}

export async function expectClean(rig: Rig, withinSeconds = 0): Promise<void> {
  await eventually(() => rig.leftovers(), withinSeconds + SLACK).toEqual([]);
}

/** `lanecraft run` through a bridge. */
export class CarlaRun {
  readonly #folder = join(testFolder(), "run");
  readonly #started: ReturnType<typeof startLanecraft>;

  constructor(endpoint: string, ...args: string[]) {
    const flags = ["--world", "carla", "--bridge", endpoint, "--out", this.#folder];
    this.#started = startLanecraft(["run", ...args, ...flags, "--trace", `${this.#folder}.csv`]);
  }

  /** A run that only a fault will end. Resolves once it has driven a little. */
  static async underWay(endpoint: string, ...args: string[]): Promise<CarlaRun> {
    const idling = ["--planner", join(import.meta.dirname, "idler.js"), "--set", "criteria.maxStandstill=null"];
    const run = new CarlaRun(endpoint, "highway", "--duration", "99999", "--agents", "3", ...idling, ...args);
    await new Promise((resolve, reject) => {
      run.#started.child.stderr!.on("data", (text: string) => text.includes("under way") && resolve(text));
      void run.finished.then(({ stderr }) => reject(new Error(stderr)));
    });
    return run;
  }

  get finished(): Promise<Finished> {
    return this.#started.finished;
  }

  get summary(): Summary {
    return JSON.parse(readFileSync(join(this.#folder, "summary.json"), "utf8"));
  }

  signal(signal: NodeJS.Signals): void {
    this.#started.child.kill(signal);
  }

  async expectPass(): Promise<string> {
    const { code, stdout, stderr } = await this.finished;
    expect(code, stdout + stderr).toBe(0);
    expect(this.summary).toMatchObject({ status: "passed", world: "carla" });
    return stderr;
  }

  /** It ends in time, with that exit code and cause, and what it had so far is saved. */
  async expectAbort(code: number, cause: RegExp, withinSeconds = 0): Promise<void> {
    const began = performance.now();
    const finished = await this.finished;
    expect(finished).toMatchObject({ code, stderr: expect.stringMatching(cause) });
    expect((performance.now() - began) / 1000).toBeLessThan(withinSeconds + SLACK);
    expect(finished.stderr).not.toMatch(/^\s+at /m);
    const { status, ending, simulatedSeconds } = this.summary;
    expect({ status, ending }).toEqual({ status: "aborted", ending: expect.stringMatching(cause) });
    expect(simulatedSeconds).toBeGreaterThan(0);
    expect(readFileSync(`${this.#folder}.csv`, "utf8")).toMatch(/^0\.050*,ego,/m);
  }
}

// biome-ignore lint/suspicious/noExplicitAny: a test may bend a message into any shape.
export type Message = Record<string, any>;
/** May change the message, or return bytes to send in its place, or null to lose it. */
type Tamper = (message: Message) => unknown;

/** Stands between one client and the bridge for as long as the test lasts, and resolves with its own endpoint. */
export async function meddler(bridge: string, tamper: { request?: Tamper; reply?: Tamper }): Promise<string> {
  const [front, back] = [new Router({ linger: 0 }), new Dealer({ linger: 0 })];
  onTestFinished(() => {
    front.close();
    back.close();
  });
  await front.bind("tcp://127.0.0.1:*");
  back.connect(bridge);
  let client: Buffer;
  const pass = async (data: Buffer, change: Tamper | undefined, send: (data: Buffer) => unknown): Promise<void> => {
    const message = msgpack.decode(data);
    const outcome = await change?.(message);
    if (outcome !== null && !front.closed) await send(Buffer.isBuffer(outcome) ? outcome : msgpack.encode(message));
  };
  void (async () => {
    for await (const [route, data] of front) {
      client = route!;
      await pass(data!, tamper.request, (bytes) => back.send(bytes));
    }
  })();
  void (async () => {
    for await (const [data] of back) await pass(data!, tamper.reply, (bytes) => front.send([client, bytes]));
  })();
  return front.lastEndpoint!;
}

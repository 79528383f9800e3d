import { type ChildProcess, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import msgpack from "msgpack-lite";
import { ROOT } from "../support/needs.js";

export const PYTHON = join(ROOT, ".venv/bin/python");

/** A stand-in or a bridge, in a process of its own. */
export class Service {
  readonly process: ChildProcess;
  readonly exited: Promise<number | null>;
  /** Resolves with where it listens. */
  readonly listening: Promise<string>;
  log = "";

  constructor(command: string, args: readonly string[], env: NodeJS.ProcessEnv = {}) {
    this.process = spawn(command, args, { env: { ...process.env, ...env }, stdio: ["ignore", "ignore", "pipe"] });
    this.exited = new Promise((resolve) => this.process.on("exit", resolve));
    this.listening = new Promise((resolve, reject) => {
      this.process.stderr!.on("data", (text) => {
        this.log += text;
        const address = /listening on ([^\s,]+)[\s,]/.exec(this.log)?.[1];
        if (address) resolve(address);
      });
      this.process.on("close", () => reject(new Error(`it ended before it listened:\n${this.log}`)));
    });
  }

  /** The process ids of its children. */
  children(): number[] {
    const { pid } = this.process;
    return readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean).map(Number);
  }

  async kill(): Promise<void> {
    this.process.kill("SIGKILL");
    await this.exited;
  }
}

export interface RigOptions {
  /** The stand-in's flags, and the folder of its towns. */
  readonly server?: readonly string[];
  readonly maps?: string;
  /** The bridge's flags. */
  readonly bridge?: readonly string[];
}

/** A stand-in server and a bridge to it, on ports of their own. */
export class Rig {
  server!: Service;
  bridge!: Service;
  port = 0;
  endpoint = "tcp://127.0.0.1:*";
  readonly #options: RigOptions;
  readonly #started: Service[] = [];

  constructor(options: RigOptions = {}) {
    this.#options = options;
  }

  async start(): Promise<this> {
    await this.startServer();
    await this.startBridge();
    return this;
  }

  /** After the first time, on the same ports. */
  async startServer(): Promise<void> {
    const { server = [], maps = "" } = this.#options;
    const args = [join(ROOT, "test/stand-in"), "--port", `${this.port}`, ...server];
    this.server = new Service(PYTHON, args, { LANECRAFT_MAPS: maps });
    this.#started.push(this.server);
    this.port = Number((await this.server.listening).split(":")[1]);
  }

  async startBridge(): Promise<void> {
    const args = ["--carla-host", "127.0.0.1", "--carla-port", `${this.port}`, "--bind", this.endpoint];
    this.bridge = new Service(join(ROOT, ".venv/bin/lanecraft-bridge"), [...args, ...(this.#options.bridge ?? [])]);
    this.#started.push(this.bridge);
    this.endpoint = await this.bridge.listening;
  }

  async stop(): Promise<void> {
    // A worker outlives its bridge in order to clean up, which nobody needs now.
    const { exitCode, signalCode } = this.bridge?.process ?? {};
    const workers = exitCode === null && signalCode === null ? this.bridge.children() : [];
    await Promise.all(this.#started.map((service) => service.kill()));
    for (const pid of workers) killIfAlive(pid);
  }

  /** Calls the server as a second client would, past the bridge. */
  async call<T>(method: string, ...args: unknown[]): Promise<T> {
    const socket = connect(this.port, "127.0.0.1");
    socket.write(msgpack.encode([0, 1, method, [[false], ...args]]));
    const [, , failure, result] = await new Promise<[1, 1, string | null, [[number, T]]]>((resolve, reject) => {
      socket.on("error", reject).pipe(msgpack.createDecodeStream()).on("data", resolve);
    }).finally(() => socket.destroy());
    if (failure || result[0][0] === 0) throw new Error(`${method}: ${failure ?? result[0][1]}`);
    return result[0][1];
  }

  /** Every vehicle, walker, prop and sensor on the server, by rising id. */
  async actors(): Promise<{ id: number; blueprint: string }[]> {
    const ids = Array.from({ length: 2000 }, (_, id) => id);
    const actors = await this.call<[number, number, [number, string]][]>("get_actors_by_id", ids);
    const all = actors.map(([id, , [, blueprint]]) => ({ id, blueprint }));
    return all.filter(({ blueprint }) => !/^(spectator|traffic)/.test(blueprint));
  }

  /** What a bridge must not leave behind. */
  async leftovers(): Promise<string[]> {
    const [synchronous, , [fixedStep]] = await this.call<[boolean, boolean, [boolean]]>("get_episode_settings");
    const actors = (await this.actors()).map(({ blueprint }) => blueprint);
    return [...(synchronous ? ["synchronous mode"] : []), ...(fixedStep ? ["a fixed step"] : []), ...actors];
  }

  /** Parks another client's actor at a pose in our frame, and resolves with its id. */
  async spawnStranger(blueprint: string, at: { x: number; y: number; z: number; heading: number }): Promise<number> {
    const transform = [
      [at.x, -at.y, at.z + 0.2],
      [0, (-at.heading * 180) / Math.PI, 0],
    ];
    const [id] = await this.call<[number]>("spawn_actor", [0, blueprint, []], transform);
    await this.call("set_actor_simulate_physics", id, false);
    return id;
  }
}

function killIfAlive(pid: number): void {
  try {
    process.kill(pid, "SIGKILL");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
  }
}

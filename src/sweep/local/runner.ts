import { type ChildProcess, fork } from "node:child_process";
import { SystemFailure } from "../../base/errors.js";
import { log } from "../../base/log.js";
import { tidy } from "../../run/samples.js";
import { STEP } from "../../scenario/schema.js";
import type { Job, MapSource, Result } from "../job.js";
import { NO_STEP, type Reply, type Request, WATCHDOG_PIPE } from "./messages.js";

/** A process may be killed from outside, so a run is blamed only after this many have died under it. */
const ATTEMPTS = 3;
/** A process never lets go of a map, or of a load of a user's planner. It is replaced after this many. */
const MAX_MAPS = 16;
const MAX_PLANNER_LOADS = 1000;
/** ms that a process gets to wind up its run. */
const GRACE = 3000;

type Death = { readonly hungAtStep: number } | { readonly crash: string };

/** Runs jobs one at a time in a process that lasts, so that maps stay parsed and code stays compiled. */
export class Runner {
  #process: RunnerProcess | undefined;
  #closed = false;

  constructor(private readonly mapOf: (digest: string) => MapSource | Promise<MapSource>) {}

  async run(job: Job): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      const answer = await this.#attempt(job);
      if ("result" in answer) return answer.result;
      if ("failure" in answer) throw new SystemFailure(answer.failure);
      if ("hungAtStep" in answer) {
        const time = tidy(answer.hungAtStep * STEP);
        return aborted(`the run hung at ${time} s: one step took longer than the timeout of ${job.timeout} s`);
      }
      if (attempt === ATTEMPTS) return aborted(`the run crashed its process ${ATTEMPTS} times: it ${answer.crash}`);
      log.debug(`a runner ${answer.crash}; its run starts again`);
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#process?.stop();
  }

  async #attempt(job: Job): Promise<Reply | Death> {
    if (this.#process?.isSpent(job)) {
      await this.#process.stop();
      this.#process = undefined;
    }
    const map = job.map === undefined || this.#process?.maps.has(job.map) ? undefined : await this.mapOf(job.map);
    if (!this.#closed) {
      this.#process ??= new RunnerProcess();
      const answer = await this.#process.ask({ job, map });
      if (!this.#closed) return answer;
    }
    return { failure: "the runner was stopped" };
  }
}

class RunnerProcess {
  readonly maps = new Set<string>();
  readonly #child: ChildProcess;
  readonly #ended: Promise<void>;
  #plannerLoads = 0;
  #isDead = false;
  #settle: ((answer: Reply | Death) => void) | undefined;

  constructor() {
    // Whatever a planner prints goes to standard error, which keeps standard output for results.
    const child = fork(new URL("./runner-process.js", import.meta.url), { stdio: ["ignore", 2, 2, "ipc", "pipe"] });
    this.#child = child;
    let hung = "";
    const pipe = child.stdio?.[WATCHDOG_PIPE]?.on("data", (data) => {
      hung += data;
    });
    const drained = new Promise((resolve) => pipe?.on("close", resolve).on("error", resolve));
    child.on("message", (reply: Reply) => this.#settle?.(reply));
    this.#ended = new Promise((resolve) => {
      const end = (answer: Reply | Death): void => {
        this.#isDead = true;
        this.#settle?.(answer);
        resolve();
      };
      child.on("error", (error) => end({ failure: `cannot start a process for the runs: ${error.message}` }));
      child.on("exit", async (code, signal) => {
        await drained;
        const crash = signal ? `was ended by ${signal}` : `exited with code ${code}`;
        end(hung && Number(hung) !== NO_STEP ? { hungAtStep: Number(hung) } : { crash });
      });
    });
  }

  isSpent({ map }: Job): boolean {
    const isFull = this.maps.size >= MAX_MAPS && map !== undefined && !this.maps.has(map);
    return this.#isDead || isFull || this.#plannerLoads >= MAX_PLANNER_LOADS;
  }

  ask(request: Request): Promise<Reply | Death> {
    if (request.job.map !== undefined) this.maps.add(request.job.map);
    if (request.job.planner !== undefined) this.#plannerLoads++;
    return new Promise((resolve) => {
      this.#settle = resolve;
      // A send fails only when the process has died, which its exit reports.
      this.#child.send(request, () => {});
    });
  }

  async stop(): Promise<void> {
    if (this.#child.connected) this.#child.disconnect();
    const timer = setTimeout(() => this.#child.kill("SIGKILL"), GRACE);
    await this.#ended;
    clearTimeout(timer);
  }
}

function aborted(reason: string): Result {
  return { status: "aborted", reason, summary: null };
}

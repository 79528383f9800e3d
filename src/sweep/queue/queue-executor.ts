import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { messageOf, SystemFailure } from "../../base/errors.js";
import { log } from "../../base/log.js";
import type { Scenario } from "../../scenario/schema.js";
import type { Inputs } from "../inputs.js";
import type { Executor, Job, Result } from "../job.js";
import { type Envelope, KEEP, mapKey, packMap, queueName } from "./protocol.js";
import { connect, describeQueue } from "./redis.js";

/** ms: between two looks for results, between two audits, and for which Redis may be away. */
const POLL = 50;
const AUDIT = 10_000;
const PATIENCE = 30_000;
/** ms that taking back the jobs may hold up the end. */
const FAREWELL = 2000;
/** Workers that may fail one job, other than by dying, before the sweep stops. */
const ATTEMPTS = 3;

type World = Scenario["world"];

interface Pending {
  readonly job: Job;
  isSent: boolean;
  failures: number;
  resolve(result: Result): void;
  reject(error: Error): void;
}

/**
 * Hands jobs to workers through BullMQ. Redis is trusted with nothing: the journal says what is done, a job's id makes
 * adding it twice harmless, and an audit adds again whatever is still owed.
 */
export class QueueExecutor implements Executor {
  readonly capacity = 1000;
  readonly #pending = new Map<string, Pending>();
  readonly #queues = new Map<World, Queue<Envelope, Result>>();
  readonly #warnings = new Set<string>();
  #auditAt = 0;
  #isClosed = false;

  /** Checks the URL, and returns what connects. With its journal's id, a sweep collects what ended while it was away. */
  static at(url: string, inputs: Inputs): (sweepId: string) => Promise<QueueExecutor> {
    const address = describeQueue(url);
    const options = { enableOfflineQueue: false, maxRetriesPerRequest: 0, commandTimeout: PATIENCE };
    return async (sweepId) => new QueueExecutor(await connect(url, options), address, sweepId, inputs);
  }

  private constructor(
    private readonly redis: Redis,
    private readonly address: string,
    private readonly sweepId: string,
    private readonly inputs: Inputs,
  ) {
    redis.on("ready", () => {
      this.#auditAt = 0;
    });
    void this.#pump();
  }

  run(id: string, job: Job): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.#pending.set(`${this.sweepId}-${id}`, { job, isSent: false, failures: 0, resolve, reject });
    });
  }

  /** Jobs that are still waiting are taken back. Those under way end, and are collected on a resume. */
  async close(): Promise<void> {
    this.#isClosed = true;
    const owed = new Set(this.#pending.keys());
    this.#pending.clear();
    const withdrawals = [...this.#queues.values()].map(async (queue) => {
      const waiting = await queue.getRanges(["waiting"], 0, -1);
      await Promise.all(waiting.filter((id) => owed.has(id)).map((id) => queue.remove(id)));
      await queue.close();
    });
    await Promise.race([Promise.allSettled(withdrawals), sleep(FAREWELL, undefined, { ref: false })]);
    this.redis.disconnect();
  }

  async #pump(): Promise<void> {
    let lostAt: number | undefined;
    while (!this.#isClosed) {
      await sleep(POLL);
      if (this.#pending.size === 0) continue;
      const began = performance.now();
      try {
        await this.#exchange();
        if (lostAt !== undefined) log.info(`the queue at ${this.address} is back`);
        lostAt = undefined;
      } catch (error) {
        if (this.#isClosed) return;
        const cause = this.redis.status === "ready" ? messageOf(error) : "the connection is lost";
        const problem = `the queue at ${this.address} failed: ${cause}`;
        if (lostAt === undefined) log.warn(`${problem}. Trying again for ${PATIENCE / 1000} s.`);
        lostAt ??= began;
        this.#auditAt = 0;
        if (performance.now() - lostAt < PATIENCE) continue;
        for (const { reject } of this.#pending.values()) reject(new SystemFailure(problem));
        return;
      }
    }
  }

  async #exchange(): Promise<void> {
    const isAudit = performance.now() >= this.#auditAt;
    if (isAudit) {
      this.#auditAt = performance.now() + AUDIT;
      for (const [digest, map] of this.inputs.maps) {
        if (!(await this.redis.expire(mapKey(digest), KEEP)))
          await this.redis.set(mapKey(digest), packMap(map), "EX", KEEP);
      }
    }
    for (const world of new Set([...this.#pending.values()].map(({ job }) => job.scenario.world))) {
      const queue = this.#queueOf(world);
      await this.#send(queue, world, isAudit);
      const ended = await queue.getRanges(["completed", "failed"], 0, -1);
      await Promise.all(ended.filter((id) => id.startsWith(this.sweepId)).map((id) => this.#collect(queue, id)));
      if (isAudit) await this.#lookForWorkers(queue, world);
    }
  }

  async #send(queue: Queue<Envelope, Result>, world: World, again: boolean): Promise<void> {
    const due = [...this.#pending].filter(([, { job, isSent }]) => job.scenario.world === world && (again || !isSent));
    if (due.length === 0) return;
    const kept = { removeOnComplete: { age: KEEP }, removeOnFail: { age: KEEP } };
    const { build } = this.inputs;
    await queue.addBulk(
      due.map(([jobId, { job }]) => ({
        name: "run",
        data: { formatVersion: 1, build, job },
        opts: { jobId, ...kept },
      })),
    );
    for (const [, pending] of due) pending.isSent = true;
  }

  async #collect(queue: Queue<Envelope, Result>, id: string): Promise<void> {
    const ended = await queue.getJob(id);
    const pending = this.#pending.get(id);
    if (ended?.returnvalue && pending) {
      this.#pending.delete(id);
      pending.resolve(ended.returnvalue);
    } else if (ended && pending) {
      pending.isSent = false;
      if (++pending.failures >= ATTEMPTS) pending.reject(new SystemFailure(ended.failedReason));
      else this.#warnOnce(`${ended.failedReason} The run is queued again.`);
    }
    if (!this.#isClosed) await queue.remove(id);
  }

  async #lookForWorkers(queue: Queue<Envelope, Result>, world: World): Promise<void> {
    const command = `lanecraft worker --queue ${this.address}${world === "carla" ? " --bridge <endpoint>" : ""}`;
    const warning = `waiting for a worker. Start one with: ${command}`;
    if ((await queue.getWorkersCount()) === 0) this.#warnOnce(warning);
    else this.#warnings.delete(warning);
  }

  #warnOnce(warning: string): void {
    if (!this.#warnings.has(warning)) log.warn(warning);
    this.#warnings.add(warning);
  }

  #queueOf(world: World): Queue<Envelope, Result> {
    // Errors also reject the calls that meet them.
    const queue =
      this.#queues.get(world) ??
      new Queue<Envelope, Result>(queueName(world), { connection: this.redis }).on("error", () => {});
    this.#queues.set(world, queue);
    return queue;
  }
}

import { once } from "node:events";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { type Job as QueuedJob, WaitingError, Worker } from "bullmq";
import { messageOf, SystemFailure } from "../../base/errors.js";
import { log } from "../../base/log.js";
import type { Result } from "../job.js";
import { Pool } from "../local/pool.js";
import { admit, type Permissions, renamePlanner } from "./admission.js";
import { type Envelope, mapKey, queueName, unpackMap } from "./protocol.js";
import { connect, describeQueue } from "./redis.js";

/**
 * A dead worker's runs go to another once their locks lapse. Locks can be short because runs have processes of their
 * own, which leaves this one free to renew them. Times are in ms.
 */
const RECOVERY = {
  lockDuration: 10_000,
  lockRenewTime: 2500,
  stalledInterval: 2500,
  maxStalledCount: 20,
  runRetryDelay: 1000,
};
/** ms for handing back the runs under way. */
const FAREWELL = 5000;

/** Takes jobs until the signal, or until its simulator or disk fails. It rejects with whichever it was. */
export async function serve(url: string, jobs: number, permissions: Permissions, signal: AbortSignal): Promise<never> {
  const address = describeQueue(url);
  const redis = await connect(url, { maxRetriesPerRequest: null });
  const pool = new Pool(jobs, async (digest) => {
    const bytes = await redis.getBuffer(mapKey(digest));
    if (!bytes) throw new Error("the queue has lost the map");
    return unpackMap(bytes, digest);
  });
  const stop = new AbortController();
  const stopped = once(stop.signal, "abort");
  signal.addEventListener("abort", () => stop.abort(signal.reason));
  if (signal.aborted) stop.abort(signal.reason);

  async function perform(queued: QueuedJob<Envelope>, token?: string): Promise<Result> {
    try {
      const job = admit(queued.data, permissions);
      const result = await pool.run(queued.id!, job);
      log.debug(`job ${queued.id} ${result.status}`);
      return renamePlanner(result, job.scenario.planner, queued.data.job.scenario.planner);
    } catch (error) {
      if (stop.signal.aborted) {
        await queued.moveToWait(token);
        throw new WaitingError();
      }
      // A worker whose simulator is down would fail every run in the queue.
      if (error instanceof SystemFailure) stop.abort(error);
      else log.warn(`job ${queued.id} is not run: ${messageOf(error)}`);
      throw new Error(`The worker on ${hostname()} cannot do a run: ${messageOf(error).replace(/\.?$/, ".")}`);
    }
  }

  const world = permissions.bridge === undefined ? "embedded" : "carla";
  const worker = new Worker(queueName(world), perform, { connection: redis, concurrency: jobs, ...RECOVERY });
  worker.on("error", (error) => log.debug(`queue: ${error.message}`));
  let isUp = true;
  redis.on("reconnecting", () => {
    if (isUp) log.warn(`lost the queue at ${address}; trying until it is back`);
    isUp = false;
  });
  redis.on("ready", () => {
    log.info(`the queue at ${address} is back`);
    isUp = true;
  });
  log.info(`taking ${world} runs from ${address}, ${jobs} at a time`);

  await stopped;
  const closed = worker.close();
  await pool.close();
  await Promise.race([closed, sleep(FAREWELL, undefined, { ref: false })]);
  redis.disconnect();
  throw stop.signal.reason;
}

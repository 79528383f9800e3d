import { printable } from "../../base/text.js";
import { isPath } from "../../scenario/load.js";
import { type Job, plannerDigest, type Result } from "../job.js";
import { type Envelope, jobSchema } from "./protocol.js";

/** What a worker's own flags allow. */
export interface Permissions {
  readonly build: string;
  /** Absolute paths on the worker's machine. */
  readonly planners: readonly string[];
  /** Without one, the worker takes runs in the embedded world. */
  readonly bridge: string | undefined;
}

/**
 * The job as this worker will run it, or an error that says why it will not. No path or address in a job is ever used:
 * the map comes from the queue, and the planner and the bridge from the worker's flags.
 */
export function admit(data: unknown, { build, planners, bridge }: Permissions): Job {
  const envelope = data as Partial<Envelope> | null;
  if (envelope?.formatVersion !== 1 || envelope.build !== build) {
    throw new Error("it runs another build of Lanecraft, whose results may differ. Install the same one everywhere");
  }
  const { data: job, error } = jobSchema.safeParse(envelope.job);
  if (!job) throw new Error(`the job is malformed at ${printable(error.issues[0]!.path.join("."))}`);

  const { scenario } = job;
  if ((scenario.world === "carla") !== (bridge !== undefined)) throw new Error("it serves another world");
  if (job.map === undefined && (bridge === undefined || isPath(scenario.map))) throw new Error("the job has no map");
  if (bridge !== undefined) scenario.carla.bridge = bridge;
  if (isPath(scenario.planner)) {
    const own = planners.find((path) => plannerDigest(path) === job.planner);
    const advice = "Start it with --allow-planner and the path of an identical copy";
    if (!own) throw new Error(`it may not load the planner ${printable(scenario.planner)}. ${advice}`);
    scenario.planner = own;
  }
  return job;
}

/** The result with the planner under the sweep's name for it, so that it reads the same whichever worker ran it. */
export function renamePlanner(result: Result, own: string, theirs: string): Result {
  if (own === theirs) return result;
  const rename = (text: string): string => text.replaceAll(printable(own), () => printable(theirs));
  const { reason, summary } = result;
  return {
    ...result,
    reason: reason && rename(reason),
    summary: summary && { ...summary, planner: theirs, ending: rename(summary.ending) },
  };
}

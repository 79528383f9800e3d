import { createHash } from "node:crypto";
import { InputError } from "../base/errors.js";
import { printable } from "../base/text.js";
import { findMap, loadMap } from "../opendrive/load.js";
import { choosePlanner } from "../run/planners.js";
import { isPath } from "../scenario/load.js";
import type { Scenario } from "../scenario/schema.js";
import { type Point, pointsOf, type Sweep } from "./group.js";
import { buildDigest, digestOf, type Job, type MapSource, plannerDigest } from "./job.js";
import { titleOf } from "./records.js";

/** The maps and planners that a sweep's runs use, each read once. */
export class Inputs {
  /** By digest. */
  readonly maps = new Map<string, MapSource>();
  readonly build = buildDigest();
  /** Of everything that decides the results. Only a sweep with the same one is resumed. */
  fingerprint = "";
  usesCarla = false;
  readonly #mapDigests = new Map<string, string>();
  readonly #plannerDigests = new Map<string, string | undefined>();

  /** Puts every run's scenario together, so that a mistake is found before the first run and not hours later. */
  static async of(sweep: Sweep): Promise<Inputs> {
    const inputs = new Inputs();
    const hash = createHash("sha256").update(inputs.build);
    for (const point of pointsOf(sweep)) {
      const scenario = scenarioOf(point);
      await inputs.#gather(scenario);
      hash.update(JSON.stringify([point.group.name, point.parameters, inputs.jobFor(scenario, 0)]));
    }
    inputs.fingerprint = hash.digest("hex");
    return inputs;
  }

  jobFor(scenario: Scenario, timeout: number): Job {
    const map = this.#mapDigests.get(scenario.map);
    return { scenario, map, planner: this.#plannerDigests.get(scenario.planner), timeout };
  }

  /** A user's planner is read but not loaded: only runners load it. */
  async #gather({ map, planner, world }: Scenario): Promise<void> {
    this.usesCarla ||= world === "carla";
    if (!this.#plannerDigests.has(planner)) {
      if (!isPath(planner)) await choosePlanner(planner);
      this.#plannerDigests.set(planner, isPath(planner) ? plannerDigest(planner) : undefined);
    }
    if (this.#mapDigests.has(map) || (world === "carla" && !isPath(map) && !findMap(map))) return;
    const { name, text } = loadMap(map);
    const digest = digestOf(name, text);
    this.#mapDigests.set(map, digest);
    this.maps.set(digest, { name, text });
  }
}

function scenarioOf(point: Point): Scenario {
  try {
    return point.scenario();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${error.message} (In the run ${printable(titleOf(point))}.)`);
  }
}

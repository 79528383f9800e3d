import type { ReferencePath } from "../../road/town/reference-path.js";
import type { Layer, Observation, Plan, Planner } from "../planner.js";
import type { Guidance, TownGuide } from "../town/guidance.js";
import { highwayStretches, type Stretch } from "./highway-stretches.js";

/** Each makes a planner that takes over a moving car wherever it is. */
export interface Specialists {
  highway(): Planner;
  streets(): Planner;
}

/** The highway is left this many s before its end. */
const HANDOVER_TIME = 1.5;
/** m from the path within which a car is in its lane, and m of highway that make it worth taking over. */
const IN_LANE = 0.5;
const WORTHWHILE = 150;

/** Hands the car from one planner to the other as its route goes from highway to streets and back. */
export class Auto implements Planner {
  readonly #guide: TownGuide;
  readonly #specialists: Specialists;
  #stretches: { path: ReferencePath; found: readonly Stretch[] } | undefined;
  #driver: { kind: keyof Specialists; planner: Planner } | undefined;

  constructor(guide: TownGuide, specialists: Specialists) {
    this.#guide = guide;
    this.#specialists = specialists;
  }

  plan(observation: Observation): Plan {
    const kind = this.#choose(this.#guide.update(observation), observation.ego.speed);
    if (kind !== this.#driver?.kind) this.#driver = { kind, planner: this.#specialists[kind]() };
    const plan = this.#driver.planner.plan(observation);
    return { ...plan, decision: `${kind}: ${plan.decision ?? "drive"}` };
  }

  layers(): readonly Layer[] {
    return this.#driver?.planner.layers?.() ?? [];
  }

  #choose({ station, offset, stop }: Guidance, speed: number): keyof Specialists {
    const { path } = this.#guide;
    if (this.#stretches?.path !== path) this.#stretches = { path, found: highwayStretches(path) };
    const stretch = this.#stretches.found.find(({ from, to }) => from <= station && station < to);
    // A highway planner finds its own gaps, but knows nothing of lights, signs or the right of way.
    if (!stretch || (stop && stop.reason !== "lane change")) return "streets";
    const left = stretch.to - station;
    if (this.#driver?.kind === "highway") return left > HANDOVER_TIME * speed ? "highway" : "streets";
    return left > WORTHWHILE && Math.abs(offset) < IN_LANE ? "highway" : "streets";
  }
}

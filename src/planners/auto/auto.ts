import type { ReferencePath } from "../../road/town/reference-path.js";
import type { Layer, Observation, Plan, Planner } from "../planner.js";
import type { Guidance, StopReason, TownGuide } from "../town/guidance.js";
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
/** A highway planner finds its own gaps and queues, but knows nothing of lights, signs or the right of way. */
const LEFT_TO_HIGHWAY: readonly StopReason[] = ["lane change", "junction full"];
/** Any other stop is handed over this many m before braking for it at this many m/s² would begin. */
const NEAR_STOP = 20;
const GENTLE_BRAKING = 1.5;

/** Hands the car from one planner to the other as its route goes from highway to streets and back. */
export class Auto implements Planner {
  readonly #guide: TownGuide;
  readonly #specialists: Specialists;
  #route: { path: ReferencePath; stretches: readonly Stretch[]; streetsUntil: number } | undefined;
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
    if (this.#route?.path !== path) this.#route = { path, stretches: highwayStretches(path), streetsUntil: -Infinity };
    const route = this.#route;
    const stretch = route.stretches.find(({ from, to }) => from <= station && station < to);
    if (!stretch) return "streets";
    const mustObey = stop && !LEFT_TO_HIGHWAY.includes(stop.reason) && stop.station < stretch.to + NEAR_STOP;
    if (mustObey && stop.station - station < NEAR_STOP + speed ** 2 / (2 * GENTLE_BRAKING)) {
      route.streetsUntil = stop.station;
    }
    if (station < route.streetsUntil) return "streets";
    const left = stretch.to - station;
    if (this.#driver?.kind === "highway") return left > HANDOVER_TIME * speed ? "highway" : "streets";
    return left > WORTHWHILE && Math.abs(offset) < IN_LANE ? "highway" : "streets";
  }
}

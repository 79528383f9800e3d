import { setImmediate } from "node:timers/promises";
import type { Layer, Planner } from "../planners/planner.js";
import { STEP } from "../scenario/schema.js";
import type { World, WorldState } from "../world/world.js";
import { createActuator } from "./actuator.js";
import type { Judge } from "./judge.js";
import type { Observer, Run } from "./observer.js";
import { Sensor } from "./sensor.js";

/** ms of wall time after which the loop lets signals and timers be heard. The embedded world never waits by itself. */
const BREATH = 20;

export interface Cast {
  readonly world: World;
  readonly planner: Planner;
  readonly judge: Judge;
  readonly observers: readonly Observer[];
}

/** The receding-horizon loop, from a world that has started. Resolves with why it ended; a signal makes it throw. */
export async function drive(run: Run, cast: Cast, first: WorldState, signal?: AbortSignal): Promise<string> {
  const { world, planner, judge, observers } = cast;
  const sensor = new Sensor(run);
  const actuate = createActuator(run);
  const layers = (): readonly Layer[] => planner.layers?.() ?? [];
  const steps = Math.round(run.scenario.duration / STEP);
  let breathed = performance.now();

  for (let step = 0, state = first; ; step++) {
    const observation = sensor.observe(state);
    const began = performance.now();
    const plan = planner.plan(observation);
    const planningMs = performance.now() - began;
    const { time, ego, actors, lights, contacts } = state;
    const frame = { time, ego, actors, lights, contacts, plan, planningMs, layers };
    const findings = judge.step(frame);
    for (const observer of observers) {
      const pending = observer.step?.(frame, findings);
      if (pending) await pending;
    }

    if (run.stage.hasArrived(ego)) return "the car reached the end of its route";
    if (judge.isStuck) return "the car is stuck";
    if (step === steps) return "the time is up";
    if (began - breathed > BREATH) {
      await setImmediate();
      breathed = began;
    }
    signal?.throwIfAborted();
    state = await world.step(actuate(plan.trajectory, ego));
  }
}

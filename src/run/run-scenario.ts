import { messageOf } from "../base/errors.js";
import type { LoadedMap } from "../opendrive/load.js";
import type { PlannerContext } from "../planners/planner.js";
import { type Scenario, STEP } from "../scenario/schema.js";
import { stageScenario } from "../scenario/staging.js";
import { Judge } from "./judge.js";
import { drive } from "./loop.js";
import type { Observer, Run } from "./observer.js";
import { choosePlanner } from "./planners.js";
import { sensorOf } from "./sensor.js";
import type { Summary } from "./summary.js";
import { createWorld, obtainMap } from "./worlds.js";

export interface RunOptions {
  /** The scenario's map, for a caller that has it already. */
  readonly map?: LoadedMap;
  readonly observers?: readonly Observer[];
  readonly signal?: AbortSignal;
}

export interface Outcome {
  readonly summary: Summary;
  /** What aborted the run, or what an observer threw when it was told of the end. */
  readonly failure?: unknown;
}

/** Rejects if the run cannot start. From then on it resolves, with the results so far if the run is aborted. */
export async function runScenario(scenario: Scenario, options: RunOptions = {}): Promise<Outcome> {
  const { observers = [], signal } = options;
  const began = performance.now();
  const choice = await choosePlanner(scenario.planner);
  const map = options.map ?? (await obtainMap(scenario, signal));
  const stage = stageScenario(scenario, map);
  const world = await createWorld(scenario, stage, signal);
  try {
    const { ego, traffic, lightsAt } = stage;
    const { vehicle, state } = await world.start({
      map,
      step: STEP,
      actuation: scenario.actuation,
      ego,
      traffic,
      lightsAt,
    });
    const run: Run = { scenario, map, stage, vehicle };
    const planner = choice.create(contextOf(run), run);
    const judge = new Judge(run);
    const started: Observer[] = [];
    let failure: unknown;
    let ending: string;
    try {
      for (const observer of observers) {
        await observer.start?.(run);
        started.push(observer);
      }
      ending = await drive(run, { world, planner, judge, observers }, state, signal);
    } catch (error) {
      failure = error;
      ending = messageOf(error);
    }
    const figures = judge.figures();
    const summary: Summary = {
      formatVersion: 1,
      scenario: scenario.name,
      map: map.name,
      planner: choice.name,
      world: scenario.world,
      seed: scenario.seed,
      status: failure ? "aborted" : figures.criteria.every(({ passed }) => passed) ? "passed" : "failed",
      ending,
      wallSeconds: Math.round(performance.now() - began) / 1000,
      ...figures,
    };
    const late = await finishAll(started, summary);
    return { summary, failure: failure ?? late };
  } finally {
    await world.close();
  }
}

function contextOf({ scenario, stage, vehicle }: Run): PlannerContext {
  return {
    map: stage.route,
    vehicle: { ...vehicle },
    step: STEP,
    desiredSpeed: scenario.ego.desiredSpeed,
    sensor: sensorOf(scenario),
    seed: scenario.seed,
    options: structuredClone(scenario.plannerOptions),
  };
}

/** Each observer gets to save what it has, whatever happens to the others. Returns the first failure. */
async function finishAll(observers: readonly Observer[], summary: Summary): Promise<unknown> {
  let failure: unknown;
  for (const observer of observers) {
    try {
      await observer.finish?.(summary);
    } catch (error) {
      failure ??= error;
    }
  }
  return failure;
}

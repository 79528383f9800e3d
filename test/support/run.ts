import { parseOverride } from "../../src/base/document.js";
import { type LoadedMap, loadMap } from "../../src/opendrive/load.js";
import type { Observer } from "../../src/run/observer.js";
import { runScenario } from "../../src/run/run-scenario.js";
import type { Summary } from "../../src/run/summary.js";
import { loadScenario } from "../../src/scenario/load.js";
import type { Scenario } from "../../src/scenario/schema.js";

const maps = new Map<string, LoadedMap>();

/** With keys changed as by `--set`. */
export function scenarioWith(name: string, keys: Record<string, unknown>): Scenario {
  const overrides = Object.entries(keys).map(([key, value]) => parseOverride(`${key}=${JSON.stringify(value)}`));
  return loadScenario(name, overrides);
}

/** Runs such a scenario in this process. Each map is read once. */
export async function drive(
  name: string,
  keys: Record<string, unknown> = {},
  ...observers: Observer[]
): Promise<Summary> {
  const scenario = scenarioWith(name, keys);
  const map = maps.get(scenario.map) ?? loadMap(scenario.map);
  maps.set(scenario.map, map);
  const { summary, failure } = await runScenario(scenario, { map, observers });
  if (failure) throw failure;
  return summary;
}

/** The criteria that failed, each with its reason, so that an assertion on it explains itself. */
export function failures({ criteria }: Summary): string[] {
  return criteria.filter(({ passed }) => !passed).map(({ name, time, reason }) => `${name} at ${time} s: ${reason}`);
}

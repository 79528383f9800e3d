import { findMap, type LoadedMap, loadMap, mapFromText } from "../opendrive/load.js";
import { isPath } from "../scenario/load.js";
import type { Scenario } from "../scenario/schema.js";
import type { Stage } from "../scenario/stage.js";
import type { CarlaWorld } from "../world/carla/carla-world.js";
import { EmbeddedWorld } from "../world/embedded/embedded-world.js";
import type { World } from "../world/world.js";

/** The scenario's map. With CARLA, a name that is in no file here is asked of the simulator. */
export async function obtainMap(scenario: Scenario, signal?: AbortSignal): Promise<LoadedMap> {
  const { map, world } = scenario;
  if (world !== "carla" || isPath(map) || findMap(map)) return loadMap(map);
  const carla = await connect(scenario, signal);
  return mapFromText(map, await carla.fetchMap(map).finally(() => carla.close()));
}

export async function createWorld(scenario: Scenario, stage: Stage, signal?: AbortSignal): Promise<World> {
  return scenario.world === "carla" ? connect(scenario, signal) : new EmbeddedWorld(stage.ground);
}

async function connect({ carla }: Scenario, signal?: AbortSignal): Promise<CarlaWorld> {
  // ZeroMQ is a native module, which only these runs need.
  const { CarlaWorld } = await import("../world/carla/carla-world.js");
  return new CarlaWorld({ endpoint: carla.bridge, blueprint: carla.blueprint, timeoutSeconds: carla.timeout, signal });
}

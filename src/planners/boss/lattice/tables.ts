import { makeActions } from "./actions.js";
import type { Car } from "./car.js";
import { EdgeSet } from "./edge.js";
import { freeSpaceTable } from "./free-space.js";

/** What the lattice planner precomputes for a car, whatever the map. */
export interface Tables {
  readonly edges: EdgeSet;
  readonly freeSpace: Uint16Array;
}

const known = new Map<string, Tables>();

/** They are made or loaded at the first call for a car. */
export function tablesOf(car: Car): Tables {
  const key = JSON.stringify(car);
  if (!known.has(key)) {
    const actions = makeActions(car);
    known.set(key, { edges: new EdgeSet(actions), freeSpace: freeSpaceTable(actions) });
  }
  return known.get(key)!;
}

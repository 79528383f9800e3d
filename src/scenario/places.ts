import { InputError } from "../base/errors.js";
import { didYouMean } from "../base/nearest.js";
import { quoted } from "../base/text.js";
import type { LoadedMap } from "../opendrive/load.js";
import type { LanePosition } from "../road/route.js";
import type { Place } from "./fields.js";

/** The lane that a scenario names under `key`. */
export function findPlace({ name, network }: LoadedMap, { road: id, lane, s }: Place, key: string): LanePosition {
  const road = network.roads.get(id);
  if (!road) {
    const advice = didYouMean(id, [...network.roads.keys()]) || "`lanecraft map plot` shows its ids.";
    throw new InputError(`${key}.road: map ${quoted(name)} has no road ${quoted(id)}. ${advice}`);
  }
  const section = road.sections.findLast(({ start }) => start <= s);
  if (!section || s > road.length) {
    throw new InputError(`${key}.s: is ${s}, but road ${quoted(id)} runs from 0 to ${road.length.toFixed(2)} m.`);
  }
  const drivable = section.lanes.filter((each) => each.drivable);
  const found = drivable.find((each) => each.id === lane);
  if (found) return { lane: found, s };
  const ids = drivable.map((each) => each.id).join(", ") || "none";
  throw new InputError(`${key}.lane: is ${lane}, but the lanes that cars drive on there are: ${ids}.`);
}

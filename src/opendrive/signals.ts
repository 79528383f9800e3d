import { quoted } from "../base/text.js";
import { clamp } from "../geometry/scalar.js";
import type { LanePlace, Signal } from "./network.js";
import type { SignalReference, Warn } from "./records.js";
import type { MapRoad } from "./road.js";

/** Every `<signal>`, with the lanes that it and the references to it name. */
export function placeSignals(roads: ReadonlyMap<string, MapRoad>, warn: Warn): Signal[] {
  const signals = [...roads.values()].flatMap((road) =>
    road.record.signals.map((record) => {
      const { id, name, kind, turns } = record;
      const { x, y, z } = road.poseAt(record.s, record.t);
      return { id, name, kind, turns, position: { x, y, z }, places: placesOf(road, record) };
    }),
  );
  const byId = new Map(signals.map((signal) => [signal.id, signal]));
  for (const road of roads.values()) {
    for (const reference of road.record.signalReferences) {
      const signal = byId.get(reference.id);
      if (signal) signal.places.push(...placesOf(road, reference));
      else
        warn(
          reference.place,
          `road ${quoted(road.id)} refers to signal ${quoted(reference.id)}, which is not in the file.`,
        );
    }
  }
  return signals;
}

function placesOf(road: MapRoad, { s: station, facing, validity }: SignalReference): LanePlace[] {
  const s = clamp(station, 0, road.length);
  // On the joint of two sections, the one that traffic is about to leave.
  const section =
    facing === 1 ? road.sections.find(({ end }) => s <= end)! : road.sections.findLast(({ start }) => start <= s)!;
  const named = section.lanes.filter(
    ({ id, drivable }) =>
      drivable && (validity.length === 0 || validity.some(({ low, high }) => low <= id && id <= high)),
  );
  const faced = named.filter((lane) => facing === undefined || lane.direction === facing);
  // RoadRunner writes the orientation the wrong way round, so lanes that are named outweigh it.
  return (faced.length === 0 && validity.length > 0 ? named : faced).map((lane) => ({ lane, s }));
}

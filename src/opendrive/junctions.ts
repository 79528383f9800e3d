import { quoted } from "../base/text.js";
import type { Controller, Junction, Road, Signal } from "./network.js";
import type { ControllerRecord, JunctionRecord, Warn } from "./records.js";

/** By the id of their junction. */
export function connectingRoads(roads: Iterable<Road>): Map<string, Road[]> {
  const groups = new Map<string, Road[]>();
  for (const road of roads) {
    if (road.junction === undefined) continue;
    if (!groups.has(road.junction)) groups.set(road.junction, []);
    groups.get(road.junction)!.push(road);
  }
  return groups;
}

export function joinControllers(
  records: readonly ControllerRecord[],
  signals: readonly Signal[],
  warn: Warn,
): Controller[] {
  const byId = new Map(signals.map((signal) => [signal.id, signal]));
  return records.map(({ place, id, signals: ids }) => {
    const missing = reportMissing(warn, place, `controller ${quoted(id)}`);
    return { id, signals: ids.flatMap((signal) => byId.get(signal) ?? missing("signal", signal)) };
  });
}

export function joinJunctions(
  records: Iterable<JunctionRecord>,
  roads: ReadonlyMap<string, Road>,
  connecting: ReadonlyMap<string, readonly Road[]>,
  controllers: readonly Controller[],
  warn: Warn,
): Map<string, Junction> {
  const byId = new Map(controllers.map((controller) => [controller.id, controller]));
  const junctions = [...records].map((record): Junction => {
    const { id, name } = record;
    const missing = reportMissing(warn, record.place, `junction ${quoted(id)}`);
    return {
      id,
      name,
      roads: connecting.get(id) ?? [],
      controllers: record.controllers.flatMap(
        (controller) => byId.get(controller) ?? missing("controller", controller),
      ),
      priorities: record.priorities.flatMap((priority) => {
        const [high, low] = [roads.get(priority.high), roads.get(priority.low)];
        return high && low ? { high, low } : missing("road", high ? priority.low : priority.high);
      }),
    };
  });
  return new Map(junctions.map((junction) => [junction.id, junction]));
}

/** Warns, and gives nothing in place of what is missing. */
function reportMissing(warn: Warn, place: string, subject: string): (kind: string, id: string) => never[] {
  return (kind, id) => {
    warn(place, `${subject} names ${kind} ${quoted(id)}, which is not in the file.`);
    return [];
  };
}

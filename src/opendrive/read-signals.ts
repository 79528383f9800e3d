import { InputError } from "../base/errors.js";
import type { SignalKind, Turn } from "./network.js";
import { readStation } from "./read-values.js";
import type { PaintingRecord, SignalRecord, SignalReference, Warn } from "./records.js";
import type { XmlElement } from "./xml.js";

/**
 * By `type`, without its dots. Lights are those of the standard's own catalogue that can show cars red; where each lamp
 * is a signal, the red one (1000020) stands for the light. Signs are German, which is that catalogue's default, or US.
 */
const KINDS = kindsByName({
  light: ["1000001", "1000009", "1000010", "1000011", "1000020"],
  stop: ["206", "r1-1"],
  yield: ["205", "r1-2"],
  stopLine: ["294", "341"],
  priority: ["301", "306"],
});
/** By `<semantics><priority type>`, which version 1.8 adds for every country. */
const MEANINGS = kindsByName({
  light: ["trafficlight"],
  stop: ["stop", "4way"],
  yield: ["yield"],
  stopLine: ["stopline", "waitingline"],
  priority: ["priorityroad", "rightofway"],
});
/** By the `subtype` of a light. */
const ARROWS = new Map<string | undefined, readonly Turn[]>([
  ["10", ["left"]],
  ["20", ["right"]],
  ["30", ["straight"]],
  ["40", ["left", "straight"]],
  ["50", ["straight", "right"]],
]);
const FACING = { "+": 1, "-": -1, none: undefined } as const;

export function readSignals(road: XmlElement, warn: Warn): SignalRecord[] {
  return readEach(road.child("signals")?.all("signal"), warn, (element) => {
    const meaning = element.child("semantics")?.child("priority")?.optional("type")?.toLowerCase();
    const type = element.optional("type")?.toLowerCase().replaceAll(".", "");
    const kind = MEANINGS.get(meaning) ?? KINDS.get(type) ?? "other";
    return {
      ...readReference(element),
      name: element.optional("name") ?? "",
      t: element.number("t", 0),
      kind,
      turns: kind === "light" ? ARROWS.get(element.optional("subtype")) : undefined,
    };
  });
}

export function readSignalReferences(road: XmlElement, warn: Warn): SignalReference[] {
  return readEach(road.child("signals")?.all("signalReference"), warn, readReference);
}

/** RoadRunner, which made CARLA's towns, writes these as objects and tells them apart by name alone. */
export function readPaintings(road: XmlElement, warn: Warn): PaintingRecord[] {
  const nameOf = (element: XmlElement): string => element.optional("name") ?? "";
  const painted = road.child("objects")?.children.filter((object) => /^(stencil_stop|stopline)/i.test(nameOf(object)));
  return readEach(painted, warn, (element) => ({
    id: element.text("id"),
    name: nameOf(element),
    kind: /^stencil/i.test(nameOf(element)) ? "stop" : "stopLine",
    s: readStation(element),
    t: element.number("t"),
    heading: element.number("hdg", 0),
    length: element.number("length", 0),
  }));
}

function readReference(element: XmlElement): SignalReference {
  return {
    place: element.place,
    id: element.text("id"),
    s: readStation(element),
    facing: FACING[element.choice("orientation", ["+", "-", "none"]) ?? "none"],
    validity: element.all("validity").map((validity) => {
      const ends = [validity.integer("fromLane"), validity.integer("toLane")];
      return { low: Math.min(...ends), high: Math.max(...ends) };
    }),
  };
}

/** A map can be driven without one of its signs, so a mistake in one is only a warning. */
function readEach<T>(elements: readonly XmlElement[] | undefined, warn: Warn, read: (element: XmlElement) => T): T[] {
  return (elements ?? []).flatMap((element) => {
    try {
      return [read(element)];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(element.place, `${error.message.replace(/^.*?:\d+: (?=<)/, "")} The ${element.name} is left out.`);
      return [];
    }
  });
}

function kindsByName(names: Partial<Record<SignalKind, string[]>>): ReadonlyMap<string | undefined, SignalKind> {
  return new Map(Object.entries(names).flatMap(([kind, all]) => all.map((name) => [name, kind as SignalKind])));
}

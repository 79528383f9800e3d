import { InputError } from "../base/errors.js";
import { printable, quoted } from "../base/text.js";
import { Linker } from "./links.js";
import type { RoadNetwork } from "./network.js";
import { readRoad } from "./read-road.js";
import { type ConnectionRecord, ENDS, type Warn } from "./records.js";
import { MapRoad } from "./road.js";
import { type Outline, streamElements, type XmlElement } from "./xml.js";

const OUTLINE: Outline = new Map(
  Object.entries({
    OpenDRIVE: ["header", "road", "junction"],
    road: ["link", "type", "planView", "elevationProfile", "lateralProfile", "lanes"],
    link: ["predecessor", "successor"],
    type: ["speed"],
    planView: ["geometry"],
    geometry: ["line", "arc", "spiral", "poly3", "paramPoly3"],
    elevationProfile: ["elevation"],
    lateralProfile: ["superelevation", "crossfall", "shape"],
    lanes: ["laneOffset", "laneSection"],
    laneSection: ["left", "center", "right"],
    left: ["lane"],
    center: ["lane"],
    right: ["lane"],
    lane: ["link", "width", "border", "roadMark", "speed"],
    junction: ["connection"],
    connection: ["laneLink"],
  }),
);

/** Reads OpenDRIVE 1.4 to 1.8. `source` names the file in errors and warnings. */
export function parseOpenDrive(text: string, source: string): RoadNetwork {
  const file = printable(source);
  const roads = new Map<string, MapRoad>();
  const junctions = new Set<string>();
  const connections: ConnectionRecord[] = [];
  const warnings = new Set<string>();
  const warn: Warn = (place, problem) => warnings.add(`${place}: ${problem}`.trimEnd());
  let version: string | undefined;

  streamElements(text, file, "OpenDRIVE", OUTLINE, (element) => {
    if (element.name === "header") {
      version = readVersion(element, warn);
    } else if (element.name === "road") {
      const road = new MapRoad(readRoad(element, warn));
      const twin = roads.get(road.id);
      if (twin) element.reject("id", `unique, and the road at ${twin.record.place} has it too`);
      roads.set(road.id, road);
    } else {
      junctions.add(element.text("id"));
      for (const connection of readConnections(element, warn)) connections.push(connection);
    }
  });
  if (roads.size === 0) throw new InputError(`${file}: <OpenDRIVE> needs at least one <road>.`);

  const linker = new Linker(roads, junctions, warn);
  for (const road of roads.values()) linker.linkRoad(road);
  for (const connection of connections) linker.linkConnection(connection);
  const lanes = [...roads.values()].flatMap((road) => road.sections.flatMap((section) => section.lanes));
  return {
    roads,
    lanes: lanes.filter((lane) => lane.drivable),
    junctions: [...junctions],
    version,
    warnings: [...warnings],
  };
}

function readVersion(header: XmlElement, warn: Warn): string | undefined {
  if (header.optional("revMajor") === undefined || header.optional("revMinor") === undefined) return undefined;
  const [major, minor] = [header.number("revMajor"), header.number("revMinor")];
  if (major !== 1 || minor < 4 || minor > 8) {
    warn(header.place, `this is OpenDRIVE ${major}.${minor}, and is read by the rules of 1.4 to 1.8.`);
  }
  return `${major}.${minor}`;
}

function readConnections(element: XmlElement, warn: Warn): ConnectionRecord[] {
  const junction = element.text("id");
  if (element.optional("type")?.toLowerCase() === "virtual") {
    warn(element.place, `junction ${quoted(junction)} is virtual: its links into the middle of a road are not read.`);
    return [];
  }
  return element.children.flatMap((connection) => {
    const { place } = connection;
    const incoming = connection.optional("incomingRoad");
    const onto = connection.optional("connectingRoad") ?? connection.optional("linkedRoad");
    if (incoming === undefined || onto === undefined) {
      warn(place, `a connection of junction ${quoted(junction)} does not name both its roads, and is left out.`);
      return [];
    }
    const laneLinks = connection.children.map((link) => ({ from: link.integer("from"), to: link.integer("to") }));
    return { place, junction, incoming, onto, contact: connection.choice("contactPoint", ENDS), laneLinks };
  });
}

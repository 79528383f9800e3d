import { InputError } from "../base/errors.js";
import { printable } from "../base/text.js";
import { connectingRoads, joinControllers, joinJunctions } from "./junctions.js";
import { Linker } from "./links.js";
import type { RoadNetwork } from "./network.js";
import { placePaintings } from "./paintings.js";
import { readController, readJunction } from "./read-junction.js";
import { readRoad } from "./read-road.js";
import type { ControllerRecord, JunctionRecord, Warn } from "./records.js";
import { MapRoad } from "./road.js";
import { placeSignals } from "./signals.js";
import { type Outline, streamElements, type XmlElement } from "./xml.js";

/** m, of lanes of every type together. A few lines can describe more road than memory could index. */
const MAX_LANE_LENGTH = 5e7;

const OUTLINE: Outline = new Map(
  Object.entries({
    OpenDRIVE: ["header", "road", "controller", "junction"],
    road: ["link", "type", "planView", "elevationProfile", "lateralProfile", "lanes", "objects", "signals"],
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
    objects: ["object"],
    signals: ["signal", "signalReference"],
    signal: ["validity", "semantics"],
    signalReference: ["validity"],
    semantics: ["priority"],
    controller: ["control"],
    junction: ["connection", "controller", "priority"],
    connection: ["laneLink"],
  }),
);

/** Reads OpenDRIVE 1.4 to 1.8. `source` names the file in errors and warnings. */
export function parseOpenDrive(text: string, source: string): RoadNetwork {
  const file = printable(source);
  const roads = new Map<string, MapRoad>();
  const junctions = new Map<string, JunctionRecord>();
  const controllerRecords: ControllerRecord[] = [];
  const warnings = new Set<string>();
  const warn: Warn = (place, problem) => warnings.add(`${place}: ${problem}`.trimEnd());
  let version: string | undefined;
  let laneLength = 0;

  streamElements(text, file, "OpenDRIVE", OUTLINE, (element) => {
    if (element.name === "header") {
      version = readVersion(element, warn);
    } else if (element.name === "road") {
      const road = new MapRoad(readRoad(element, warn));
      const twin = roads.get(road.id);
      if (twin) element.reject("id", `unique, and the road at ${twin.record.place} has it too`);
      roads.set(road.id, road);
      for (const { start, end, lanes } of road.sections) laneLength += (end - start) * lanes.length;
      if (laneLength > MAX_LANE_LENGTH)
        element.fail(`takes the map past the limit of ${MAX_LANE_LENGTH / 1000} km of lanes.`);
    } else if (element.name === "controller") {
      controllerRecords.push(readController(element));
    } else {
      const junction = readJunction(element, warn);
      const twin = junctions.get(junction.id);
      if (twin) element.reject("id", `unique, and the junction at ${twin.place} has it too`);
      junctions.set(junction.id, junction);
    }
  });
  if (roads.size === 0) throw new InputError(`${file}: <OpenDRIVE> needs at least one <road>.`);

  const linker = new Linker(roads, new Set(junctions.keys()), warn);
  for (const road of roads.values()) linker.linkRoad(road);
  for (const { connections } of junctions.values()) for (const way of connections) linker.linkConnection(way);
  const connecting = connectingRoads(roads.values());
  const signals = placeSignals(roads, warn);
  const controllers = joinControllers(controllerRecords, signals, warn);
  const lanes = [...roads.values()].flatMap((road) => road.sections.flatMap((section) => section.lanes));
  return {
    roads,
    lanes: lanes.filter((lane) => lane.drivable),
    junctions: joinJunctions(junctions.values(), roads, connecting, controllers, warn),
    signals: [...signals, ...placePaintings(roads.values(), connecting)],
    controllers,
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

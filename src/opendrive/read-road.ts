import { quoted } from "../base/text.js";
import { norm } from "../geometry/scalar.js";
import { inOrder, isZero, type Profile, SAME_PLACE, ZERO } from "./piecewise.js";
import { readSections } from "./read-lanes.js";
import { readPaintings, readSignalReferences, readSignals } from "./read-signals.js";
import { MAX_ROAD_LENGTH, readCubic, readProfile, readSpeedLimit, readStation } from "./read-values.js";
import { ENDS, type RoadLink, type RoadRecord, type Warn } from "./records.js";
import { ClothoidGeometry, CubicGeometry, emptyReferencePoint, type Geometry } from "./reference-line.js";
import type { XmlElement } from "./xml.js";

/** m. Ten times the largest coordinate of a projection of the Earth. */
const MAX_COORDINATE = 4e8;
/** rad that one spiral may turn: evaluating it takes time in proportion. */
const MAX_SPIRAL_TURN = 200;
/** m of disagreement within a reference line that is worth a warning. */
const NOTABLE_GAP = 0.05;

export function readRoad(element: XmlElement, warn: Warn): RoadRecord {
  const id = element.text("id");
  const length = element.numberWithin("length", 0, MAX_ROAD_LENGTH);
  const junction = element.optional("junction");
  const part = (name: string): XmlElement => element.child(name) ?? element.fail(`${quoted(id)} needs a <${name}>.`);
  const warnOfRoad: Warn = (place, problem) => warn(place, `road ${quoted(id)}: ${problem}`);
  const speeds = element.all("type").map((type) => {
    const speed = type.child("speed");
    return { s: readStation(type), limit: speed && readSpeedLimit(speed) };
  });
  return {
    place: element.place,
    id,
    name: element.optional("name") ?? "",
    length,
    junction: Number(junction) === -1 ? undefined : junction,
    leftHandTraffic: element.choice("rule", ["RHT", "LHT"]) === "LHT",
    links: {
      start: readLink(element.child("link")?.child("predecessor"), warnOfRoad),
      end: readLink(element.child("link")?.child("successor"), warnOfRoad),
    },
    geometries: readPlanView(part("planView"), length, warnOfRoad),
    elevation: readProfile(element.child("elevationProfile")?.children),
    superelevation: readLateralProfile(element.child("lateralProfile"), warnOfRoad),
    laneOffset: zeroBeforeFirst(readProfile(part("lanes").all("laneOffset"))),
    speeds: inOrder(speeds),
    sections: readSections(part("lanes"), warnOfRoad),
    signals: readSignals(element, warnOfRoad),
    signalReferences: readSignalReferences(element, warnOfRoad),
    paintings: readPaintings(element, warnOfRoad),
  };
}

function readLink(element: XmlElement | undefined, warn: Warn): RoadLink | undefined {
  if (!element) return undefined;
  const id = element.optional("elementId");
  if (id === undefined) {
    warn(element.place, `its <${element.name}> has no elementId, and is left out.`);
    return undefined;
  }
  const kind = element.choice("elementType", ["road", "junction"]);
  return { place: element.place, id, kind, contact: element.choice("contactPoint", ENDS) };
}

function zeroBeforeFirst(profile: Profile): Profile {
  return profile[0]!.s > NOTABLE_GAP ? [...ZERO, ...profile] : profile;
}

function readLateralProfile(element: XmlElement | undefined, warn: Warn): Profile | undefined {
  const shaped = element?.children.find((child) => child.name !== "superelevation" && !isZero([readCubic(child, 0)]));
  if (shaped) warn(shaped.place, `<${shaped.name}> is not read, so the road is flat from side to side.`);
  const superelevation = readProfile(element?.all("superelevation"));
  return isZero(superelevation) ? undefined : zeroBeforeFirst(superelevation);
}

function readPlanView(planView: XmlElement, roadLength: number, warn: Warn): Geometry[] {
  const all = planView.children.map(readGeometry);
  if (all.length === 0) planView.fail("needs at least one <geometry>.");
  const proper = all.filter((geometry) => geometry.length > SAME_PLACE);
  const geometries = inOrder(proper.length > 0 ? proper : all);

  const end = emptyReferencePoint();
  geometries.forEach((geometry, i) => {
    const next = geometries[i + 1];
    const [reached, wanted] = [geometry.s + geometry.length, next?.s ?? roadLength];
    geometry.pointAt(wanted, end);
    const gap = next ? norm(next.x - end.x, next.y - end.y) : 0;
    if (Math.abs(reached - wanted) > NOTABLE_GAP) {
      const other = next ? "the next starts" : "the road ends";
      warn(planView.place, `a geometry ends at s=${reached.toFixed(2)}, but ${other} at s=${wanted.toFixed(2)}.`);
    } else if (gap > NOTABLE_GAP) {
      warn(planView.place, `the reference line jumps ${gap.toFixed(2)} m at s=${wanted.toFixed(2)}.`);
    }
  });
  return geometries;
}

function readGeometry(element: XmlElement): Geometry {
  const placement = {
    s: readStation(element),
    x: element.numberWithin("x", -MAX_COORDINATE, MAX_COORDINATE),
    y: element.numberWithin("y", -MAX_COORDINATE, MAX_COORDINATE),
    heading: element.number("hdg"),
    length: Math.max(element.numberWithin("length", -SAME_PLACE, MAX_ROAD_LENGTH), SAME_PLACE),
  };
  const shape = element.children[0];
  if (!shape || element.children.length > 1) {
    return element.fail("needs exactly one of <line>, <arc>, <spiral>, <poly3> and <paramPoly3>.");
  }
  switch (shape.name) {
    case "line":
      return new ClothoidGeometry(placement, 0, 0);
    case "arc":
      return new ClothoidGeometry(placement, shape.number("curvature"), shape.number("curvature"));
    case "spiral": {
      const sharpest = Math.ceil((MAX_SPIRAL_TURN / placement.length) * 1000) / 1000;
      const [start, end] = ["curvStart", "curvEnd"].map((name) => shape.numberWithin(name, -sharpest, sharpest));
      return new ClothoidGeometry(placement, start!, end!);
    }
    case "poly3":
      return new CubicGeometry(placement, { s: 0, a: 0, b: 1, c: 0, d: 0 }, readCubic(shape, 0));
    default: {
      const lastP = shape.choice("pRange", ["arcLength", "normalized"]) === "arcLength" ? placement.length : 1;
      return new CubicGeometry(placement, readCubic(shape, 0, "U"), readCubic(shape, 0, "V"), lastP);
    }
  }
}

import { wrapAngle } from "../src/geometry/angle.js";
import { type Cubic, type Profile, ZERO } from "../src/opendrive/piecewise.js";
import type { End } from "../src/opendrive/records.js";
import { type Alignment, endOf, lengthOf, type Segment } from "./alignment.js";

export const LANE_WIDTH = 3.5;
const SHOULDER_WIDTH = 2;

export interface LanePlan {
  readonly id: number;
  /** From the start of the section; `LANE_WIDTH` if not given. */
  readonly width?: Profile;
  readonly predecessor?: number;
  readonly successor?: number;
}

/** Its driving lanes, each side from the centre outwards. Marks and shoulders follow from them. */
export interface SectionPlan {
  readonly s: number;
  readonly lanes: readonly LanePlan[];
}

export type LinkPlan = { readonly junction: number } | { readonly road: number; readonly contact: End };

export interface RoadPlan {
  readonly id: number;
  readonly name: string;
  readonly junction?: number;
  readonly predecessor?: LinkPlan;
  readonly successor?: LinkPlan;
  readonly limitKmh: number;
  readonly alignment: Alignment;
  readonly elevation?: Profile;
  readonly sections: readonly SectionPlan[];
  /** Leaves out the shoulder on the right, where a ramp takes its place. */
  readonly besideRamp?: boolean;
}

export function constant(s: number, value: number): Cubic {
  return { s, a: value, b: 0, c: 0, d: 0 };
}

/** Goes from one value to another over `length` m, and is level at both ends. */
export function ease(s: number, length: number, from: number, to: number): Cubic {
  return { s, a: from, b: 0, c: (3 * (to - from)) / length ** 2, d: (-2 * (to - from)) / length ** 3 };
}

/** Lanes that keep their ids from the section before to the one after. */
export function through(...ids: number[]): LanePlan[] {
  return ids.map((id) => ({ id, predecessor: id, successor: id }));
}

/** OpenDRIVE 1.4, which every reader takes. The junctions are worked out from their connecting roads. */
export function writeOpenDrive(name: string, roads: readonly RoadPlan[]): string {
  const junctions = new Set(roads.flatMap((road) => road.junction ?? []));
  const document = element("OpenDRIVE", {}, [
    element("header", { revMajor: 1, revMinor: 4, name, vendor: "Lanecraft" }, [
      // CARLA's reader warns about a map that is nowhere on Earth.
      ["<geoReference><![CDATA[+proj=tmerc +lat_0=0 +lon_0=0 +datum=WGS84 +units=m]]></geoReference>"],
    ]),
    ...roads.map(writeRoad),
    ...[...junctions].map((id) => writeJunction(id, roads)),
  ]);
  const preamble = ['<?xml version="1.0" encoding="UTF-8"?>', "<!-- Written by `npm run maps`. Do not edit. -->"];
  return [...preamble, ...document, ""].join("\n");
}

type Lines = string[];

function element(name: string, attributes: Record<string, string | number>, children: Lines[] = []): Lines {
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${format(value)}"`);
  const open = `<${name}${written.join("")}`;
  const inner = children.flat().map((line) => `  ${line}`);
  return inner.length === 0 ? [`${open}/>`] : [`${open}>`, ...inner, `</${name}>`];
}

/** Rounded, so that the last bits of a machine's sines do not reach the file. */
function format(value: string | number): string {
  return typeof value === "string" ? value : String(Number(Number(value.toFixed(12)).toPrecision(10)));
}

function writeRoad(road: RoadPlan): Lines {
  const { id, name, alignment, sections } = road;
  const elevation = (road.elevation ?? ZERO).map((cubic) => element("elevation", { ...cubic }));
  return element("road", { id, name, length: lengthOf(alignment.segments), junction: road.junction ?? -1 }, [
    element("link", {}, [writeLink("predecessor", road.predecessor), writeLink("successor", road.successor)]),
    element("type", { s: 0, type: "motorway" }, [element("speed", { max: road.limitKmh, unit: "km/h" })]),
    writePlanView(alignment),
    element("elevationProfile", {}, elevation),
    element("lanes", {}, [
      element("laneOffset", { ...constant(0, 0) }),
      ...sections.map((section) => writeSection(road, section)),
    ]),
  ]);
}

function writeLink(name: string, link: LinkPlan | undefined): Lines {
  if (!link) return [];
  if ("junction" in link) return element(name, { elementType: "junction", elementId: link.junction });
  return element(name, { elementType: "road", elementId: link.road, contactPoint: link.contact });
}

function writePlanView({ start, segments }: Alignment): Lines {
  const geometries = segments.map((segment, i) => {
    const before = segments.slice(0, i);
    const { x, y, heading } = endOf(before, start);
    const [roundX, roundY] = [Number(x.toFixed(6)), Number(y.toFixed(6))];
    const place = { s: lengthOf(before), x: roundX, y: roundY, hdg: wrapAngle(heading), length: segment.length };
    return element("geometry", place, [writeShape(segment)]);
  });
  return element("planView", {}, geometries);
}

function writeShape({ from, to }: Segment): Lines {
  if (from !== to) return element("spiral", { curvStart: from, curvEnd: to });
  return from === 0 ? element("line", {}) : element("arc", { curvature: from });
}

function writeSection(road: RoadPlan, section: SectionPlan): Lines {
  const side = (sign: number): Lines[] => {
    const driving = section.lanes.filter((lane) => Math.sign(lane.id) === sign);
    const lanes = driving.map((lane) =>
      element("lane", { id: lane.id, type: "driving", level: "false" }, [
        writeLaneLinks(road, section, lane),
        ...(lane.width ?? [constant(0, LANE_WIDTH)]).map(writeWidth),
        writeMark(lane === driving.at(-1) ? "solid" : "broken"),
      ]),
    );
    if (lanes.length === 0 || (sign < 0 && road.besideRamp)) return lanes;
    const shoulder = { id: sign * (lanes.length + 1), type: "shoulder", level: "false" };
    return [...lanes, element("lane", shoulder, [writeWidth(constant(0, SHOULDER_WIDTH))])];
  };
  const [left, right] = [side(1).reverse(), side(-1)];
  return element("laneSection", { s: section.s }, [
    left.length > 0 ? element("left", {}, left) : [],
    element("center", {}, [element("lane", { id: 0, type: "none", level: "false" }, [writeMark("solid", "yellow")])]),
    right.length > 0 ? element("right", {}, right) : [],
  ]);
}

/** A lane has no link of its own into a junction, or off the end of the map. */
function writeLaneLinks(road: RoadPlan, section: SectionPlan, lane: LanePlan): Lines {
  const links = (["predecessor", "successor"] as const).map((name) => {
    const atRoadEnd = section === road.sections.at(name === "predecessor" ? 0 : -1);
    const id = lane[name];
    return id === undefined || (atRoadEnd && !(road[name] && "road" in road[name])) ? [] : element(name, { id });
  });
  return element("link", {}, links);
}

function writeWidth({ s, ...coefficients }: Cubic): Lines {
  return element("width", { sOffset: s, ...coefficients });
}

function writeMark(type: "solid" | "broken", color = "standard"): Lines {
  const laneChange = type === "broken" ? "both" : "none";
  return element("roadMark", { sOffset: 0, type, weight: "standard", color, width: 0.15, laneChange });
}

/** Every connecting road has one section, which runs one way. */
function writeJunction(junction: number, roads: readonly RoadPlan[]): Lines {
  const connections = roads
    .filter((road) => road.junction === junction)
    .map((road, id) => {
      const { lanes } = road.sections[0]!;
      const [entry, contactPoint] =
        lanes[0]!.id < 0 ? (["predecessor", "start"] as const) : (["successor", "end"] as const);
      const incoming = road[entry];
      if (!incoming || !("road" in incoming))
        throw new Error(`connecting road ${road.id} needs a road as its ${entry}`);
      const laneLinks = lanes.map((lane) => element("laneLink", { from: lane[entry]!, to: lane.id }));
      return element(
        "connection",
        { id, incomingRoad: incoming.road, connectingRoad: road.id, contactPoint },
        laneLinks,
      );
    });
  return element("junction", { id: junction, name: `junction ${junction}` }, connections);
}

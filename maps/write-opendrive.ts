import { wrapAngle } from "../src/geometry/angle.js";
import { type Cubic, cubicAt, type Profile, valueAt } from "../src/opendrive/piecewise.js";
import type { End } from "../src/opendrive/records.js";
import { type Alignment, endOf, lengthOf, type Segment } from "./alignment.js";

export const LANE_WIDTH = 3.5;
const SHOULDER_WIDTH = 2;
/** m before the end of its road. */
const SIGN_SETBACK = 1;
const SIGN_TYPES = { light: 1000001, stop: 206, yield: 205 };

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

/** Stands at the right of the lanes that run into one end of its road, and holds for them. */
export interface SignPlan {
  readonly kind: keyof typeof SIGN_TYPES;
  readonly end: End;
  /** Lights of one junction with the same phase, counted from 0, are green together. */
  readonly phase?: number;
}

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
  /** Has pavements in place of shoulders. Within a junction it has neither, and no paint. */
  readonly inTown?: boolean;
  /** m. The width of the shoulders, which a street then has in place of its pavements. */
  readonly shoulder?: number;
  /** Breaks the centre line, so that cars may pass on the other side. */
  readonly overtaking?: boolean;
  readonly signs?: readonly SignPlan[];
  /** The connecting roads to which this one gives way. */
  readonly yieldsTo?: readonly number[];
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

/** The driving lanes that run into one end of a road, or out of it, from the centre outwards. */
export function lanesAt(road: RoadPlan, end: End, flow: "in" | "out"): { id: number; width: number }[] {
  const section = road.sections.at(end === "start" ? 0 : -1)!;
  const s = end === "start" ? 0 : lengthOf(road.alignment.segments) - section.s;
  const side = (end === "end") === (flow === "in") ? -1 : 1;
  return section.lanes
    .filter(({ id }) => Math.sign(id) === side)
    .map(({ id, width }) => ({ id, width: width ? valueAt(cubicAt(width, s), s) : LANE_WIDTH }));
}

export function linkAt(road: RoadPlan, end: End): LinkPlan | undefined {
  return end === "start" ? road.predecessor : road.successor;
}

export function meets(road: RoadPlan, end: End, junction: number): boolean {
  const link = linkAt(road, end);
  return link !== undefined && "junction" in link && link.junction === junction;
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
    ...[...junctions].flatMap((id) => phasesOf(id, roads)).map(writeController),
    ...[...junctions].map((id) => writeJunction(id, roads)),
  ]);
  const preamble = ['<?xml version="1.0" encoding="UTF-8"?>', "<!-- Written by `npm run maps`. Do not edit. -->"];
  return [...preamble, ...document, ""].join("\n");
}

type Lines = string[];

const ONE_LINE = ["link", "type", "geometry", "center", "lane", "signal", "connection", "controller"];

function element(name: string, attributes: Record<string, string | number>, children: Lines[] = []): Lines {
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${format(value)}"`);
  const open = `<${name}${written.join("")}`;
  const inner = children.flat();
  if (inner.length === 0) return [`${open}/>`];
  if (ONE_LINE.includes(name)) return [`${open}>${inner.join("")}</${name}>`];
  return [`${open}>`, ...inner.map((line) => ` ${line}`), `</${name}>`];
}

/** Nothing, where there would be nothing in it. */
function group(name: string, children: Lines[]): Lines {
  return children.flat().length > 0 ? element(name, {}, children) : [];
}

/** Rounded, so that the last bits of a machine's sines do not reach the file. */
function format(value: string | number): string {
  return typeof value === "string" ? value : String(Number(Number(value.toFixed(12)).toPrecision(10)));
}

function writeRoad(road: RoadPlan): Lines {
  const { id, name, alignment, sections } = road;
  const elevation = (road.elevation ?? []).map((cubic) => element("elevation", { ...cubic }));
  return element("road", { id, name, length: lengthOf(alignment.segments), junction: road.junction ?? -1 }, [
    element("link", {}, [writeLink("predecessor", road.predecessor), writeLink("successor", road.successor)]),
    element("type", { s: 0, type: road.inTown ? "town" : "motorway" }, [
      element("speed", { max: road.limitKmh, unit: "km/h" }),
    ]),
    writePlanView(alignment),
    group("elevationProfile", elevation),
    group(
      "lanes",
      sections.map((section) => writeSection(road, section)),
    ),
    group(
      "signals",
      (road.signs ?? []).map((sign) => writeSign(road, sign)),
    ),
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
  const bare = road.inTown && road.junction !== undefined;
  const side = (sign: number): Lines[] => {
    const driving = section.lanes.filter((lane) => Math.sign(lane.id) === sign);
    const lanes = driving.map((lane) =>
      element("lane", { id: lane.id, type: "driving" }, [
        writeLaneLinks(road, section, lane),
        ...(lane.width ?? [constant(0, LANE_WIDTH)]).map(writeWidth),
        bare ? [] : writeMark(lane === driving.at(-1) ? "solid" : "broken"),
      ]),
    );
    if (lanes.length === 0 || bare || (sign < 0 && road.besideRamp)) return lanes;
    const shoulder = { id: sign * (lanes.length + 1), type: road.inTown && !road.shoulder ? "sidewalk" : "shoulder" };
    return [...lanes, element("lane", shoulder, [writeWidth(constant(0, road.shoulder ?? SHOULDER_WIDTH))])];
  };
  const centreMark = bare ? [] : writeMark(road.overtaking ? "broken" : "solid", "yellow");
  return element("laneSection", { s: section.s }, [
    group("left", side(1).reverse()),
    group("center", [element("lane", { id: 0, type: "none" }, [centreMark])]),
    group("right", side(-1)),
  ]);
}

/** A lane has no link of its own into a junction, or off the end of the map. */
function writeLaneLinks(road: RoadPlan, section: SectionPlan, lane: LanePlan): Lines {
  const links = (["predecessor", "successor"] as const).map((name) => {
    const atRoadEnd = section === road.sections.at(name === "predecessor" ? 0 : -1);
    const id = lane[name];
    return id === undefined || (atRoadEnd && !(road[name] && "road" in road[name])) ? [] : element(name, { id });
  });
  return group("link", links);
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
  const priorities = roads
    .filter((road) => road.junction === junction)
    .flatMap((road) => (road.yieldsTo ?? []).map((high) => element("priority", { high, low: road.id })));
  const controllers = phasesOf(junction, roads).map(({ id }, sequence) => element("controller", { id, sequence }));
  return element("junction", { id: junction, name: `junction ${junction}` }, [
    ...connections,
    ...priorities,
    ...controllers,
  ]);
}

function signId(road: RoadPlan, { end }: SignPlan): number {
  return 10 * road.id + (end === "start" ? 1 : 2);
}

function writeSign(road: RoadPlan, sign: SignPlan): Lines {
  const lanes = lanesAt(road, sign.end, "in");
  const ids = lanes.map(({ id }) => id);
  const kerb = lanes.reduce((sum, { width }) => sum + width, SHOULDER_WIDTH / 2);
  const atEnd = sign.end === "end";
  const place = { s: atEnd ? lengthOf(road.alignment.segments) - SIGN_SETBACK : SIGN_SETBACK, t: atEnd ? -kerb : kerb };
  const meaning = {
    dynamic: sign.kind === "light" ? "yes" : "no",
    country: "OpenDRIVE",
    type: SIGN_TYPES[sign.kind],
    subtype: -1,
  };
  return element(
    "signal",
    { id: signId(road, sign), name: sign.kind, ...place, zOffset: 0, orientation: atEnd ? "+" : "-", ...meaning },
    [element("validity", { fromLane: Math.min(...ids), toLane: Math.max(...ids) })],
  );
}

/** One controller for each phase of a junction's lights. */
function phasesOf(junction: number, roads: readonly RoadPlan[]): { id: number; lights: number[] }[] {
  const lights = roads.flatMap((road) =>
    (road.signs ?? [])
      .filter((sign) => sign.kind === "light" && meets(road, sign.end, junction))
      .map((sign) => ({ id: signId(road, sign), phase: sign.phase ?? 0 })),
  );
  return [...new Set(lights.map(({ phase }) => phase))]
    .sort((a, b) => a - b)
    .map((phase) => ({
      id: junction + phase,
      lights: lights.filter((light) => light.phase === phase).map(({ id }) => id),
    }));
}

function writeController({ id, lights }: { id: number; lights: number[] }): Lines {
  return element(
    "controller",
    { id },
    lights.map((signalId) => element("control", { signalId })),
  );
}

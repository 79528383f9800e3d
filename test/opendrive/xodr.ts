// Small OpenDRIVE files for tests, with one element on a line.
import { emptyLanePoint, type Lane, type LanePoint, type RoadNetwork } from "../../src/opendrive/network.js";
import { parseOpenDrive } from "../../src/opendrive/parse.js";

export function cubic(name: string, place: string, a: number, b = 0, c = 0, d = 0): string {
  return `<${name} ${place} a="${a}" b="${b}" c="${c}" d="${d}"/>`;
}

export function width(a: number, b = 0, sOffset = 0): string {
  return cubic("width", `sOffset="${sOffset}"`, a, b);
}

/** 4 m wide, unless `inner` gives it a width or border. */
export function lane(id: number, inner = "", attributes = 'type="driving"'): string {
  return `<lane id="${id}" ${attributes}>${/<(width|border)/.test(inner) ? "" : width(4)}${inner}</lane>`;
}

export function section(s: number, lanes: readonly string[], { centre = "", attributes = "" } = {}): string {
  const side = (name: string, own: string[]): string =>
    own.length > 0 ? `<${name}>\n${own.join("\n")}\n</${name}>\n` : "";
  const isRight = (text: string): boolean => text.startsWith('<lane id="-');
  const [left, right] = [
    side(
      "left",
      lanes.filter((text) => !isRight(text)),
    ),
    side("right", lanes.filter(isRight)),
  ];
  return `<laneSection s="${s}" ${attributes}>\n${left}<center><lane id="0">${centre}</lane></center>\n${right}</laneSection>`;
}

export interface RoadSketch {
  id?: string;
  length?: number;
  x?: number;
  y?: number;
  heading?: number;
  shape?: string;
  attributes?: string;
  /** Whatever else the road holds. */
  inner?: string;
  lanes?: string;
}

/** By default 100 m along the x axis, with one lane each way. */
export function road(sketch: RoadSketch = {}): string {
  const { id = "1", length = 100, x = 0, y = 0, heading = 0, shape = "<line/>", attributes = "", inner = "" } = sketch;
  return `<road id="${id}" length="${length}" ${attributes}>
<planView><geometry s="0" x="${x}" y="${y}" hdg="${heading}" length="${length}">${shape}</geometry></planView>
<lanes>${sketch.lanes ?? section(0, [lane(1), lane(-1)])}</lanes>
${inner}</road>`;
}

export function xodr(...parts: string[]): string {
  return `<OpenDRIVE>\n<header revMajor="1" revMinor="6"/>\n${parts.join("\n")}\n</OpenDRIVE>\n`;
}

export function read(...parts: string[]): RoadNetwork {
  return parseOpenDrive(xodr(...parts), "test.xodr");
}

/** By `road/lane`, or `road/lane/index of section`. */
export function laneOf(network: RoadNetwork, name: string): Lane {
  const [roadId, laneId, index = 0] = name.split("/");
  return network.roads.get(roadId!)!.sections[Number(index)]!.lanes.find(({ id }) => id === Number(laneId))!;
}

export function nameOf({ road, id, section }: Lane): string {
  const index = road.sections.indexOf(section);
  return `${road.id}/${id}${index > 0 ? `/${index}` : ""}`;
}

export function centre(network: RoadNetwork, name: string, s: number): LanePoint {
  return laneOf(network, name).centreAt(s, emptyLanePoint());
}

export function linksOf(network: RoadNetwork): string[] {
  return network.lanes.flatMap((from) => from.successors.map((to) => `${nameOf(from)} > ${nameOf(to)}`)).sort();
}

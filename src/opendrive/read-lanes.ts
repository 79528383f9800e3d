import { didYouMean } from "../base/nearest.js";
import { matchChoice, quoted } from "../base/text.js";
import { inOrder, SAME_PLACE } from "./piecewise.js";
import { readProfile, readSpeedLimit, readStation } from "./read-values.js";
import type { LaneRecord, MarkRecord, SectionRecord, Warn } from "./records.js";
import type { XmlElement } from "./xml.js";

const MAX_LANES_PER_SIDE = 100;
/** m by which producers miss zero where a lane closes. */
const ROUNDED_WIDTH = 0.01;

export const DRIVABLE_TYPES: readonly string[] = [
  ...["driving", "bidirectional", "entry", "exit", "onRamp", "offRamp", "connectingRamp", "slipLane"],
  ...["mwyEntry", "mwyExit"],
];
const LANE_TYPES = [
  ...DRIVABLE_TYPES,
  ...["none", "shoulder", "border", "stop", "restricted", "parking", "median", "curb", "biking", "sidewalk", "walking"],
  ...["shared", "roadWorks", "tram", "rail", "bus", "taxi", "HOV", "special1", "special2", "special3"],
];
const CROSSABLE_MARKS = ["none", "broken", "broken broken", "botts dots", "custom"];
const MARK_TYPES = [
  ...CROSSABLE_MARKS,
  "solid",
  "solid solid",
  "solid broken",
  "broken solid",
  "grass",
  "curb",
  "edge",
];

/** The sections of a road's `<lanes>`, in order. One of no length is kept, because lane links run through it. */
export function readSections(lanes: XmlElement, warn: Warn): SectionRecord[] {
  const elements = lanes.all("laneSection").map((element) => ({ element, s: readStation(element) }));
  if (elements.length === 0) lanes.fail("needs at least one <laneSection>.");
  elements.sort((a, b) => (Math.abs(a.s - b.s) < SAME_PLACE ? 0 : a.s - b.s));

  const sections: SectionRecord[] = [];
  for (const { element, s } of elements) {
    const section = {
      s,
      left: readSide(element, "left", s, warn),
      right: readSide(element, "right", s, warn),
      centreMarks: readMarks(element.child("center")?.child("lane"), 0, s, warn),
    };
    const singleSide = element.flag("singleSide");
    for (const side of ["left", "right"] as const) {
      const previous = sections.at(-1);
      if (!singleSide || !previous || element.child(side)) continue;
      // The side that this section leaves out runs on unchanged, and its links now start from here.
      const running = previous[side];
      section[side] = running.map((lane) => ({ ...lane, links: { ...lane.links, start: [lane.id] } }));
      const cut = running.map((lane) => ({ ...lane, links: { ...lane.links, end: [lane.id] } }));
      sections[sections.length - 1] = { ...previous, [side]: cut };
    }
    sections.push(section);
  }
  return sections;
}

function readSide(section: XmlElement, side: "left" | "right", start: number, warn: Warn): LaneRecord[] {
  const elements = section.all(side).flatMap((group) => group.children);
  if (elements.length > MAX_LANES_PER_SIDE) {
    section.fail(`has ${elements.length} lanes on its ${side}, over the limit of ${MAX_LANES_PER_SIDE}.`);
  }
  const ids = new Set<number>();
  for (const element of elements) {
    const id = element.integer("id");
    if (side === "left" ? id <= 0 : id >= 0) {
      element.reject("id", `${side === "left" ? "positive" : "negative"} inside <${side}>`);
    }
    if (ids.has(id)) element.reject("id", "unique within its lane section");
    ids.add(id);
  }
  return elements.map((element) => readLane(element, start, warn)).sort((a, b) => Math.abs(a.id) - Math.abs(b.id));
}

function readLane(element: XmlElement, start: number, warn: Warn): LaneRecord {
  const id = element.integer("id");
  const widths = element.all("width");
  const borders = element.all("border");
  if (widths.length + borders.length === 0) warn(element.place, `lane ${id} has no <width> or <border>, so no width.`);
  const negative = widths.find((width) => width.number("a") < -ROUNDED_WIDTH);
  if (negative) warn(negative.place, `lane ${id} has a negative width, so it overlaps the lane inside it.`);
  const linked = (name: string): number[] => (element.child("link")?.all(name) ?? []).map((link) => link.integer("id"));
  return {
    place: element.place,
    id,
    type: readType(element, element.text("type"), LANE_TYPES, "Cars keep off it.", warn),
    reversed: element.choice("direction", ["standard", "reversed", "both"]) === "reversed",
    level: element.flag("level"),
    width: readProfile(widths, start),
    border: widths.length === 0 && borders.length > 0 ? readProfile(borders, start) : undefined,
    marks: readMarks(element, id, start, warn),
    speeds: inOrder(
      element.all("speed").map((speed) => ({ s: readStation(speed, start), limit: readSpeedLimit(speed) })),
    ),
    links: { start: linked("predecessor"), end: linked("successor") },
  };
}

/** Each version of the standard adds types, so an unknown one is only a warning. */
function readType(element: XmlElement, text: string, known: readonly string[], effect: string, warn: Warn): string {
  const type = matchChoice(text, known);
  if (type) return type;
  warn(element.place, `<${element.name}> has the unknown type ${quoted(text)}. ${effect} ${didYouMean(text, known)}`);
  return text;
}

function readMarks(lane: XmlElement | undefined, laneId: number, start: number, warn: Warn): MarkRecord[] {
  const marks = (lane?.all("roadMark") ?? []).map((element): MarkRecord => {
    const type = readType(element, element.optional("type") ?? "none", MARK_TYPES, "It counts as solid.", warn);
    const change = element.choice("laneChange", ["increase", "decrease", "both", "none"]) ?? changeAcross(type, laneId);
    const colour = element.optional("color")?.toLowerCase() ?? "standard";
    return {
      s: readStation(element, start),
      type,
      colour: colour === "standard" ? "white" : colour,
      width: element.optional("width") === undefined ? undefined : element.number("width"),
      increase: change === "both" || change === "increase",
      decrease: change === "both" || change === "decrease",
    };
  });
  return inOrder(marks);
}

/**
 * What a driver would make of the paint. A double line may be crossed from its broken side. Its two lines are named from
 * the inside out, and on the centre lane from left to right.
 */
function changeAcross(type: string, laneId: number): "increase" | "decrease" | "both" | "none" {
  if (type === "solid broken") return laneId > 0 ? "decrease" : "increase";
  if (type === "broken solid") return laneId > 0 ? "increase" : "decrease";
  return CROSSABLE_MARKS.includes(type) ? "both" : "none";
}

import type { LoadedMap } from "../load.js";
import { emptyLanePoint, type Lane, type Signal, type SignalKind } from "../network.js";
import { laneOutlines, type MarkLine, markLines, type Vertex } from "../outline.js";
import { drawLabels } from "./labels.js";
import { Sheet, short, tag, text, tooltip } from "./sheet.js";

/** m of height that are drawn as one level, so that a bridge hides the road under it. */
const LEVEL = 3;
const SIGNAL_RADIUS = 1.2;
const SIGNAL_NAMES: Partial<Record<SignalKind, string>> = { light: "traffic light", stop: "stop", yield: "give way" };

/** A map from above, as an SVG document that needs no other file: ids, directions, marks, lights and signs. */
export function plotMap({ name, network }: Pick<LoadedMap, "name" | "network">): string {
  const outlines = laneOutlines(network);
  const sheet = new Sheet(outlines.flatMap(({ polygon }) => polygon));
  const shapes = [
    ...outlines.map(({ lane, polygon }) => ({
      depth: levelOf(polygon) + (lane.drivable ? 0.1 : 0),
      svg: drawLane(lane, `${sheet.trace(polygon)}z`),
    })),
    ...markLines(network).map((mark) => ({ depth: levelOf(mark.line) + 0.2, svg: drawMark(mark, sheet) })),
  ];
  const body = [
    tooltip(name),
    tag("style", {}, styles(sheet.pixel)),
    tag("rect", { width: sheet.width, height: sheet.height, fill: "#fff" }),
    group("grid", sheet.grid()),
    group(
      "roads",
      shapes.sort((a, b) => a.depth - b.depth).map(({ svg }) => svg),
    ),
    group(
      "signals",
      network.signals.flatMap((signal) => drawSignal(signal, sheet)),
    ),
    group("labels", drawLabels(network, sheet)),
    group("key", drawKey(name, sheet.pixel)),
  ];
  const page = {
    xmlns: "http://www.w3.org/2000/svg",
    width: Math.round(sheet.width / sheet.pixel),
    height: Math.round(sheet.height / sheet.pixel),
    viewBox: `0 0 ${short(sheet.width)} ${short(sheet.height)}`,
  };
  return tag("svg", page, `\n${body.join("\n")}\n`);
}

function group(id: string, elements: readonly string[]): string {
  return tag("g", { id }, `\n${elements.join("\n")}\n`);
}

function levelOf(vertices: readonly Vertex[]): number {
  return Math.round(vertices.reduce((sum, [, , z]) => sum + z, 0) / vertices.length / LEVEL);
}

function drawLane(lane: Lane, d: string): string {
  const { road, section } = lane;
  const limit = lane.speedLimitAt(section.start);
  const facts = [
    `road ${road.id}${road.name && ` (${road.name})`}`,
    `lane ${lane.id} (${lane.type})`,
    `s ${section.start.toFixed(1)} to ${section.end.toFixed(1)}`,
    ...(road.junction === undefined ? [] : [`junction ${road.junction}`]),
    ...(lane.drivable && Number.isFinite(limit) ? [`${limit!.toFixed(1)} m/s`] : []),
  ];
  const use = !lane.drivable ? "verge" : road.junction === undefined ? "driving" : "connecting";
  return tag("path", { class: use, d }, tooltip(facts.join(", ")));
}

function drawMark({ type, colour, line }: MarkLine, sheet: Sheet): string {
  const paint = !/solid|broken|dots/.test(type) ? "kerb" : colour === "yellow" ? "yellow" : "white";
  return tag("path", {
    class: `mark ${paint}${/^(broken ?)+$|dots/.test(type) ? " broken" : ""}`,
    d: sheet.trace(line),
  });
}

/** A dot on each lane for which it holds. */
function drawSignal({ id, kind, places }: Signal, sheet: Sheet): string[] {
  const name = SIGNAL_NAMES[kind];
  return (name ? places : []).map(({ lane, s }) => {
    const point = lane.centreAt(s, emptyLanePoint());
    const [cx, cy] = sheet.place(point.x, point.y);
    return tag("circle", { class: kind, cx, cy, r: SIGNAL_RADIUS }, tooltip(`${name}, id ${id}`));
  });
}

function drawKey(name: string, pixel: number): string[] {
  const signals = Object.entries(SIGNAL_NAMES).flatMap(([kind, words], i) => [
    tag("circle", { class: kind, cx: (575 + 105 * i) * pixel, cy: 40 * pixel, r: 5 * pixel }),
    text(words, (585 + 105 * i) * pixel, 44 * pixel),
  ]);
  return [
    text(name, 12 * pixel, 24 * pixel, { class: "name" }),
    text("road id", 12 * pixel, 44 * pixel, { class: "road" }),
    text("J junction id", 76 * pixel, 44 * pixel, { class: "junction" }),
    text("Zoom in for lane ids and directions: road/lane within junctions.", 180 * pixel, 44 * pixel),
    ...signals,
  ];
}

function styles(pixel: number): string {
  const pixels = (count: number): string => `${(count * pixel).toPrecision(3)}px`;
  return `
text { font-family: Helvetica, Arial, "Liberation Sans", sans-serif }
#grid path { stroke: #e6e9ed; stroke-width: ${pixels(1)} }
#grid text, #key text { font-size: ${pixels(12)} }
#grid text { fill: #6b7480 }
#key .name { font-size: ${pixels(18)}; font-weight: bold }
#labels { text-anchor: middle; pointer-events: none }
#labels text { dominant-baseline: central }
.verge { fill: #dfe3e6 }
.driving { fill: #4d5560 }
.connecting { fill: #77839a; fill-opacity: 0.85; stroke: #5a657a; stroke-width: 0.08 }
.driving:hover, .connecting:hover { fill: #1f77d0 }
.mark { fill: none; stroke-width: 0.18; pointer-events: none }
.white { stroke: #fff } .yellow { stroke: #f2c230 } .kerb { stroke: #aab1b8 } .broken { stroke-dasharray: 3 3 }
.light { fill: #25b25b } .stop { fill: #e0312b } .yield { fill: #ff9a1f }
.lane, .way { fill: #fff }
.road, .junction { font-weight: bold; paint-order: stroke; stroke: #fff; stroke-width: ${pixels(2.5)}; stroke-linejoin: round }
.road { fill: #0b57b0 } .junction { fill: #9a2d8c }
`;
}

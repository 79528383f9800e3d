import { boxCorners, type Polygon } from "../geometry/polygon.js";
import { norm } from "../geometry/scalar.js";
import { emptyLanePoint, type Lane, type RoadNetwork } from "../opendrive/network.js";
import { laneOutlines, type MarkLine, markLines, type Vertex } from "../opendrive/outline.js";
import type { Lot } from "../road/lot.js";
import type { Run } from "../run/observer.js";
import type { Scenery } from "./format.js";
import { hundredths } from "./rounding.js";

/** m: a painted line where the map gives no width, and the room around the car in its parking spot. */
const LINE_WIDTH = 0.12;
const SPOT_MARGIN = 0.6;

const KERBSIDE: Record<string, Scenery["areas"][number]["kind"]> = {
  sidewalk: "pavement",
  walking: "pavement",
  curb: "pavement",
  none: "verge",
  median: "verge",
};

const known = new WeakMap<RoadNetwork, Scenery>();

/** All that stands still, as outlines, so that a viewer needs no map. */
export function sceneryOf(run: Run): Scenery {
  const { network } = run.map;
  const roads = known.get(network) ?? roadScenery(network);
  known.set(network, roads);
  const { lot } = run.stage;
  return lot ? { ...roads, areas: [...roads.areas, ...lotAreas(lot, run)] } : roads;
}

function roadScenery(network: RoadNetwork): Scenery {
  return {
    areas: laneOutlines(network).map(({ lane, polygon }) => ({ kind: areaKind(lane), points: flat(polygon) })),
    marks: markLines(network).flatMap(strandsOf),
    signals: network.signals.flatMap(({ id, kind, places }) => {
      if (kind !== "light" && kind !== "stop" && kind !== "yield") return [];
      return places.map(({ lane, s }) => {
        const ends = [lane.innerEdgeAt(s, emptyLanePoint()), lane.outerEdgeAt(s, emptyLanePoint())];
        return { id, kind, points: flat(ends.map(({ x, y, z }) => [x, y, z])) };
      });
    }),
  };
}

function areaKind({ drivable, type }: Lane): Scenery["areas"][number]["kind"] {
  return drivable ? "lane" : Object.hasOwn(KERBSIDE, type) ? KERBSIDE[type]! : "shoulder";
}

/** A double line becomes two, side by side. */
function strandsOf({ type, colour, width: given, line, laneId }: MarkLine): Scenery["marks"] {
  const width = hundredths(given || LINE_WIDTH);
  const parts = type.split(" ").filter((part) => part === "solid" || part === "broken");
  if (parts.length === 0) {
    const dashed = type === "botts dots";
    return [{ colour: dashed ? colour : "kerb", width, dashed, points: flat(line) }];
  }
  if (laneId > 0) parts.reverse();
  return parts.map((part, i) => {
    const points = flat(shifted(line, (parts.length - 1 - 2 * i) * width));
    return { colour, width, dashed: part === "broken", points };
  });
}

function shifted(line: readonly Vertex[], left: number): Vertex[] {
  return line.map(([x, y, z], i) => {
    const [from, to] = [line[i - 1] ?? line[i]!, line[i + 1] ?? line[i]!];
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    const scale = left / (norm(dx, dy) || 1);
    return [x - dy * scale, y + dx * scale, z];
  });
}

function lotAreas({ outline, islands, spot }: Lot, { stage, vehicle }: Run): Scenery["areas"] {
  const level = (polygon: Polygon): number[] => flat(polygon.map(({ x, y }) => [x, y, stage.ego.z]));
  const bay = boxCorners({ ...spot, length: vehicle.length + SPOT_MARGIN, width: vehicle.width + SPOT_MARGIN });
  return [
    { kind: "lot", points: level(outline) },
    ...islands.map((island) => ({ kind: "island" as const, points: level(island) })),
    { kind: "spot", points: level(bay) },
  ];
}

function flat(vertices: readonly Vertex[]): number[] {
  return vertices.flat().map(hundredths);
}

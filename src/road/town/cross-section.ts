import type { Lane, Side } from "../../opendrive/network.js";
import { MIN_LANE_WIDTH } from "../spans.js";
import type { ReferencePoint } from "./reference-path.js";
import type { RoutePoint } from "./route-points.js";
import type { TownMap } from "./town-map.js";
import { inJunction } from "./track.js";

export type CrossSection = Pick<ReferencePoint, "leftEdge" | "rightEdge" | "oppositeLane" | "passingLane">;

/** m beyond the edge of a one-way road at which a road that runs the other way is looked for, and the gap allowed. */
const PROBE = 1.5;
const MAX_MEDIAN = 0.5;

type Place = Omit<RoutePoint, "speedLimit" | "leg">;

/** The side of a lane that is away from the kerb. */
export function innerSideOf({ id, direction }: Lane): Side {
  return Math.sign(id) === direction ? "right" : "left";
}

/** The lanes that lie side by side with a point's own, without a kerb or verge between. */
export function crossSectionAt(map: TownMap, point: Place): CrossSection {
  const { lane, shift } = point;
  const inner = innerSideOf(lane);
  const sign = inner === "left" ? 1 : -1;
  const inside = lookAcross(point, inner);
  const outside = lookAcross(point, inner === "left" ? "right" : "left");
  if (Number.isNaN(inside.oncoming) && !inJunction(lane)) joinOncomingRoad(map, point, sign, inside);
  const passing = [inside.alongside, -outside.alongside, inside.oncoming].find((offset) => !Number.isNaN(offset));
  return {
    leftEdge: (sign > 0 ? inside : outside).edge - shift,
    rightEdge: -(sign > 0 ? outside : inside).edge - shift,
    oppositeLane: sign * inside.oncoming - shift,
    passingLane: sign * (passing ?? Number.NaN) - shift,
  };
}

/** m from a lane's centre, to one side: to the edge, and to the centre of the nearest lane of each direction. */
interface View {
  edge: number;
  alongside: number;
  oncoming: number;
}

function lookAcross({ lane, s }: { lane: Lane; s: number }, side: Side): View {
  const view = { edge: lane.widthAt(s) / 2, alongside: Number.NaN, oncoming: Number.NaN };
  const step = (side === "left" ? 1 : -1) * lane.direction;
  for (let id = lane.id + step; ; id += step) {
    if (id === 0) continue;
    const next = lane.section.lanes.find((each) => each.id === id);
    const width = next?.widthAt(s) ?? 0;
    if (!next || (!next.drivable && width > 0.01)) return view;
    const key = next.direction === lane.direction ? "alongside" : "oncoming";
    if (width >= MIN_LANE_WIDTH && Number.isNaN(view[key])) view[key] = view.edge + width / 2;
    view.edge += width;
  }
}

/** netconvert gives each direction of a street a road of its own. */
function joinOncomingRoad(map: TownMap, point: Place, sign: number, view: View): void {
  const reach = sign * (view.edge + PROBE) - point.shift;
  const { x, y, z, heading } = point;
  const probe = { x: x - reach * Math.sin(heading), y: y + reach * Math.cos(heading), z, heading: heading + Math.PI };
  const match = map.match(probe).find(({ track }) => !inJunction(track.lane));
  if (!match) return;
  const place = { lane: match.track.lane, s: match.track.sAt(match.station) };
  const centre = view.edge + PROBE + sign * match.offset;
  if (centre - place.lane.widthAt(place.s) / 2 > view.edge + MAX_MEDIAN) return;
  view.oncoming = centre;
  view.edge = centre + lookAcross(place, sign > 0 ? "right" : "left").edge;
}

import { InputError } from "../../base/errors.js";
import { quoted } from "../../base/text.js";
import { Frame } from "../../geometry/frame.js";
import { boundsOf, polygonContains } from "../../geometry/polygon.js";
import type { Pose3 } from "../../geometry/pose.js";
import type { LoadedMap } from "../../opendrive/load.js";
import { emptyLanePoint, type Lane } from "../../opendrive/network.js";
import type { LanePosition } from "../../road/route.js";
import { lengthOf, MIN_LANE_WIDTH, sAlong } from "../../road/spans.js";
import type { RoadSurface } from "../../road/surface.js";
import { townMapOf } from "../../road/town/town-map.js";
import type { Place } from "../fields.js";
import { findPlace } from "../places.js";
import type { Scenario } from "../schema.js";
import { OUTLINE } from "./layout.js";

export interface Site {
  readonly route: { readonly from: Place; readonly to: Place };
  /** The end of the lane that leads in. */
  readonly gate: Pose3;
}

/** m of road before the lot, where a scenario gives no route. */
const APPROACH = { wanted: 50, least: 25 };
/** m between the points of a site that are checked for roads. */
const SURVEY = 2;

/** At the end of the scenario's route, or else at the map's first dead end that has room. */
export function findSite({ name, route }: Scenario, map: LoadedMap): Site {
  const town = townMapOf(map.network);
  const { surface } = town;
  if (route?.to) {
    const gate = poseOf(findPlace(map, route.to, "route.to"));
    if (isVacant(surface, gate)) return { route: { from: route.from, to: route.to }, gate };
    throw new InputError(
      "route.to: a road is in the way of the lot that would lie beyond it. Choose the end of a dead end.",
    );
  }
  for (const lane of map.network.lanes) {
    if (lane.successors.length > 0 || lane.left || lane.widthAt(sAlong(lane, 1)) < MIN_LANE_WIDTH) continue;
    // The lot's driver does not know of lights, and a map that is cut from a city may end at one.
    if (town.controlsOn(lane).some(({ signal }) => signal.kind === "light")) continue;
    const end = { lane, s: sAlong(lane, 1 - 1e-6) };
    const from = approachTo(lane, APPROACH.wanted);
    if (!from || !isVacant(surface, poseOf(end))) continue;
    return { route: { from: route?.from ?? placeOf(from), to: placeOf(end) }, gate: poseOf(end) };
  }
  const lack = `no lane of at least ${APPROACH.least} m ends in open ground, where the lot could lie`;
  throw new InputError(`Scenario ${quoted(name)} does not fit map ${quoted(map.name)}: ${lack}. Choose another map.`);
}

const poseOf = ({ lane, s }: LanePosition): Pose3 => lane.centreAt(s, emptyLanePoint());
const placeOf = ({ lane, s }: LanePosition): Place => ({ road: lane.road.id, lane: lane.id, s });

/** Up to `distance` m before the end of a lane, without going back into a junction. */
function approachTo(lane: Lane, distance: number): LanePosition | undefined {
  const length = lengthOf(lane);
  if (length > distance) return { lane, s: sAlong(lane, 1 - distance / length) };
  const before = lane.predecessors.find(({ road }) => road.junction === undefined);
  if (before && length > 0) return approachTo(before, distance - length);
  return APPROACH.wanted - distance + length >= APPROACH.least ? { lane, s: sAlong(lane, 1e-6) } : undefined;
}

function isVacant(surface: RoadSurface, gate: Pose3): boolean {
  const frame = new Frame(gate);
  const { maxX, minY, maxY } = boundsOf(OUTLINE);
  for (let x = SURVEY; x <= maxX; x += SURVEY) {
    for (let y = minY; y <= maxY; y += SURVEY) {
      const point = frame.worldPoint({ x, y });
      if (polygonContains(OUTLINE, x, y) && surface.distanceOutside(point.x, point.y, gate.z) === 0) return false;
    }
  }
  return true;
}

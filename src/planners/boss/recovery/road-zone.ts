import { Grid } from "../../../geometry/grid.js";
import { boundsOf } from "../../../geometry/polygon.js";
import type { Pose3 } from "../../../geometry/pose.js";
import { lerp, norm } from "../../../geometry/scalar.js";
import {
  emptyLanePoint,
  type Lane,
  type LanePoint,
  PAVED_TYPES,
  type RoadNetwork,
} from "../../../opendrive/network.js";
import { FORBIDDEN, type Zone } from "../lattice/zone.js";
import { isOnSameLevel } from "../obstacles.js";

/** The costs of section 6.2's constrained map. `other` is mostly oncoming lanes. */
const COST = { route: 0, sameWay: 6, junction: 6, other: 24, shoulder: 96 };
const CELL_SIZE = 0.125;
/** m of reference line between the strips that a lane is drawn with, and m by which they overlap to close seams. */
const STRIP = 0.4;
const OVERLAP = 0.1;

/** A stretch of road in which to recover. */
export interface Area {
  readonly network: RoadNetwork;
  readonly centre: Pose3;
  /** m to each side of the centre. */
  readonly radius: number;
}

/** The constrained map of an area: the route's own lanes are best, and there is no leaving the pavement. */
export function roadZone(area: Area, route: readonly Lane[], withShoulders: boolean): Zone {
  const bounds = boundsOf([area.centre], area.radius);
  const grid = new Grid(CELL_SIZE, Uint8Array);
  grid.cover(bounds, FORBIDDEN);
  const { cells } = grid;
  for (const lane of lanesNear(area)) {
    const cost = costOf(lane, route);
    if (cost === COST.shoulder && !withShoulders) continue;
    for (const point of pointsOf(lane, area, STRIP)) {
      grid.scanBox({ ...point, length: STRIP }, OVERLAP, (start, end) => {
        for (let i = start; i < end; i++) cells[i] = Math.min(cells[i]!, cost);
      });
    }
  }
  return { bounds, costAt: (x, y) => cells[grid.indexAt(x, y)] ?? FORBIDDEN };
}

function costOf(lane: Lane, route: readonly Lane[]): number {
  if (!lane.drivable) return COST.shoulder;
  if (route.includes(lane)) return COST.route;
  if (lane.road.junction !== undefined) return COST.junction;
  const sameWay = route.some(({ section, direction }) => section === lane.section && direction === lane.direction);
  return sameWay ? COST.sameWay : COST.other;
}

/** The paved lanes that may reach into an area. */
export function lanesNear({ network, centre, radius }: Area): Lane[] {
  const sections = [...network.roads.values()].flatMap((road) => road.sections);
  return sections.flatMap((section) => {
    const { x, y } = section.centreLineAt((section.start + section.end) / 2, emptyLanePoint());
    const near = norm(x - centre.x, y - centre.y) < 2 * radius + section.end - section.start;
    return near ? section.lanes.filter(({ drivable, type }) => drivable || PAVED_TYPES.includes(type)) : [];
  });
}

/** The points of a lane's centre within an area, at most `step` m of reference line apart. */
export function pointsOf(lane: Lane, { centre, radius }: Area, step: number): LanePoint[] {
  const { start, end } = lane.section;
  const count = Math.max(1, Math.ceil((end - start) / step));
  const points: LanePoint[] = [];
  for (let i = 0; i < count; i++) {
    const point = lane.centreAt(lerp(start, end, (i + 0.5) / count), emptyLanePoint());
    const distance = Math.max(Math.abs(point.x - centre.x), Math.abs(point.y - centre.y));
    // The ground may climb a tenth of the distance, and still be the same level.
    const level = { ...centre, z: centre.z + Math.max(-distance / 10, Math.min(point.z - centre.z, distance / 10)) };
    if (distance < radius + point.width && point.width > 0 && isOnSameLevel(point, level)) points.push(point);
  }
  return points;
}

import { type Bounds, boundsOf, boxCorners, type Polygon } from "../../../geometry/polygon.js";
import type { Pose } from "../../../geometry/pose.js";
import type { Vehicle } from "../../../vehicle/vehicle.js";
import { type Car, carOf } from "./car.js";
import { CostMap, MAX_MAP_SIZE } from "./cost-map.js";
import { isEnclosed } from "./enclosure.js";
import { countCusps, type Waypoint } from "./path.js";
import { LatticePlanner } from "./planner.js";
import { shortened } from "./shortcut.js";
import { frameOn } from "./state.js";
import type { ParkingCase } from "./tpcap.js";
import { FORBIDDEN } from "./zone.js";

/** A path, or why there is none. */
export interface Parking {
  readonly path?: readonly Waypoint[];
  readonly reason?: string;
}

/** m kept from obstacles, and the share of full lock that is used. */
const MARGIN = 0.01;
const LOCK = 0.999;
/** m of open ground round the obstacles, and m from start and goal beyond which the map ends whatever is there. */
const SURROUND = 12;
const FARTHEST = 100;
/** The benchmark draws the box round start and goal, grown by this many m. Ground beyond it is dear, but allowed. */
const DRAWN = 8;
const OUTSKIRTS_COST = 48;
/** Expansions of each fine search in the first round. Each round has half as many again as the last. */
const FIRST_ROUND = 40;
const GROWTH = 1.5;
/** The lattice gets this many expansions for each of those, which takes about as long. */
const LATTICE_SHARE = 20;
/** New joins make a pass start over, so one that has no path yet gets at least this many. */
const FIRST_PASS = 25_000;
/** Expansions of each fine search: after which the gaps are measured, and after which the planner gives up. */
const PATIENCE = 1000;
const LIMIT = 40_000;
/** Until how many it goes on improving a path that shunts. More joins do little for one with fewer cusps. */
const POLISH = 150;
const SHUNTING_CUSPS = 2;

export function parkingCar(vehicle: Vehicle): Car {
  return carOf(vehicle, MARGIN, LOCK);
}

/** Plans once, between exact poses among fixed obstacles. Effort is counted in expansions, so the result repeats. */
export function park(car: Car, problem: ParkingCase): Parking {
  const frame = frameOn(problem.goal);
  const local = (polygon: Polygon): Polygon => polygon.map((point) => frame.localPoint(point));
  const [start, goal] = [frame.localPose(problem.start), frame.localPose(problem.goal)];
  const obstacles = problem.obstacles.map(local);
  const bounds = groundFor(start, goal, obstacles);
  const map = new CostMap(bounds);
  const solid = obstacles.map((polygon) => ({ polygon, cost: FORBIDDEN }));
  map.replace([], [...solid, ...outskirts(problem).map((side) => ({ polygon: local(side), cost: OUTSKIRTS_COST }))]);
  const planner = new LatticePlanner(car, map, [goal], 0);
  const { ground } = planner;
  if (!ground.contact.fits(start, 0)) return { reason: "the car overlaps an obstacle at the start" };
  if (!ground.contact.fits(goal, 0)) return { reason: "the car would overlap an obstacle at the goal" };
  planner.startFrom({ ...start, curvature: 0 }, 0);
  const reason = deliberate(planner, () => isEnclosed(ground, bounds, start, goal));
  return reason ? { reason } : { path: shortened(ground, planner.path!.points).map((point) => frame.worldPose(point)) };
}

/** Takes turns between the fine searches and the lattice, in growing rounds. It says why, if it ends with no path. */
function deliberate(planner: LatticePlanner, enclosed: () => boolean): string | undefined {
  for (let spent = 0, round = FIRST_ROUND; spent < effortFor(planner.path?.points); round = Math.ceil(round * GROWTH)) {
    const doubtful = !planner.path && spent < PATIENCE && spent + round >= PATIENCE;
    if (planner.hopeless || (doubtful && enclosed())) return "the car has no room to get from the start to the goal";
    planner.join(round);
    if (!planner.path) planner.improve(Math.max(FIRST_PASS, LATTICE_SHARE * round));
    const limit = planner.effort + LATTICE_SHARE * round;
    while (planner.path && planner.joined && !planner.settled && planner.effort < limit)
      planner.improve(limit - planner.effort);
    spent += round;
  }
  return planner.path ? undefined : "the search reached its limit, so any path that exists is very tight";
}

function effortFor(path: readonly Waypoint[] | undefined): number {
  if (!path) return LIMIT;
  return countCusps(path) >= SHUNTING_CUSPS ? POLISH : 0;
}

function outskirts({ start, goal }: ParkingCase): Polygon[] {
  const { minX, minY, maxX, maxY } = boundsOf([start, goal], DRAWN);
  const centre = { x: (minX + maxX) / 2, y: (minY + maxY) / 2, heading: 0 };
  const inner = boxCorners({ ...centre, length: maxX - minX, width: maxY - minY });
  const outer = boxCorners({ ...centre, length: 2 * MAX_MAP_SIZE, width: 2 * MAX_MAP_SIZE });
  return inner.map((corner, i) => [inner.at(i - 1)!, corner, outer[i]!, outer.at(i - 1)!]);
}

function groundFor(start: Pose, goal: Pose, obstacles: readonly Polygon[]): Bounds {
  const all = boundsOf([start, goal, ...obstacles.flat()], SURROUND);
  const near = boundsOf([start, goal], FARTHEST);
  return {
    minX: Math.max(all.minX, near.minX),
    minY: Math.max(all.minY, near.minY),
    maxX: Math.min(all.maxX, near.maxX),
    maxY: Math.min(all.maxY, near.maxY),
  };
}

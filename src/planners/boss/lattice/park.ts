import { type Bounds, boundsOf, type Polygon } from "../../../geometry/polygon.js";
import type { Pose } from "../../../geometry/pose.js";
import type { Vehicle } from "../../../vehicle/vehicle.js";
import { type Car, carOf } from "./car.js";
import { CostMap } from "./cost-map.js";
import { isEnclosed } from "./enclosure.js";
import type { Waypoint } from "./path.js";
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
/** Expansions of each fine search in the first round. Each round has half as many again as the last. */
const FIRST_ROUND = 40;
const GROWTH = 1.5;
/** The lattice gets this many expansions for each of those, which takes about as long. */
const LATTICE_SHARE = 40;
/** Expansions of each fine search: until which a path is improved, until the gaps are measured, and until giving up. */
const POLISH = 600;
const PATIENCE = 1000;
const LIMIT = 60_000;

export function parkingCar(vehicle: Vehicle): Car {
  return carOf(vehicle, MARGIN, LOCK);
}

/** Plans once, between exact poses among fixed obstacles. Effort is counted in expansions, so the result repeats. */
export function park(car: Car, problem: ParkingCase): Parking {
  const frame = frameOn(problem.goal);
  const [start, goal] = [frame.localPose(problem.start), frame.localPose(problem.goal)];
  const obstacles = problem.obstacles.map((polygon) => polygon.map((point) => frame.localPoint(point)));
  const bounds = groundFor(start, goal, obstacles);
  const map = new CostMap(bounds);
  map.replace(
    [],
    obstacles.map((polygon) => ({ polygon, cost: FORBIDDEN })),
  );
  const planner = new LatticePlanner(car, map, [goal], 0);
  const { ground } = planner;
  if (!ground.contact.fits(start, 0)) return { reason: "the car overlaps an obstacle at the start" };
  if (!ground.contact.fits(goal, 0)) return { reason: "the car would overlap an obstacle at the goal" };
  planner.startFrom({ ...start, curvature: 0 }, 0);
  let spent = 0;
  for (let round = FIRST_ROUND; spent < (planner.path ? POLISH : LIMIT); round = Math.ceil(round * GROWTH)) {
    const doubtful = !planner.path && spent < PATIENCE && spent + round >= PATIENCE;
    if (planner.hopeless || (doubtful && isEnclosed(ground, bounds, start, goal))) {
      return { reason: "no way between the start and the goal has room for the car" };
    }
    planner.join(round);
    const limit = planner.search.expansions + LATTICE_SHARE * round;
    while (planner.joined && !planner.settled && planner.improve(limit - planner.search.expansions));
    spent += round;
  }
  if (!planner.path) return { reason: "the search reached its limit, so a path may exist but is very tight" };
  return { path: shortened(ground, planner.path.points).map((point) => frame.worldPose(point)) };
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

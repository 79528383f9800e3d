import fc from "fast-check";
import { type StreetPlan, street } from "../../../maps/streets.js";
import { writeOpenDrive } from "../../../maps/write-opendrive.js";
import { followClothoid } from "../../../src/geometry/clothoid.js";
import type { Pose } from "../../../src/geometry/pose.js";
import type { RoadNetwork } from "../../../src/opendrive/network.js";
import { parseOpenDrive } from "../../../src/opendrive/parse.js";
import type { Plan, Planner } from "../../../src/planners/planner.js";
import type { TownGuide } from "../../../src/planners/town/guidance.js";
import { Corridor } from "../../../src/planners/urban/corridor.js";
import { URBAN_DEFAULTS, type UrbanSettings } from "../../../src/planners/urban/settings.js";
import { UrbanPlanner } from "../../../src/planners/urban/urban.js";
import { RoadSurface } from "../../../src/road/surface.js";
import { fastestRoute } from "../../../src/road/town/fastest-route.js";
import { emptyReferencePoint, type ReferencePoint } from "../../../src/road/town/reference-path.js";
import { townMapOf } from "../../../src/road/town/town-map.js";
import { STEP } from "../../../src/scenario/schema.js";
import type { Actor } from "../../../src/vehicle/actor.js";
import { emptyPoint, sampleTrajectory } from "../../../src/vehicle/trajectory.js";
import { SALOON } from "../../../src/vehicle/vehicle.js";
import { saloonAt } from "../../../src/world/embedded/embedded-world.js";

/** Spread evenly, which `fc.double` is not. */
export function between(min: number, max: number): fc.Arbitrary<number> {
  return fc.noBias(fc.integer({ min: 0, max: 10_000 })).map((n) => min + ((max - min) * n) / 10_000);
}

export function streetNetwork(plan: Omit<StreetPlan, "id" | "name">): RoadNetwork {
  return parseOpenDrive(writeOpenDrive("street", [street({ id: 1, name: "street", ...plan })]), "street.xodr");
}

/** Round station 0 of an arc through the origin, with the opposite lane 3.5 m to its left. */
export function arcCorridor(curvature: number, speed = 20): Corridor {
  const pointAt = (station: number, out: ReferencePoint): ReferencePoint => {
    followClothoid({ x: 0, y: 0, heading: 0 }, curvature, 0, station, out);
    return Object.assign(out, { curvature, passingLane: 3.5 });
  };
  const corridor = new Corridor();
  corridor.sample({ pointAt }, 0, () => speed);
  return corridor;
}

/** A guide along the right lane of a street that knows no rules but a speed, and predicts straight lines. */
export function plainGuide(network: RoadNetwork, speed: number): TownGuide {
  const lane = network.lanes.find(({ id }) => id === -1)!;
  const path = fastestRoute(townMapOf(network), { lane, s: 10 }, { lane, s: lane.road.length - 10 })!;
  const stop = { station: path.goal, reason: "destination" } as const;
  const guidance = { station: 0, offset: 0, stop, leader: undefined, acceleration: 2 };
  const point = emptyReferencePoint();
  const bendSpeed = (station: number, ahead: number): number =>
    Math.sqrt(2 / Math.abs(path.pointAt(station + ahead, point).curvature) + 3 * ahead);
  return {
    network,
    surface: new RoadSurface(network),
    path,
    update: ({ ego }) => Object.assign(guidance, path.project(ego.x, ego.y, guidance.station, guidance)),
    speedAt: (station) => Math.min(speed, ...[0, 3, 6, 10, 15, 20, 30].map((ahead) => bendSpeed(station, ahead))),
    predict: (actor, time, out) => Object.assign(out, after(actor, time)),
    block: () => {},
    reroute: () => false,
  };
}

/** Where an actor is after `time` s at its velocity. */
export function after(actor: Actor, time: number): Pose {
  const { x, y, heading, speed } = actor;
  return { x: x + speed * time * Math.cos(heading), y: y + speed * time * Math.sin(heading), heading };
}

/** A car, or what `fields` make of it, at a place beside the guide's path and turned from it by `turn`. */
export function actorAt(
  guide: TownGuide,
  station: number,
  offset: number,
  turn: number,
  fields: Partial<Actor>,
): Actor {
  const { x, y, heading } = guide.path.pointAt(station, emptyReferencePoint());
  const place = { x: x - offset * Math.sin(heading), y: y + offset * Math.cos(heading), heading: heading + turn };
  return { ...saloonAt({ ...place, z: 0, pitch: 0, speed: 0 }), ...fields };
}

export interface Step {
  readonly time: number;
  readonly ego: Actor;
  readonly actors: readonly Actor[];
  readonly plan: Plan;
}

/** Drives with ideal actuation among actors at constant velocity, to the end of the street or of `seconds`. */
export function* driveAmong(
  planner: Planner,
  guide: TownGuide,
  start: Actor,
  cast: readonly Actor[],
  seconds: number,
): Generator<Step> {
  const end = guide.path.pointAt(guide.path.goal, emptyReferencePoint());
  for (let time = 0, ego = start; time < seconds && Math.hypot(ego.x - end.x, ego.y - end.y) > 5; time += STEP) {
    const actors = cast.map((actor) => ({ ...actor, ...after(actor, time) }));
    const plan = planner.plan({ time, ego, actors });
    yield { time, ego, actors, plan };
    const { x, y, heading, speed } = sampleTrajectory(plan.trajectory, STEP, emptyPoint());
    ego = { ...ego, x, y, heading, speed };
  }
}

export function urbanOn(guide: TownGuide, settings: Partial<UrbanSettings> = {}): UrbanPlanner {
  return new UrbanPlanner({ vehicle: SALOON, step: STEP }, guide, { ...URBAN_DEFAULTS, ...settings });
}

import { boxCorners } from "../../../geometry/polygon.js";
import type { Pose, Pose3 } from "../../../geometry/pose.js";
import type { RoadSurface } from "../../../road/surface.js";
import type { Vehicle } from "../../../vehicle/vehicle.js";
import type { Layer, Observation, ObservedActor } from "../../planner.js";
import { createZoneDriver } from "../lattice/driver.js";
import { PathTracker } from "../lattice/tracker.js";
import type { ZonePlan, ZoneTask } from "../lattice/zone.js";
import { boxGap, isOnSameLevel, STANDING } from "../obstacles.js";
import { planTurn } from "./turn.js";

/** One attempt to get past a blockage, or away from it. */
export interface Manoeuvre {
  plan(observation: Observation): ZonePlan;
  layers(): readonly Layer[];
}

/** m that a turn keeps from the edge of the road, and from what stands on it. */
const KERB_MARGIN = 0.15;
const OBSTACLE_MARGIN = 0.4;
/** A manoeuvre does not start while a car is this many s away, or will pass within this many m. */
const TRAFFIC_TIME = 8;
const TRAFFIC_RANGE = 12;
/** m/s at which a manoeuvre hands the car back to lane driving. */
export const REJOIN_SPEED = 2;

/** Section 5.6: turns the car round into `lane`, if the road is wide enough. */
export function turnRound(
  seen: Observation,
  lane: Pose3,
  surface: RoadSurface,
  vehicle: Vehicle,
): Manoeuvre | undefined {
  const { ego } = seen;
  const standing = seen.actors.filter((actor) => Math.abs(actor.speed) < STANDING && isOnSameLevel(actor, ego));
  const isFree = ({ x, y, heading }: Pose): boolean => {
    const box = {
      x: x + vehicle.rearAxle * Math.cos(heading),
      y: y + vehicle.rearAxle * Math.sin(heading),
      heading,
      length: vehicle.length + 2 * KERB_MARGIN,
      width: vehicle.width + 2 * KERB_MARGIN,
    };
    return (
      standing.every((actor) => boxGap(box, vehicle, actor, actor) > OBSTACLE_MARGIN) &&
      boxCorners(box).every((corner) => surface.distanceOutside(corner.x, corner.y, ego.z) === 0)
    );
  };
  const turn = planTurn({ start: ego, lane, isFree }, vehicle);
  if (!turn) return undefined;
  const tracker = new PathTracker(vehicle, isFree);
  tracker.follow(turn.path, REJOIN_SPEED);
  const line = { points: turn.path.flatMap(({ x, y }) => [x, y]), kind: turn.kind };
  return whenClear(vehicle, {
    plan: (now) => ({ ...tracker.plan(now), decision: turn.kind, status: tracker.done ? "arrived" : "driving" }),
    layers: () => [
      { name: "turn", lines: [line] },
      { name: "candidate trajectories", lines: tracker.lines() },
    ],
  });
}

/** Section 7.2: the lattice planner's way to whichever goal is easiest to reach. */
export function driveToGoals(task: ZoneTask, level: number, vehicle: Vehicle): Manoeuvre {
  const driver = createZoneDriver(vehicle, task);
  const decision = level === 0 ? "recover" : `recover, level ${level + 1}`;
  return whenClear(vehicle, {
    plan: (observation) => ({ ...driver.plan(observation), decision }),
    layers: () => driver.layers(),
  });
}

/** A manoeuvre leaves its lane, and so gives way to everyone before it starts. */
function whenClear(vehicle: Vehicle, manoeuvre: Manoeuvre): Manoeuvre {
  const waiting = new PathTracker(vehicle);
  let started = false;
  return {
    plan(observation) {
      const { ego, actors } = observation;
      started ||= !actors.some((actor) => isApproaching(actor, ego));
      if (started) return manoeuvre.plan(observation);
      return { ...waiting.plan(observation), decision: "wait for a clear road", status: "planning" };
    },
    layers: () => manoeuvre.layers(),
  };
}

function isApproaching(actor: ObservedActor, ego: Pose3): boolean {
  const [cos, sin] = [Math.cos(actor.heading), Math.sin(actor.heading)];
  const ahead = (ego.x - actor.x) * cos + (ego.y - actor.y) * sin;
  const aside = (ego.y - actor.y) * cos - (ego.x - actor.x) * sin;
  const comesNear = ahead > -actor.length && ahead < TRAFFIC_RANGE + TRAFFIC_TIME * actor.speed;
  return actor.speed >= STANDING && comesNear && Math.abs(aside) < TRAFFIC_RANGE && isOnSameLevel(actor, ego);
}

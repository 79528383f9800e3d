import { wrapAngle } from "../../geometry/angle.js";
import { clamp, norm } from "../../geometry/scalar.js";
import { emptyReferencePoint } from "../../road/town/reference-path.js";
import type { Actor } from "../../vehicle/actor.js";
import type { Vehicle } from "../../vehicle/vehicle.js";
import type { Layer, Observation, Plan, Planner, PlannerContext } from "../planner.js";
import type { Guidance, TownGuide } from "../town/guidance.js";
import { Configuration } from "./configuration.js";
import { Conflicts, LANE_HORIZON } from "./conflicts.js";
import { drawLayers } from "./layers.js";
import { VehicleModel } from "./model.js";
import type { Path } from "./path.js";
import { ARRIVED, type Demands, type Halt, Profile } from "./profile.js";
import { Replanner } from "./replanner.js";
import { isVehicle, Scene } from "./scene.js";
import type { Query } from "./search.js";
import { EDGE_LENGTH, GOAL_DISTANCE, type UrbanSettings } from "./settings.js";

/** m/s below which the car stands. */
const STANDING = 0.05;
/** m and rad off its path beyond which the car plans from where it is, and no longer from where it should be. */
const LOST_DISTANCE = 0.6;
const LOST_ANGLE = 0.25;
/** s until a search that failed is tried again. It doubles with every failure at a standstill. */
const RETRY = 0.5;
const MAX_RETRY = 4;
/** s that the car stands before it reverses: for an obstacle, and for a vehicle that may yet move. */
const REVERSE_AFTER = 0.5;
const REVERSE_AMONG_TRAFFIC_AFTER = 20;
/** m left before an obstacle, which is room to steer round it, before one that is waited for, and before a stop line. */
const OBSTACLE_ROOM = 5;
const WAITING_ROOM = 1.5;
const LINE_ROOM = 0.3;
/** m before a pedestrian, and before anything else, that are worth braking hard for. */
const PEDESTRIAN_ROOM = 4.5;
const LEAST_ROOM = 0.75;
/** m/s² beyond which braking is an emergency stop. */
const EMERGENCY_BRAKE = 4.5;

/** The urban A* planner: a search every 3 m or when the path is obstructed, and a velocity profile on every step. */
export class UrbanPlanner implements Planner {
  readonly replanner: Replanner;
  readonly #vehicle: Vehicle;
  readonly #model: VehicleModel;
  readonly #scene: Scene;
  readonly #profile: Profile;
  readonly #conflicts: Conflicts;
  readonly #root = new Configuration();
  #path: Path | undefined;
  /** m driven on the path, and how many there will be at the next search. */
  #progress = 0;
  #searchAt = 0;
  /** Searches that have failed since the last one that did not. */
  #failures = 0;
  #retryAt = 0;
  /** False while the path is one to brake on, and no solution. */
  #solved = false;
  #movedAt = 0;
  #threats = new Set<string>();

  constructor(
    { vehicle, step }: Pick<PlannerContext, "vehicle" | "step">,
    private readonly guide: TownGuide,
    settings: UrbanSettings,
  ) {
    this.#vehicle = vehicle;
    this.#model = new VehicleModel(vehicle);
    this.replanner = new Replanner(this.#model, guide, settings);
    this.#scene = new Scene(guide);
    this.#profile = new Profile(this.#model, step);
    this.#conflicts = new Conflicts(vehicle);
  }

  plan(observation: Observation): Plan {
    const { ego, time } = observation;
    const guidance = this.guide.update(observation);
    if (Math.abs(ego.speed) > STANDING) this.#movedAt = time;
    this.#locate(ego, guidance);
    this.#scene.update(observation, guidance, (this.#path?.directionAt(this.#progress) ?? 1) > 0);
    const due = this.#failures > 0 || this.#threats.size > 0 || this.#isObstructed();
    if (!this.#path || this.#progress >= this.#searchAt || (due && time >= this.#retryAt)) {
      this.#replan(observation, guidance);
    }
    return this.#drive(this.#path!, ego, guidance);
  }

  layers(): readonly Layer[] {
    return drawLayers(this.replanner, this.#path);
  }

  /** Finds the car on its path, which becomes the root of the next search. A path that it has left is dropped. */
  #locate(ego: Readonly<Actor>, guidance: Guidance): void {
    const root = this.#root;
    const path = this.#path;
    const x = ego.x - this.#vehicle.rearAxle * Math.cos(ego.heading);
    const y = ego.y - this.#vehicle.rearAxle * Math.sin(ego.heading);
    const standing = Math.abs(ego.speed) <= STANDING;
    if (path) {
      const end = path.legEnd(this.#progress);
      if (standing && end < path.length && end - this.#progress < ARRIVED) this.#progress = end;
      const last = path.legEnd(this.#progress) - 1e-6;
      for (let round = 0; round < 2; round++) {
        path.at(this.#progress, root);
        const ahead = path.directionAt(this.#progress) * ((x - root.x) * root.cos + (y - root.y) * root.sin);
        this.#progress = clamp(this.#progress + ahead, this.#progress, last);
      }
      path.at(this.#progress, root);
    } else root.curvature = standing ? 0 : this.guide.path.pointAt(guidance.station, emptyReferencePoint()).curvature;
    root.speed = standing ? 0 : ego.speed;
    const near = norm(x - root.x, y - root.y) < LOST_DISTANCE;
    if (path && near && Math.abs(wrapAngle(ego.heading - root.heading)) < LOST_ANGLE) return;
    const limit = this.#model.maxCurvatureAt(ego.speed);
    root.place({ x, y, heading: ego.heading, curvature: clamp(root.curvature, -limit, limit) });
    this.guide.path.project(x, y, guidance.station, root);
    this.#path = undefined;
  }

  #isObstructed(): boolean {
    const path = this.#path;
    if (!path) return false;
    return this.#scene.standing.some(
      (box) => box.isObstacle && this.#conflicts.clearOf(box, path, this.#progress) < Infinity,
    );
  }

  #replan({ time }: Observation, guidance: Guidance): void {
    const { replanner } = this;
    const root = this.#root;
    const lastPlan = this.#solved ? this.#path?.arcsFrom(this.#progress, (i) => this.#profile.comfortableSpeed(i)) : [];
    const found = replanner.plan({
      root,
      lastPlan: lastPlan ?? [],
      reversing: this.#reversing(time, guidance),
      obstacles: this.#scene.standing.filter(({ isObstacle }) => isObstacle),
      movers: this.#scene.movers,
      threats: this.#threats,
    });
    this.#failures = found ? 0 : root.speed === 0 ? this.#failures + 1 : 1;
    this.#retryAt =
      time + (found && this.#threats.size === 0 ? 0 : Math.min(MAX_RETRY, RETRY * 2 ** (this.#failures - 1)));
    if (found || !this.#path) {
      this.#path = found ?? replanner.pursue(root);
      this.#solved = found !== undefined;
      this.#progress = 0;
      this.#profile.follow(this.#path, (station) => replanner.corridor.speedAt(station));
    }
    this.#searchAt = this.#progress + EDGE_LENGTH;
  }

  #reversing(time: number, { leader }: Guidance): Query["reversing"] {
    const amongTraffic = this.#scene.standing.some(({ actor, isObstacle }) => isObstacle && isVehicle(actor));
    const blocked = leader !== undefined && !leader.queueing;
    const stood = time - this.#movedAt;
    if (this.#root.speed < 0) return "from a standstill";
    if (stood < (amongTraffic && !blocked ? REVERSE_AMONG_TRAFFIC_AFTER : REVERSE_AFTER)) return "never";
    return this.#failures > 2 ? "shunting" : "from a standstill";
  }

  #drive(path: Path, ego: Readonly<Actor>, guidance: Guidance): Plan {
    const profile = this.#profile;
    const start = this.#progress;
    const direction = path.directionAt(start);
    const speed = direction * ego.speed > STANDING / 10 ? direction * ego.speed : 0;
    const demands = this.#demands(path, speed, guidance);
    profile.build(start, speed, demands);
    const givesWay = this.#avoidMovers(path, speed, demands);
    // What comes later has not been checked against every mover.
    const trajectory = profile.trajectory.filter(({ time }) => time <= LANE_HORIZON);
    const decision = direction < 0 ? "reverse" : givesWay ? "yield" : decisionUnder(guidance);
    if (direction * trajectory[0]!.acceleration < -EMERGENCY_BRAKE) {
      return { trajectory, decision: "emergency stop", fallback: "no way to stop gently" };
    }
    return { trajectory, decision, fallback: this.#failures > 0 ? "no path to the goal" : undefined };
  }

  #demands(path: Path, speed: number, { stop, leader, station, acceleration }: Guidance): Demands {
    const start = this.#progress;
    const forward = path.directionAt(start) > 0;
    const followed = forward && leader?.queueing ? leader : undefined;
    const demands: Demands = {
      wanted: Infinity,
      latest: Infinity,
      acceleration: forward ? acceleration : Infinity,
      gap: followed?.gap ?? Infinity,
      leadSpeed: Math.max(0, followed?.speed ?? 0),
      conservative: false,
    };
    const end = path.legEnd(start);
    // The end of a path is no reason to brake as long as searches keep extending it.
    if (end < path.length || this.#failures > 0) haltBy(demands, end, end);
    if (!this.#solved) haltBy(demands, start, start + speed * 2);
    if (stop && forward) {
      const line = start + stop.station - station - this.#vehicle.length / 2;
      haltBy(demands, line - LINE_ROOM, line);
    }
    for (const box of this.#scene.standing) {
      const clear = this.#conflicts.clearOf(box, path, start);
      const room = isVehicle(box.actor) && !box.isObstacle ? WAITING_ROOM : OBSTACLE_ROOM;
      haltBy(demands, clear - room, clear - (box.actor.kind === "pedestrian" ? PEDESTRIAN_ROOM : LEAST_ROOM));
    }
    return demands;
  }

  /** Slows the profile until it meets no mover. True if the car stops for one. */
  #avoidMovers(path: Path, speed: number, demands: Demands): boolean {
    const profile = this.#profile;
    const start = this.#progress;
    const meetings = (): { id: string; halt: Halt }[] =>
      this.#scene.movers.flatMap((mover) => {
        const halt = this.#conflicts.haltFor(mover, path, profile);
        return halt ? { id: mover.actor.id, halt } : [];
      });
    this.#threats.clear();
    const met = meetings();
    if (met.length === 0) return false;
    if (met.every(({ id }) => this.replanner.avoided.has(id))) {
      // The search's own speeds are safe, but only as far as the dynamic grids reach.
      profile.build(start, speed, { ...demands, conservative: true });
      const reached = profile.distances[profile.trajectory.length - 1]!;
      if (reached > path.length - EDGE_LENGTH && meetings().length === 0) return false;
    }
    for (let round = 0, halts = met; round < 3 && halts.length > 0; round++, halts = meetings()) {
      for (const { id, halt } of halts) {
        haltBy(demands, halt.wanted, halt.latest);
        if (speed * speed > 2 * this.#vehicle.maxBrake * (halt.latest - start)) this.#threats.add(id);
      }
      profile.build(start, speed, demands);
    }
    return true;
  }
}

/** The nearest thing within the plan's reach that the car is minding. */
function decisionUnder({ stop, leader, station }: Guidance): string {
  const toStop = stop ? stop.station - station : Infinity;
  if (leader && leader.gap < Math.min(toStop, GOAL_DISTANCE)) return leader.queueing ? "follow" : "pass";
  return stop && toStop < GOAL_DISTANCE ? stop.reason : "drive";
}

function haltBy(halt: Halt, wanted: number, latest: number): void {
  halt.wanted = Math.min(halt.wanted, wanted);
  halt.latest = Math.min(halt.latest, latest);
}

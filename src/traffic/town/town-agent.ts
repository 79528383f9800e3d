import { clamp } from "../../geometry/scalar.js";
import type { RoutePath } from "../../road/town/route-path.js";
import type { Actor, ActorKind } from "../../vehicle/actor.js";
import type { Body } from "../agent.js";
import { type Driver, distanceCovered, MAX_BRAKE } from "../car-following.js";
import type { Guidance } from "./guidance.js";
import { Rules } from "./rules.js";
import type { RoadUser, Scene } from "./scene.js";

/** A simulated road user on a path of its own. */
export class TownAgent implements Actor {
  readonly id: string;
  readonly kind: ActorKind;
  readonly length: number;
  readonly width: number;
  readonly height: number;
  x = Number.NaN;
  y = Number.NaN;
  z = Number.NaN;
  heading = Number.NaN;
  pitch = Number.NaN;
  speed = 0;

  readonly driver: Driver;
  desiredSpeed = 0;
  station = 0;
  /** m to the left of the path. */
  offset = 0;
  /** m/s², chosen for the next step. */
  acceleration = 0;
  /** Of the last step on which it drove by the rules. */
  guidance: Guidance | undefined;
  #rules!: Rules;

  constructor(id: string, body: Body, driver: Driver) {
    this.id = id;
    this.kind = body.kind;
    this.length = body.length;
    this.width = body.width;
    this.height = body.height;
    this.driver = driver;
  }

  get path(): RoutePath {
    return this.#rules.path;
  }

  /** m/s that its path allows where it is. */
  get safeSpeed(): number {
    return Math.min(this.desiredSpeed, this.#rules.profile.at(this.station));
  }

  takePath(path: RoutePath, station: number, stopsAtGoal: boolean): void {
    this.#rules = new Rules(path, this.driver, stopsAtGoal);
    this.moveTo(station);
  }

  /** Chooses its acceleration by the rules. It never leaves its path, so it waits behind an obstacle too. */
  decide(scene: Scene, me: RoadUser): void {
    const guidance = this.#rules.guide(scene, me, this, this.desiredSpeed);
    const behindLeader = this.#rules.follow(guidance.leader, this.speed, this.desiredSpeed);
    this.guidance = guidance;
    this.acceleration = clamp(Math.min(guidance.acceleration, behindLeader), -MAX_BRAKE, this.driver.maxAccel);
  }

  /** Changes speed over one step, and returns the m covered. */
  accelerate(dt: number): number {
    const distance = distanceCovered(this.speed, this.acceleration, dt);
    this.speed = Math.max(0, this.speed + this.acceleration * dt);
    return distance;
  }

  moveTo(station: number): void {
    const { path, offset } = this;
    const { pitch, roll } = path.points[path.segmentAt(station)]!;
    this.station = station;
    path.poseAt(station, this);
    this.x -= offset * Math.sin(this.heading);
    this.y += offset * Math.cos(this.heading);
    this.z += offset * Math.tan(roll);
    this.pitch = pitch;
  }
}

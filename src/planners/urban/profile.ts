import { wrapAngle } from "../../geometry/angle.js";
import { clamp, lerp } from "../../geometry/scalar.js";
import { type Driver, improvedIdm } from "../../traffic/car-following.js";
import { emptyPoint, type TrajectoryPoint } from "../../vehicle/trajectory.js";
import { Configuration } from "./configuration.js";
import type { VehicleModel } from "./model.js";
import type { Path } from "./path.js";
import { CREEP_SPEED, INTERVAL, INTERVALS, MAX_LATERAL_ACCELERATION, SEARCH_BRAKE } from "./settings.js";

/** s between two points. The second comes after one step of the loop, so ideal actuation lands exactly on the path. */
const SPACING = INTERVAL / 2;
/** m/s². */
const ACCELERATION = 1.8;
const GENTLE_BRAKE = 1.5;
const FIRM_BRAKE = 3;
const COMFORTABLE_LATERAL = 2.5;
const COMFORTABLE_STEER_RATE_SHARE = 0.65;
/** The car's own limits are kept with a little in hand, since they are checked at samples only. */
const HARD_SHARE = 0.95;
/** s in which the car closes in on the speed that it would like. */
const RESPONSE = 0.6;
/** s for which the rules' acceleration holds. After that the leader is followed by the model below. */
const RULES_TIME = 0.5;
const FOLLOWER: Driver = { timeGap: 1.2, standstillGap: 2.5, maxAccel: ACCELERATION, comfortDecel: 2 };
/** m within which the car is at a halt: it neither starts again to get closer, nor slams on the brakes. */
export const ARRIVED = 0.2;

/** Where to stop, as distances on the path: `wanted` if firm braking is enough for that, else by `latest`. */
export interface Halt {
  wanted: number;
  latest: number;
}

/** What the velocity profile must respect besides the path. */
export interface Demands extends Halt {
  /** m/s² that the rules of the road allow for now. */
  acceleration: number;
  /** m and m/s of the car that is followed. Infinity on a free road. */
  gap: number;
  leadSpeed: number;
  /** Whether to stay within the speeds that the search checked against the dynamic grids. */
  conservative: boolean;
}

const at = new Configuration();

/** The alternative velocity profile of section III-A: the fastest comfortable way along a path up to its next cusp. */
export class Profile {
  readonly trajectory: TrajectoryPoint[] = [];
  /** Of each point, on the path. */
  readonly distances = new Float64Array((INTERVALS * INTERVAL) / SPACING);
  readonly #pool = Array.from(this.distances, emptyPoint);
  /** m/s at each sample of the path: what is comfortable, what the car can do, and what the search assumed. */
  #comfortable: number[] = [];
  #feasible: number[] = [];
  #searched: number[] = [];
  #path!: Path;

  constructor(
    private readonly model: VehicleModel,
    private readonly step: number,
  ) {}

  /** `speedAt` gives the road's speed at a station. */
  follow(path: Path, speedAt: (station: number) => number): void {
    this.#path = path;
    this.#feasible = this.#envelope(
      HARD_SHARE * MAX_LATERAL_ACCELERATION,
      HARD_SHARE,
      SEARCH_BRAKE,
      () => Number.MAX_VALUE,
    );
    this.#comfortable = this.#envelope(COMFORTABLE_LATERAL, COMFORTABLE_STEER_RATE_SHARE, GENTLE_BRAKE, speedAt);
    this.#searched = path.samples.map(({ at }) => Math.abs(at.speed));
  }

  comfortableSpeed(sample: number): number {
    return this.#comfortable[sample]!;
  }

  /** Lays the trajectory out from a distance on the path, at a speed in the direction of that leg. */
  build(start: number, startSpeed: number, demands: Demands): void {
    const direction = this.#path.directionAt(start);
    const end = this.#path.legEnd(start);
    this.trajectory.length = 0;
    for (let time = 0, distance = start, speed = startSpeed; this.trajectory.length < this.#pool.length; ) {
      const dt = time === 0 ? this.step : SPACING;
      let acceleration = this.#cruise(distance, speed, dt, demands.conservative);
      if (time < RULES_TIME) acceleration = Math.min(acceleration, demands.acceleration);
      else if (demands.gap < Infinity) {
        const gap = demands.gap + demands.leadSpeed * time - (distance - start);
        acceleration = Math.min(acceleration, improvedIdm(FOLLOWER, speed, Infinity, gap, demands.leadSpeed, 0));
      }
      acceleration = Math.min(acceleration, towardsHalt(distance, speed, dt, demands));
      acceleration = Math.max(acceleration, speed > 0 ? -this.model.vehicle.maxBrake : 0);
      this.#add(time, distance, end, direction * speed, direction * acceleration);
      if (speed === 0 && acceleration === 0) return;
      const stops = speed + acceleration * dt <= 0;
      const duration = stops ? -speed / acceleration : dt;
      time += duration;
      distance += duration * (speed + (acceleration * duration) / 2);
      speed = stops ? 0 : speed + acceleration * dt;
      if (distance > end + ARRIVED && this.trajectory.length > 1) return;
    }
  }

  #add(time: number, distance: number, end: number, speed: number, acceleration: number): void {
    const { rearAxle } = this.model.vehicle;
    const point = this.#pool[this.trajectory.length]!;
    this.#path.at(distance, at, end);
    point.time = time;
    point.x = at.x + rearAxle * at.cos;
    point.y = at.y + rearAxle * at.sin;
    point.heading = wrapAngle(at.heading);
    point.curvature = at.curvature;
    point.speed = speed;
    point.acceleration = acceleration;
    this.distances[this.trajectory.length] = distance;
    this.trajectory.push(point);
  }

  #cruise(distance: number, speed: number, dt: number, conservative: boolean): number {
    const wanted = Math.min(
      this.#read(this.#comfortable, distance + RESPONSE * speed),
      this.#read(this.#comfortable, distance) + 0.5,
    );
    const next = distance + dt * speed;
    const most = Math.min(this.#read(this.#feasible, next), conservative ? this.#read(this.#searched, next) : Infinity);
    return Math.min(clamp((wanted - speed) / RESPONSE, -SEARCH_BRAKE, ACCELERATION), (most - speed) / dt);
  }

  #read(speeds: readonly number[], distance: number): number {
    const { samples } = this.#path;
    const i = this.#path.indexAfter(distance);
    const fraction = (distance - samples[i - 1]!.distance) / (samples[i]!.distance - samples[i - 1]!.distance);
    return lerp(speeds[i - 1]!, speeds[i]!, Math.min(1, fraction));
  }

  /** The highest speed at each sample from which braking keeps the limits at all later ones. */
  #envelope(lateral: number, steerRateShare: number, brake: number, speedAt: (station: number) => number): number[] {
    const { samples } = this.#path;
    const speeds = samples.map(({ at, arc }) => {
      const road = arc.length < 0 ? CREEP_SPEED : speedAt(at.station);
      return Math.min(road, Math.sqrt(lateral / Math.abs(at.curvature)));
    });
    for (let i = samples.length - 1; i > 0; i--) {
      const from = samples[i - 1]!.at.curvature;
      const to = samples[i]!.at.curvature;
      const length = samples[i]!.distance - samples[i - 1]!.distance;
      const perSecond = steerRateShare * this.model.curvaturePerSecond(Math.min(Math.abs(from), Math.abs(to)));
      const steering = (perSecond * length) / Math.abs(to - from);
      speeds[i] = Math.min(speeds[i]!, steering);
      speeds[i - 1] = Math.min(speeds[i - 1]!, steering, Math.sqrt(speeds[i]! ** 2 + 2 * brake * length));
    }
    return speeds;
  }
}

/** The most that the car may accelerate and still come to its halt. */
function towardsHalt(distance: number, speed: number, dt: number, { wanted, latest }: Halt): number {
  const room = wanted - distance;
  if (room === Infinity) return Infinity;
  if (speed === 0 && room < ARRIVED) return 0;
  const needed = room > 0 ? (speed * speed) / (2 * room) : Infinity;
  if (needed > FIRM_BRAKE) return -Math.max(FIRM_BRAKE, (speed * speed) / (2 * Math.max(ARRIVED, latest - distance)));
  if (needed >= GENTLE_BRAKE || room < speed * dt) return -needed;
  // The speed at the end of the step from which gentle braking just does.
  const change = GENTLE_BRAKE * dt;
  const next = Math.sqrt((change * change) / 4 + GENTLE_BRAKE * (2 * room - speed * dt)) - change / 2;
  return (next - speed) / dt;
}

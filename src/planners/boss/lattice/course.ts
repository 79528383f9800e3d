import { wrapAngle } from "../../../geometry/angle.js";
import { alongArc } from "../../../geometry/arc.js";
import type { PathPoint, Pose } from "../../../geometry/pose.js";
import { clamp } from "../../../geometry/scalar.js";
import { CRUISE_SPEED, REVERSE_FACTOR } from "./cost.js";
import { distanceBetween, type Waypoint } from "./path.js";
import type { Direction } from "./state.js";

/** m/s² of ordinary braking. */
export const DECELERATION = 0.8;
/** m within which the wheels are to follow a change of curvature, and the least m/s that this may ask for. */
const STEERING_STRETCH = 1;
const SLOWEST = 0.25;
/** rad by which the heading may lag meanwhile. It is small, because the nose swings by metres for each. */
const LAG = 0.02;

/** A path, its speed limits, and how far along it the car is. A leg is the part between two cusps. */
export class Course {
  /** The last waypoint that the car has passed. */
  index = 0;
  /** m along the path. */
  station = 0;
  /** m and rad by which the car is off the path. */
  offset = 0;
  skew = 0;
  readonly stations: Float64Array;
  readonly #limits: Float64Array;
  #legEnd = -1;

  /** `curvatureRate` is in 1/(m·s). */
  constructor(
    readonly path: readonly Waypoint[],
    curvatureRate: number,
  ) {
    this.stations = new Float64Array(path.length);
    for (let i = 1; i < path.length; i++) {
      this.stations[i] = this.stations[i - 1]! + distanceBetween(path[i - 1]!, path[i]!);
    }
    this.#limits = Float64Array.from(path, (_, i) => this.#steeringLimit(i, curvatureRate));
    for (let i = path.length - 2; i >= 0; i--) {
      const braking = 2 * DECELERATION * (this.stations[i + 1]! - this.stations[i]!);
      this.#limits[i] = Math.min(this.#limits[i]!, Math.sqrt(this.#limits[i + 1]! ** 2 + braking));
    }
    this.nextLeg();
  }

  get direction(): Direction {
    return this.path[this.index]!.direction;
  }

  /** m to the end of the leg, negative beyond it. */
  get remaining(): number {
    return this.stations[this.#legEnd]! - this.station;
  }

  get onLastLeg(): boolean {
    return this.#legEnd === this.path.length - 1;
  }

  nextLeg(): void {
    this.index = ++this.#legEnd;
    while (this.path[this.#legEnd + 1]?.direction === this.direction) this.#legEnd++;
  }

  /** Moves on along the leg to where the rear axle is. */
  locate(axle: Pose): void {
    const beyond = ({ x, y, heading }: Pose): number =>
      this.direction * ((axle.x - x) * Math.cos(heading) + (axle.y - y) * Math.sin(heading));
    while (this.index < this.#legEnd && beyond(this.path[this.index + 1]!) >= 0) this.index++;
    this.station = this.stations[this.index]! + beyond(this.path[this.index]!);
    const nearest = this.ahead(0);
    this.offset = distanceBetween(nearest, axle);
    this.skew = Math.abs(wrapAngle(nearest.heading - axle.heading));
  }

  /** The point `distance` m ahead of the car. Past its end, the leg goes on as an arc. */
  ahead(distance: number): PathPoint {
    const i = this.#indexAhead(distance);
    const { curvature } = this.path[Math.min(i + 1, this.#legEnd)]!;
    const travel = this.direction * (this.station + distance - this.stations[i]!);
    return alongArc(this.path[i]!, curvature, travel, { x: 0, y: 0, heading: 0, curvature });
  }

  /** m/s: the lowest limit between two distances ahead. Stops are not included. */
  speedLimit(from: number, to: number): number {
    return Math.min(...this.#limits.subarray(this.#indexAhead(from), this.#indexAhead(to) + 1));
  }

  #indexAhead(distance: number): number {
    let i = this.index;
    while (i < this.#legEnd && this.stations[i + 1]! <= this.station + distance) i++;
    return i;
  }

  #steeringLimit(at: number, curvatureRate: number): number {
    const { path, stations } = this;
    const { direction, curvature } = path[at]!;
    let [low, high] = [curvature, curvature];
    for (const step of [-1, 1]) {
      for (let i = at; path[i]?.direction === direction; i += step) {
        if (Math.abs(stations[i]! - stations[at]!) > STEERING_STRETCH / 2) break;
        low = Math.min(low, path[i]!.curvature);
        high = Math.max(high, path[i]!.curvature);
      }
    }
    const fastest = direction > 0 ? CRUISE_SPEED : CRUISE_SPEED / REVERSE_FACTOR;
    // A jump that is spread over a stretch costs an eighth of their product in heading.
    const stretch = Math.min(STEERING_STRETCH, (8 * LAG) / (high - low));
    return clamp((curvatureRate * stretch) / (high - low), SLOWEST, fastest);
  }
}

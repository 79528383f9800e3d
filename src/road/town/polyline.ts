import { lerpAngle } from "../../geometry/angle.js";
import type { Pose3 } from "../../geometry/pose.js";
import { clamp, lerp, norm } from "../../geometry/scalar.js";
import type { PathPosition } from "./reference-path.js";

/** m between the entries of the table that finds a station's segment. */
const BUCKET = 0.5;
/** m of misfit for facing across a line, and for each m along it. */
const WRONG_WAY = 5;
const LATER = 0.002;

/** Poses joined by straight segments and measured by arc length. Beyond either end it goes straight on. */
export class Polyline {
  readonly length: number;
  readonly stations: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly heading: Float64Array;
  readonly #cos: Float64Array;
  readonly #sin: Float64Array;
  readonly #segments: Int32Array;

  /** At least two poses. */
  constructor(poses: readonly Pose3[]) {
    const column = (): Float64Array => new Float64Array(poses.length);
    [this.x, this.y, this.z, this.heading, this.stations] = [column(), column(), column(), column(), column()];
    for (let i = 0; i < poses.length; i++) {
      const { x, y, z, heading } = poses[i]!;
      this.x[i] = x;
      this.y[i] = y;
      this.z[i] = z;
      this.heading[i] = heading;
      if (i > 0) this.stations[i] = this.stations[i - 1]! + norm(x - this.x[i - 1]!, y - this.y[i - 1]!);
    }
    this.#cos = this.heading.map(Math.cos);
    this.#sin = this.heading.map(Math.sin);
    this.length = this.stations.at(-1)!;
    this.#segments = new Int32Array(Math.floor(this.length / BUCKET) + 1);
    for (let bucket = 0, i = 0; bucket < this.#segments.length; bucket++) {
      while (i < poses.length - 2 && this.stations[i + 1]! <= bucket * BUCKET) i++;
      this.#segments[bucket] = i;
    }
  }

  /** The index of the pose that starts the segment at a station. */
  segmentAt(station: number): number {
    let i = this.#segments[Math.floor(clamp(station, 0, this.length) / BUCKET)]!;
    while (i < this.stations.length - 2 && this.stations[i + 1]! <= station) i++;
    return i;
  }

  /** How far along its segment a station lies, from 0 to 1. */
  fractionAt(segment: number, station: number): number {
    const start = this.stations[segment]!;
    return clamp((station - start) / (this.stations[segment + 1]! - start || 1), 0, 1);
  }

  poseAt<T extends Pose3>(station: number, out: T): T {
    const i = this.segmentAt(station);
    const u = this.fractionAt(i, station);
    const beyond = station - clamp(station, 0, this.length);
    const end = station < 0 ? i : i + 1;
    out.x = lerp(this.x[i]!, this.x[i + 1]!, u) + beyond * this.#cos[end]!;
    out.y = lerp(this.y[i]!, this.y[i + 1]!, u) + beyond * this.#sin[end]!;
    out.z = lerp(this.z[i]!, this.z[i + 1]!, u);
    out.heading = lerpAngle(this.heading[i]!, this.heading[i + 1]!, u);
    return out;
  }

  /** Walks from station `near` to the two poses whose normals enclose (x, y). */
  project(x: number, y: number, near: number, out: PathPosition): PathPosition {
    const last = this.stations.length - 1;
    let i = this.segmentAt(near);
    while (i < last && this.#ahead(i + 1, x, y) >= 0) i++;
    while (i > 0 && this.#ahead(i, x, y) < 0) i--;
    const ahead = this.#ahead(i, x, y);
    if (i === last || ahead < 0) {
      out.station = this.stations[i]! + ahead;
      out.offset = this.#left(i, x, y);
      return out;
    }
    const u = ahead / (ahead - this.#ahead(i + 1, x, y));
    out.station = lerp(this.stations[i]!, this.stations[i + 1]!, u);
    out.offset = lerp(this.#left(i, x, y), this.#left(i + 1, x, y), u);
    return out;
  }

  /** The station of the pose that fits best, in place and heading, and the first of them where the line repeats itself. */
  locate({ x, y, z, heading }: Readonly<Pose3>): number {
    let best = 0;
    for (let i = 0, least = Infinity; i < this.stations.length; i++) {
      const apart = norm(x - this.x[i]!, y - this.y[i]!) + Math.abs(z - this.z[i]!);
      const misfit = apart + WRONG_WAY * (1 - Math.cos(heading - this.heading[i]!)) + LATER * this.stations[i]!;
      if (misfit < least) [best, least] = [i, misfit];
    }
    return this.stations[best]!;
  }

  /** The first station from `from` to `to` that is within about `radius` of (x, y), or NaN. It errs by up to 1 m. */
  firstNear(x: number, y: number, radius: number, from: number, to: number): number {
    for (let station = from; station <= Math.min(to, this.length); ) {
      const i = this.segmentAt(station);
      const beyond = norm(x - this.x[i]!, y - this.y[i]!) - radius;
      if (beyond <= 0) return station;
      station += Math.max(1, beyond);
    }
    return Number.NaN;
  }

  #ahead(i: number, x: number, y: number): number {
    return (x - this.x[i]!) * this.#cos[i]! + (y - this.y[i]!) * this.#sin[i]!;
  }

  #left(i: number, x: number, y: number): number {
    return (y - this.y[i]!) * this.#cos[i]! - (x - this.x[i]!) * this.#sin[i]!;
  }
}

import { followClothoid, GAUSS_NODES, GAUSS_WEIGHTS } from "../geometry/clothoid.js";
import type { Pose } from "../geometry/pose.js";
import { clamp, norm } from "../geometry/scalar.js";
import { bendAt, type Cubic, indexAt, type Stretch, slopeAt, valueAt } from "./piecewise.js";

export interface ReferencePoint extends Pose {
  /** 1/m */
  curvature: number;
  /** 1/m², the change of curvature with arc length. */
  sharpness: number;
  /** Metres of curve per metre of s: 1 unless a `paramPoly3` is not as long as its file says. */
  stretch: number;
}

export function emptyReferencePoint(): ReferencePoint {
  return { x: 0, y: 0, heading: 0, curvature: 0, sharpness: 0, stretch: 1 };
}

/** Where a geometry starts, along the road and in the plane. */
export interface Placement extends Stretch, Readonly<Pose> {
  readonly length: number;
}

/** One piece of a road's reference line. */
export interface Geometry extends Placement {
  pointAt(s: number, out: ReferencePoint): void;
}

abstract class PlacedGeometry implements Geometry {
  readonly s: number;
  readonly x: number;
  readonly y: number;
  readonly heading: number;
  readonly length: number;

  constructor({ s, x, y, heading, length }: Placement) {
    this.s = s;
    this.x = x;
    this.y = y;
    this.heading = heading;
    this.length = length;
  }

  abstract pointAt(s: number, out: ReferencePoint): void;
}

/** A `line`, `arc` or `spiral`. */
export class ClothoidGeometry extends PlacedGeometry {
  readonly #curvature: number;
  readonly #sharpness: number;

  constructor(placement: Placement, startCurvature: number, endCurvature: number) {
    super(placement);
    this.#curvature = startCurvature;
    this.#sharpness = (endCurvature - startCurvature) / placement.length;
  }

  pointAt(s: number, out: ReferencePoint): void {
    const along = clamp(s - this.s, 0, this.length);
    followClothoid(this, this.#curvature, this.#sharpness, along, out);
    out.curvature = this.#curvature + this.#sharpness * along;
    out.sharpness = this.#sharpness;
    out.stretch = 1;
    runOn(out, s - this.s - along);
  }
}

const ARC_LENGTH_INTERVALS = 32;
const MAX_NEWTON_STEPS = 20;
/** m */
const ARC_LENGTH_TOLERANCE = 1e-9;

/** A `poly3` or `paramPoly3`: (u(p), v(p)) in the frame of its start. s is arc length, to which p is not proportional. */
export class CubicGeometry extends PlacedGeometry {
  readonly #u: Cubic;
  readonly #v: Cubic;
  /** The arc length at evenly spaced p. */
  readonly #knots: Stretch[] = [{ s: 0 }];
  readonly #step: number;
  readonly #stretch: number;

  /** The curve ends at p = `lastP`, so that it meets the next one. Without that, it ends after its length. */
  constructor(placement: Placement, u: Cubic, v: Cubic, lastP?: number) {
    super(placement);
    this.#u = u;
    this.#v = v;
    this.#step = (lastP ?? this.length) / ARC_LENGTH_INTERVALS;
    let total = 0;
    for (let i = 0; i < ARC_LENGTH_INTERVALS; i++) {
      total += this.#arcLength(i * this.#step, (i + 1) * this.#step);
      this.#knots.push({ s: total });
    }
    this.#stretch = lastP === undefined || total === 0 ? 1 : total / this.length;
  }

  pointAt(s: number, out: ReferencePoint): void {
    const along = clamp(s - this.s, 0, this.length);
    // A curve may start or end at rest in p, where it has a direction only in the limit.
    const margin = this.#step * 1e-9;
    const p = clamp(this.#parameterAt(along * this.#stretch), margin, this.#step * ARC_LENGTH_INTERVALS - margin);
    const u = valueAt(this.#u, p);
    const v = valueAt(this.#v, p);
    const du = slopeAt(this.#u, p);
    const dv = slopeAt(this.#v, p);
    const ddu = bendAt(this.#u, p);
    const ddv = bendAt(this.#v, p);
    const cos = Math.cos(this.heading);
    const sin = Math.sin(this.heading);
    const speed2 = Math.max(du * du + dv * dv, 1e-30);
    const cross = du * ddv - dv * ddu;
    const crossRate = 6 * (du * this.#v.d - dv * this.#u.d);
    out.x = this.x + u * cos - v * sin;
    out.y = this.y + u * sin + v * cos;
    out.heading = this.heading + Math.atan2(dv, du);
    out.curvature = cross / (speed2 * Math.sqrt(speed2));
    out.sharpness = (crossRate - (3 * cross * (du * ddu + dv * ddv)) / speed2) / (speed2 * speed2);
    out.stretch = this.#stretch;
    runOn(out, s - this.s - along);
  }

  /** Newton's method within one interval of the table. */
  #parameterAt(arcLength: number): number {
    const i = Math.min(indexAt(this.#knots, arcLength), ARC_LENGTH_INTERVALS - 1);
    const from = i * this.#step;
    const wanted = arcLength - this.#knots[i]!.s;
    const whole = this.#knots[i + 1]!.s - this.#knots[i]!.s;
    let p = whole > 0 ? from + (this.#step * wanted) / whole : from;
    for (let n = 0; n < MAX_NEWTON_STEPS; n++) {
      const excess = this.#arcLength(from, p) - wanted;
      if (Math.abs(excess) < ARC_LENGTH_TOLERANCE) break;
      p = clamp(p - excess / this.#speedAt(p), from, from + this.#step);
    }
    return p;
  }

  #arcLength(from: number, to: number): number {
    let sum = 0;
    for (let i = 0; i < GAUSS_NODES.length; i++) {
      sum += GAUSS_WEIGHTS[i]! * this.#speedAt(from + (to - from) * GAUSS_NODES[i]!);
    }
    return sum * (to - from);
  }

  #speedAt(p: number): number {
    return norm(slopeAt(this.#u, p), slopeAt(this.#v, p));
  }
}

/** Where a file's geometries fall short of the road, the line carries straight on. */
function runOn(point: ReferencePoint, distance: number): void {
  if (distance === 0) return;
  point.x += distance * Math.cos(point.heading);
  point.y += distance * Math.sin(point.heading);
}

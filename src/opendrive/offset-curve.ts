import { wrapAngle } from "../geometry/angle.js";
import { clamp } from "../geometry/scalar.js";
import type { LanePoint } from "./network.js";
import {
  addProfiles,
  bendAt,
  cubicAt,
  indexAt,
  type Profile,
  SAME_PLACE,
  slopeAt,
  valueAt,
  ZERO,
} from "./piecewise.js";
import type { RoadRecord } from "./records.js";
import { emptyReferencePoint } from "./reference-line.js";

const reference = emptyReferencePoint();

/** A line along one lane section, such as a lane's centre or edge, given by its distance t(s) left of the reference line. */
export class OffsetCurve {
  private constructor(
    private readonly road: RoadRecord,
    private readonly start: number,
    private readonly end: number,
    private readonly t: Profile,
    /** The part of t that lies across level lanes, and so does not tilt with the road. */
    private readonly level: Profile,
  ) {}

  static centreLane(road: RoadRecord, start: number, end: number): OffsetCurve {
    return new OffsetCurve(road, start, end, addProfiles(ZERO, 1, road.laneOffset, start, end), ZERO);
  }

  /** The curve `share` of a lane's `width` further left. */
  shifted(share: number, width: Profile, level: boolean): OffsetCurve {
    const add = (profile: Profile): Profile => addProfiles(profile, share, width, this.start, this.end);
    return new OffsetCurve(this.road, this.start, this.end, add(this.t), level ? add(this.level) : this.level);
  }

  /** The width of a lane from this curve out to `border`, on the left (1) or the right (−1). */
  widthTo(border: Profile, side: number): Profile {
    return addProfiles(ZERO, side, addProfiles(border, -1, this.t, this.start, this.end), this.start, this.end);
  }

  /** Fills `out` as seen when travelling in `direction`, with no width. */
  pointAt(station: number, direction: 1 | -1, out: LanePoint): LanePoint {
    const { geometries, elevation, superelevation } = this.road;
    const s = clamp(station, this.start, this.end);
    // Records that start where the section ends belong to the next one.
    const within = Math.min(s + SAME_PLACE, this.end - SAME_PLACE);
    geometries[indexAt(geometries, within)]!.pointAt(s, reference);
    const height = cubicAt(elevation, within);
    let z = valueAt(height, s);
    let dz = slopeAt(height, s);

    // u is the offset in plan, with its first two derivatives by s.
    const offset = cubicAt(this.t, s);
    let u = valueAt(offset, s);
    let du = slopeAt(offset, s);
    let ddu = bendAt(offset, s);
    out.roll = 0;
    if (superelevation) {
      // t runs along the tilted surface: it covers t·cos(roll) in plan, and rises by t·sin(roll).
      const roll = cubicAt(superelevation, within);
      const level = cubicAt(this.level, s);
      const cos = Math.cos(valueAt(roll, s));
      const sin = Math.sin(valueAt(roll, s));
      const dRoll = slopeAt(roll, s);
      const t = u - valueAt(level, s);
      const dt = du - slopeAt(level, s);
      const ddt = ddu - bendAt(level, s);
      out.roll = direction * valueAt(roll, s);
      z += t * sin;
      dz += dt * sin + t * dRoll * cos;
      u += t * (cos - 1);
      du += dt * (cos - 1) - t * dRoll * sin;
      ddu += ddt * (cos - 1) - (2 * dt * dRoll + t * bendAt(roll, s)) * sin - t * dRoll * dRoll * cos;
    }

    // By arc length of the reference line, with tangent T and normal N: P = R + u·N, so P′ = (1 − κu)·T + u′·N.
    const { heading, curvature, sharpness, stretch } = reference;
    const ahead = 1 - curvature * u;
    const aside = du / stretch;
    const speed = Math.max(Math.sqrt(ahead * ahead + aside * aside), 1e-9);
    const turn =
      ahead * (curvature * ahead + ddu / (stretch * stretch)) + aside * (sharpness * u + 2 * curvature * aside);
    const skew = aside === 0 && ahead > 0 ? 0 : Math.atan2(aside, ahead);
    out.x = reference.x - u * Math.sin(heading);
    out.y = reference.y + u * Math.cos(heading);
    out.z = z;
    out.heading = wrapAngle(heading + skew + (direction === 1 ? 0 : Math.PI));
    out.curvature = (direction * turn) / (speed * speed * speed);
    out.pitch = dz === 0 ? 0 : direction * Math.atan(dz / (speed * stretch));
    out.width = 0;
    return out;
  }
}

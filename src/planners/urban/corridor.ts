import { wrapAngle } from "../../geometry/angle.js";
import { clamp } from "../../geometry/scalar.js";
import { emptyReferencePoint, type ReferencePath } from "../../road/town/reference-path.js";
import type { Configuration } from "./configuration.js";

/** m between samples, and how far they run behind and ahead of the car. */
export const SPACING = 0.5;
export const BEHIND = 12;
export const AHEAD = 52;
export const SAMPLES = (BEHIND + AHEAD) / SPACING + 1;

const point = emptyReferencePoint();

/** The stretch of the reference path that one search can reach, sampled for its hot loops. */
export class Corridor {
  /** The station of the first sample. */
  start = 0;
  readonly x = new Float64Array(SAMPLES);
  readonly y = new Float64Array(SAMPLES);
  readonly heading = new Float64Array(SAMPLES);
  readonly cos = new Float64Array(SAMPLES);
  readonly sin = new Float64Array(SAMPLES);
  readonly curvature = new Float64Array(SAMPLES);
  /** m/s that the car should not exceed there. */
  readonly speed = new Float64Array(SAMPLES);
  /** The offset of the opposite lane, or of another to pass in. NaN where there is none. */
  readonly otherLane = new Float64Array(SAMPLES);

  sample(path: Pick<ReferencePath, "pointAt">, station: number, speedAt: (station: number) => number): void {
    this.start = station - BEHIND;
    for (let i = 0; i < SAMPLES; i++) {
      path.pointAt(this.stationOf(i), point);
      this.x[i] = point.x;
      this.y[i] = point.y;
      this.heading[i] = point.heading;
      this.cos[i] = Math.cos(point.heading);
      this.sin[i] = Math.sin(point.heading);
      this.curvature[i] = point.curvature;
      this.speed[i] = speedAt(this.stationOf(i));
      this.otherLane[i] = Number.isNaN(point.passingLane) ? point.oppositeLane : point.passingLane;
    }
  }

  stationOf(index: number): number {
    return this.start + index * SPACING;
  }

  /** The nearest sample. */
  indexOf(station: number): number {
    return clamp((station - this.start) / SPACING + 0.5, 0, SAMPLES - 1) | 0;
  }

  speedAt(station: number): number {
    return this.speed[this.indexOf(station)]!;
  }

  /** rad that a configuration is turned to the left of the path. */
  headingError(at: Configuration): number {
    const i = this.indexOf(at.station);
    return wrapAngle(at.heading - this.heading[i]! - this.curvature[i]! * (at.station - this.stationOf(i)));
  }

  /** Corrects the station and offset of a configuration, walking from the station that it has. */
  locate(at: Configuration): void {
    const { x, y, cos, sin } = this;
    let i = this.indexOf(at.station);
    let along = (at.x - x[i]!) * cos[i]! + (at.y - y[i]!) * sin[i]!;
    const step = along > 0 ? 1 : -1;
    while (along * step > SPACING / 2 && i + step >= 0 && i + step < SAMPLES) {
      i += step;
      along = (at.x - x[i]!) * cos[i]! + (at.y - y[i]!) * sin[i]!;
    }
    at.station = this.stationOf(i) + along;
    at.offset = (at.y - y[i]!) * cos[i]! - (at.x - x[i]!) * sin[i]! - (this.curvature[i]! * along * along) / 2;
  }

  /** Puts a configuration beside a sample, parallel to the path. */
  place(index: number, offset: number, out: Configuration): Configuration {
    const curvature = this.curvature[index]!;
    out.cos = this.cos[index]!;
    out.sin = this.sin[index]!;
    out.x = this.x[index]! - offset * out.sin;
    out.y = this.y[index]! + offset * out.cos;
    out.heading = this.heading[index]!;
    out.curvature = curvature / Math.max(0.1, 1 - curvature * offset);
    out.station = this.stationOf(index);
    out.offset = offset;
    return out;
  }
}

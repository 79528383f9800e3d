import { lerp } from "../../geometry/scalar.js";
import { Configuration } from "./configuration.js";
import type { Corridor } from "./corridor.js";

/** m between two samples, at most. */
const SAMPLE_STEP = 0.5;

/** A clothoid arc, by the curvature and speed at its end. Length and speed are negative in reverse. */
export interface Arc {
  readonly length: number;
  readonly curvature: number;
  readonly speed: number;
  /** An index into EDGE_KINDS. */
  readonly kind: number;
}

export interface Sample {
  readonly at: Configuration;
  /** m driven since the start of the path, in either direction. */
  readonly distance: number;
  /** The arc that leads here. For the first sample, the one that leads on. */
  readonly arc: Arc;
}

/** A solution: arcs from a root, sampled closely. Its speeds are the search's conservative profile. */
export class Path {
  readonly samples: Sample[];
  readonly length: number;

  constructor(root: Configuration, arcs: readonly Arc[], corridor: Corridor) {
    const at = new Configuration().copy(root);
    at.speed = Math.sign(arcs[0]!.length) * Math.max(Math.abs(root.speed), Math.abs(arcs[0]!.speed));
    this.samples = [{ at: new Configuration().copy(at), distance: 0, arc: arcs[0]! }];
    let distance = 0;
    for (const arc of arcs) {
      const { curvature, speed } = at;
      const steps = Math.ceil(Math.abs(arc.length) / SAMPLE_STEP);
      for (let i = 1; i <= steps; i++) {
        at.advance(arc.length / steps, lerp(curvature, arc.curvature, i / steps));
        at.speed = Math.sign(arc.length) * Math.sqrt(lerp(speed ** 2, arc.speed ** 2, i / steps));
        corridor.locate(at);
        distance += Math.abs(arc.length) / steps;
        this.samples.push({ at: new Configuration().copy(at), distance, arc });
      }
    }
    this.length = distance;
  }

  /** The sample at which the step that holds `distance` ends. */
  indexAfter(distance: number): number {
    const { samples } = this;
    let i = Math.min(samples.length - 1, Math.max(1, Math.floor(distance / SAMPLE_STEP)));
    while (i < samples.length - 1 && samples[i]!.distance <= distance) i++;
    return i;
  }

  /** Past `end`, which is where a leg ends, the car is taken to roll on with its wheels held. */
  at(distance: number, out: Configuration, end = this.length): Configuration {
    const i = this.indexAfter(Math.min(distance, end - 1e-9));
    const from = this.samples[i - 1]!;
    const to = this.samples[i]!;
    const fraction = Math.min(1, (distance - from.distance) / (to.distance - from.distance));
    const length = Math.sign(to.arc.length) * (distance - from.distance);
    out.copy(from.at).advance(length, lerp(from.at.curvature, to.at.curvature, fraction));
    out.station = lerp(from.at.station, to.at.station, fraction);
    out.offset = lerp(from.at.offset, to.at.offset, fraction);
    return out;
  }

  /** 1 forward and −1 in reverse, from `distance` on. */
  directionAt(distance: number): number {
    return Math.sign(this.samples[this.indexAfter(distance)]!.arc.length);
  }

  /** The distance of the next cusp, or else of the end. */
  legEnd(distance: number): number {
    const { samples } = this;
    let i = this.indexAfter(distance);
    while (i + 1 < samples.length && samples[i + 1]!.arc.length * samples[i]!.arc.length > 0) i++;
    return samples[i]!.distance;
  }

  /** The arcs that are left from `distance` on. `speedAt` gives the speed at a sample. */
  arcsFrom(distance: number, speedAt: (index: number) => number): Arc[] {
    const arcs: Arc[] = [];
    let start = distance;
    for (let i = this.indexAfter(distance); i < this.samples.length; i++) {
      const { arc, distance: end } = this.samples[i]!;
      if (this.samples[i + 1]?.arc === arc || end - start < 1e-6) continue;
      const direction = Math.sign(arc.length);
      arcs.push({ ...arc, length: direction * (end - start), speed: direction * speedAt(i) });
      start = end;
    }
    return arcs;
  }
}

import type { Pose } from "../../../geometry/pose.js";
import { clamp, norm } from "../../../geometry/scalar.js";
import { cachedTable } from "../table-cache.js";
import type { CurvatureSpline } from "./motion.js";
import { type BoundaryProblem, Optimizer } from "./optimizer.js";
import type { VehicleModel } from "./vehicle-model.js";
import { VelocityProfile } from "./velocity-profile.js";

/** Rises with every change to the model or to how the table is built. */
const VERSION = 1;

const mirrored = (...values: number[]): number[] => [...values.map((value) => -value).reverse(), 0, ...values];

/**
 * The five dimensions. Δx and Δy are a range in m and a bearing, and curvatures and lengths are scaled by the range,
 * which makes the parameters nearly linear between entries. Then Δθ, the initial curvature, and the speed in m/s.
 */
const RANGES = [2, 5, 10, 20, 50];
const BEARINGS = mirrored(0.08, 0.2, 0.4, 0.7, 1.1);
const HEADINGS = mirrored(0.15, 0.45, 0.9, 1.5, 2.2);
const CURVATURES = mirrored(0.7, 2);
const SPEEDS = [1.5, 5, 12, 30];
const AXES = [RANGES, BEARINGS, HEADINGS, CURVATURES, SPEEDS];
/** κ1, κ2 and s_f. */
const ENTRY = 3;
const SIZE = AXES.reduce((size, axis) => size * axis.length, ENTRY);
/** Of the range. */
const TOLERANCE = 2e-4;
/** The knots that are sampled, for a spline of 1 m. */
const SAMPLED_KNOTS = Array.from({ length: 33 }, (_, i) => (i - 16) * 0.75);
/** How far the car's limits may move a scaled knot before its entry would mislead those who interpolate beside it. */
const MAX_SHIFT = 0.3;

/** Section 4.4: a first guess at the spline that reaches a goal. */
export class SeedTable {
  readonly #entries: Float32Array;
  readonly #cell = new Int32Array(AXES.length);
  readonly #fraction = new Float64Array(AXES.length);

  constructor(model: VehicleModel) {
    this.#entries = cachedTable("seeds", [VERSION, AXES, model], SIZE, () => buildTable(model));
  }

  /** Interpolates κ1, κ2 and s_f between the 32 entries around a goal, for the spline's own κ0. */
  seed(goal: Pose, speed: number, spline: CurvatureSpline): void {
    const range = norm(goal.x, goal.y);
    this.#place(0, range);
    this.#place(1, Math.atan2(goal.y, goal.x));
    this.#place(2, goal.heading);
    this.#place(3, spline.k0 * range);
    this.#place(4, speed);
    spline.k1 = spline.k2 = spline.length = 0;
    for (let corner = 0; corner < 1 << AXES.length; corner++) {
      let weight = 1;
      let index = 0;
      for (let axis = 0; axis < AXES.length; axis++) {
        const upper = (corner >> axis) & 1;
        weight *= upper ? this.#fraction[axis]! : 1 - this.#fraction[axis]!;
        index = index * AXES[axis]!.length + this.#cell[axis]! + upper;
      }
      spline.k1 += (weight * this.#entries[ENTRY * index]!) / range;
      spline.k2 += (weight * this.#entries[ENTRY * index + 1]!) / range;
      spline.length += weight * this.#entries[ENTRY * index + 2]! * range;
    }
  }

  #place(axis: number, value: number): void {
    const knots = AXES[axis]!;
    let cell = 0;
    while (cell < knots.length - 2 && knots[cell + 1]! < value) cell++;
    this.#cell[axis] = cell;
    this.#fraction[axis] = clamp((value - knots[cell]!) / (knots[cell + 1]! - knots[cell]!), 0, 1);
  }
}

/**
 * Fig. 4: the sampled spline that ends nearest to each entry is optimised to reach it. That is done for a car without
 * limits, whose answer holds at every range and speed, and then again for the real car. An entry that the real car
 * cannot reach keeps the first answer, so that it still serves its neighbours.
 */
function buildTable(model: VehicleModel): Float32Array {
  const entries = new Float32Array(SIZE);
  const unlimited = new Optimizer({ ...model, maxCurvature: 1e9, maxCurvatureRate: 1e9 });
  const real = new Optimizer(model);
  const samples = CURVATURES.map((k0) => sampleSplines(unlimited, k0));
  const shapes = BEARINGS.flatMap((bearing) =>
    HEADINGS.flatMap((heading) =>
      samples.map((sampled) => {
        const spline = { ...nearestSample(sampled, bearing, heading).spline };
        unlimited.optimize(problemOf(spline.k0, CRAWL, 1, bearing, heading), spline, TOLERANCE);
        return { bearing, heading, spline };
      }),
    ),
  );
  let at = 0;
  for (const range of RANGES) {
    for (const { bearing, heading, spline: unit } of shapes) {
      for (const speed of SPEEDS) {
        const spline = scaled(unit, range);
        const problem = problemOf(spline.k0, speed, range, bearing, heading);
        const reached = isNearlyDrivable(model, spline) && real.optimize(problem, spline, TOLERANCE * range) < 0.01;
        const own = scaled(spline, 1 / range);
        const { k1, k2, length } = reached && norm(own.k1 - unit.k1, own.k2 - unit.k2) < MAX_SHIFT ? own : unit;
        entries.set([k1, k2, length], ENTRY * at++);
      }
    }
  }
  return entries;
}

/** m/s at which a spline of 1 m takes some forty steps. */
const CRAWL = 0.25;

interface Sample {
  /** Scaled to end 1 m away. */
  readonly spline: CurvatureSpline;
  readonly bearing: number;
  readonly heading: number;
}

function sampleSplines({ car }: Optimizer, k0: number): Sample[] {
  return SAMPLED_KNOTS.flatMap((k1) =>
    SAMPLED_KNOTS.flatMap((k2) => {
      const spline = { k0, k1, k2, length: 1 };
      car.simulate(k0, CRAWL, spline, VelocityProfile.constant(CRAWL));
      const range = norm(car.x, car.y);
      // One that curls back on itself is no way to get anywhere.
      if (range < 0.5) return [];
      return { spline: { ...scaled(spline, 1 / range), k0 }, bearing: Math.atan2(car.y, car.x), heading: car.heading };
    }),
  );
}

function nearestSample(samples: readonly Sample[], bearing: number, heading: number): Sample {
  const miss = (sample: Sample): number => norm(2 * (sample.bearing - bearing), sample.heading - heading);
  return samples.reduce((best, sample) => (miss(sample) < miss(best) ? sample : best));
}

function problemOf(curvature: number, speed: number, range: number, bearing: number, heading: number): BoundaryProblem {
  const goal = { x: range * Math.cos(bearing), y: range * Math.sin(bearing), heading };
  return { curvature, speed, profile: VelocityProfile.constant(speed), goal };
}

function scaled({ k0, k1, k2, length }: CurvatureSpline, factor: number): CurvatureSpline {
  return { k0: k0 / factor, k1: k1 / factor, k2: k2 / factor, length: length * factor };
}

function isNearlyDrivable({ maxCurvature }: VehicleModel, { k0, k1, k2 }: CurvatureSpline): boolean {
  return Math.max(Math.abs(k0), Math.abs(k1), Math.abs(k2) / 2) <= maxCurvature;
}

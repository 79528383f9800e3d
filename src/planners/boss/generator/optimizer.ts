import { solve3 } from "../../../geometry/linear.js";
import type { Pose } from "../../../geometry/pose.js";
import { clamp, norm } from "../../../geometry/scalar.js";
import type { CurvatureSpline } from "./motion.js";
import { MotionModel } from "./motion-model.js";
import type { VehicleModel } from "./vehicle-model.js";
import type { VelocityProfile } from "./velocity-profile.js";

/** m of endpoint error that a radian of heading counts as: about what it moves the car's nose. */
export const HEADING_WEIGHT = 3;
const MAX_ITERATIONS = 12;
/** Iterations in a row that may bring no real gain before the method counts as diverged. */
const PATIENCE = 2;
const REAL_GAIN = 0.9;
/** The nudge of the central differences, and the largest correction: rad of turning, or a share of the length. */
const NUDGE = 1e-3;
const MAX_TURN = 2;
const MAX_STRETCH = 0.3;

/** What stays fixed while a spline is optimised, in the frame of `MotionModel`. */
export interface BoundaryProblem {
  curvature: number;
  speed: number;
  profile: VelocityProfile;
  readonly goal: Pose;
}

/** Section 4.5: Newton's method on κ1, κ2 and s_f, with a Jacobian from central differences of the vehicle model. */
export class Optimizer {
  /** Of the last call. */
  iterations = 0;
  readonly car: MotionModel;
  readonly #trial: CurvatureSpline = { k0: 0, k1: 0, k2: 0, length: 0 };
  readonly #nudged: CurvatureSpline = { k0: 0, k1: 0, k2: 0, length: 0 };
  readonly #residual = new Float64Array(3);
  readonly #jacobian = new Float64Array(9);
  readonly #correction = new Float64Array(3);

  constructor(model: VehicleModel) {
    this.car = new MotionModel(model);
  }

  /** Replaces `spline` by the best of the optimisation's history, and returns its endpoint error in m. */
  optimize(problem: BoundaryProblem, spline: CurvatureSpline, tolerance: number): number {
    const trial = copySpline(spline, this.#trial);
    let least = this.#measure(problem, trial);
    let stalled = 0;
    this.iterations = 0;
    while (least > tolerance && stalled < PATIENCE && this.iterations < MAX_ITERATIONS && this.#correct(problem)) {
      this.iterations++;
      const error = this.#measure(problem, trial);
      stalled = error < REAL_GAIN * least ? 0 : stalled + 1;
      if (error < least) {
        least = error;
        copySpline(trial, spline);
      }
    }
    return least;
  }

  /** Eq. 5. */
  #measure({ curvature, speed, profile, goal }: BoundaryProblem, spline: CurvatureSpline): number {
    const { car } = this;
    const residual = this.#residual;
    car.simulate(curvature, speed, spline, profile);
    residual[0] = goal.x - car.x;
    residual[1] = goal.y - car.y;
    residual[2] = goal.heading - car.heading;
    return norm(norm(residual[0], residual[1]), HEADING_WEIGHT * residual[2]);
  }

  /** Eq. 8. False where the car's limits have made the Jacobian singular. */
  #correct(problem: BoundaryProblem): boolean {
    const trial = this.#trial;
    const { length } = trial;
    this.#jacobian.fill(0);
    for (let column = 0; column < 3; column++) {
      this.#addDifference(problem, column, NUDGE);
      this.#addDifference(problem, column, -NUDGE);
    }
    const step = this.#correction;
    if (!solve3(this.#jacobian, this.#residual, step)) return false;
    const turn = Math.max(Math.abs(step[0]!), Math.abs(step[1]!));
    const damping = clamp(Math.min(MAX_TURN / turn, MAX_STRETCH / Math.abs(step[2]!)), 0, 1);
    trial.k1 += (damping * step[0]!) / length;
    trial.k2 += (damping * step[1]!) / length;
    trial.length += damping * step[2]! * length;
    return true;
  }

  #addDifference({ curvature, speed, profile }: BoundaryProblem, column: number, nudge: number): void {
    const { car } = this;
    const nudged = copySpline(this.#trial, this.#nudged);
    if (column === 0) nudged.k1 += nudge / nudged.length;
    else if (column === 1) nudged.k2 += nudge / nudged.length;
    else nudged.length *= 1 + nudge;
    car.simulate(curvature, speed, nudged, profile);
    this.#jacobian[column]! += car.x / (2 * nudge);
    this.#jacobian[3 + column]! += car.y / (2 * nudge);
    this.#jacobian[6 + column]! += car.heading / (2 * nudge);
  }
}

function copySpline(from: CurvatureSpline, to: CurvatureSpline): CurvatureSpline {
  to.k0 = from.k0;
  to.k1 = from.k1;
  to.k2 = from.k2;
  to.length = from.length;
  return to;
}

import { wrapAngle } from "../../../geometry/angle.js";
import type { Pose } from "../../../geometry/pose.js";
import { norm } from "../../../geometry/scalar.js";
import type { Motion } from "./motion.js";
import { type BoundaryProblem, Optimizer } from "./optimizer.js";
import { SeedTable } from "./seed-table.js";
import type { VehicleModel, VehicleState } from "./vehicle-model.js";
import { VelocityProfile } from "./velocity-profile.js";

export interface GeneratorOptions {
  /** m of endpoint error at which the optimisation ends. */
  readonly tolerance: number;
  /** m of endpoint error up to which the best trajectory to a goal out of reach is still accepted. */
  readonly acceptable: number;
  /** Without the table, the first guess is a straight line. */
  readonly seeded: boolean;
}

const DEFAULTS: GeneratorOptions = { tolerance: 0.01, acceptable: 0.1, seeded: true };
/** m. A nearer goal has no direction to speak of. */
const MIN_RANGE = 1e-3;

/** The model-predictive trajectory generator of section 4. All poses are of the rear axle. */
export class TrajectoryGenerator {
  readonly #options: GeneratorOptions;
  readonly #optimizer: Optimizer;
  readonly #table: SeedTable | undefined;
  readonly #problem: BoundaryProblem = {
    curvature: 0,
    speed: 0,
    profile: VelocityProfile.constant(0),
    goal: { x: 0, y: 0, heading: 0 },
  };

  constructor(
    readonly model: VehicleModel,
    options: Partial<GeneratorOptions> = {},
  ) {
    this.#options = { ...DEFAULTS, ...options };
    this.#optimizer = new Optimizer(model);
    this.#table = this.#options.seeded ? new SeedTable(model) : undefined;
  }

  /**
   * Writes into `out` the trajectory that ends nearest to `goal`, forwards or in reverse as the profile says, and tells
   * whether it is near enough. A `k0` other than the car's curvature makes it a sharp trajectory.
   */
  generate(start: VehicleState, goal: Pose, profile: VelocityProfile, out: Motion, k0 = start.curvature): boolean {
    const problem = this.#problem;
    const { direction } = profile;
    const cos = Math.cos(start.heading);
    const sin = Math.sin(start.heading);
    problem.curvature = start.curvature;
    problem.speed = Math.max(0, direction * start.speed);
    problem.profile = profile;
    // Reversing is driving forwards in a mirror that stands across the car.
    problem.goal.x = direction * ((goal.x - start.x) * cos + (goal.y - start.y) * sin);
    problem.goal.y = (goal.y - start.y) * cos - (goal.x - start.x) * sin;
    problem.goal.heading = direction * wrapAngle(goal.heading - start.heading);
    const range = norm(problem.goal.x, problem.goal.y);
    out.k0 = k0;
    out.k1 = out.k2 = 0;
    out.length = Math.max(range, MIN_RANGE);
    if (range > MIN_RANGE) this.#table?.seed(problem.goal, (problem.speed + profile.traverseSpeed) / 2, out);
    out.error = this.#optimizer.optimize(problem, out, this.#options.tolerance);
    out.iterations = this.#optimizer.iterations;
    this.simulate(start, profile, out);
    return out.error <= this.#options.acceptable;
  }

  /** Fills in the states of a motion whose spline is given. */
  simulate(start: VehicleState, profile: VelocityProfile, motion: Motion): void {
    const { direction } = profile;
    this.#optimizer.car.simulate(start.curvature, Math.max(0, direction * start.speed), motion, profile, motion);
    const { x, y, heading, speed } = motion;
    const cos = Math.cos(start.heading);
    const sin = Math.sin(start.heading);
    for (let i = 0; i < motion.count; i++) {
      const ahead = direction * x[i]!;
      x[i] = start.x + ahead * cos - y[i]! * sin;
      y[i] = start.y + ahead * sin + y[i]! * cos;
      heading[i] = start.heading + direction * heading[i]!;
      speed[i]! *= direction;
    }
  }
}

import { wrapAngle } from "../../geometry/angle.js";
import { solve3 } from "../../geometry/linear.js";
import { clamp, norm } from "../../geometry/scalar.js";
import { Configuration } from "./configuration.js";
import type { Corridor } from "./corridor.js";
import { slowedTowards, type VehicleModel } from "./model.js";
import { EDGE_LENGTH } from "./settings.js";

/** The paper's accuracy at the end point: m in x and y, rad, and 1/m. */
const POSITION_TOLERANCE = 0.1;
const HEADING_TOLERANCE = Math.PI / 180;
const CURVATURE_TOLERANCE = 1e-5;
const MAX_ROUNDS = 6;
const MAX_ARCS = 24;
/** The polynomial is integrated over this many pieces. */
const PIECES = 6;
/** The finite differences in q1, q2 and s. */
const NUDGE = Float64Array.of(1e-5, 1e-5, 1e-3);

/**
 * Section III-B: joins two configurations by a cubic curvature polynomial, held as its knots q = [q1, q2, s] with
 * q3 the goal's curvature. Newton's method shapes first the bare polynomial, and then the path of the vehicle model.
 */
export class OneShot {
  /** The answer: so many arcs of one length, each with the curvature and speed at its end. */
  arcs = 0;
  readonly curvatures = new Float64Array(MAX_ARCS);
  readonly speeds = new Float64Array(MAX_ARCS);

  readonly #q = new Float64Array(3);
  readonly #error = new Float64Array(3);
  readonly #jacobian = new Float64Array(9);
  readonly #step = new Float64Array(3);
  readonly #start = new Configuration();
  readonly #goal = new Configuration();
  readonly #end = new Configuration();

  constructor(
    private readonly model: VehicleModel,
    private readonly corridor: Corridor,
  ) {}

  get arcLength(): number {
    return this.#q[2]! / this.arcs;
  }

  /** False if the model cannot reach the goal. Obstacles are not considered. `start` drives forward. */
  connect(start: Configuration, goal: Configuration): boolean {
    this.#start.copy(start);
    this.#goal.copy(goal).heading = start.heading + wrapAngle(goal.heading - start.heading);
    this.#guess();
    if (!this.#newton(false)) return false;
    this.arcs = Math.ceil(this.#q[2]! / EDGE_LENGTH);
    if (this.arcs > MAX_ARCS) return false;
    for (let i = 0, speed = start.speed; i < this.arcs; i++) {
      const wanted = this.corridor.speedAt(start.station + ((goal.station - start.station) * (i + 1)) / this.arcs);
      speed = this.speeds[i] = slowedTowards(speed, wanted, this.arcLength);
    }
    if (Math.abs(goal.curvature) > this.model.maxCurvatureAt(this.speeds[this.arcs - 1]!)) return false;
    return this.#newton(true) && Math.abs(this.#end.curvature - goal.curvature) <= CURVATURE_TOLERANCE;
  }

  /** For small angles to the chord both end conditions are linear in the knots. */
  #guess(): void {
    const start = this.#start;
    const goal = this.#goal;
    const dx = goal.x - start.x;
    const dy = goal.y - start.y;
    const bearing = Math.atan2(dy * start.cos - dx * start.sin, dx * start.cos + dy * start.sin);
    const turn = goal.heading - start.heading;
    const length = norm(dx, dy) * (1 + (turn * turn) / 24 + (2 * bearing - turn) ** 2 / 40);
    this.#q[2] = length;
    this.#q[0] = (bearing - 0.2 * turn) / length / 0.225 - (10 * start.curvature - goal.curvature) / 27;
    this.#matchHeading();
  }

  /** The polynomial turns by s·(c0 + 3·q1 + 3·q2 + q3) / 8, so q2 can make the error in heading zero. */
  #matchHeading(): void {
    const turn = this.#goal.heading - this.#start.heading;
    this.#q[1] = ((8 * turn) / this.#q[2]! - this.#start.curvature - this.#goal.curvature) / 3 - this.#q[0]!;
  }

  #newton(withModel: boolean): boolean {
    const q = this.#q;
    const error = this.#error;
    let alpha = 1;
    let lastMiss = Number.POSITIVE_INFINITY;
    for (let round = 0; round < MAX_ROUNDS && q[2]! > 1 && q[2]! < MAX_ARCS * EDGE_LENGTH; round++) {
      this.#shoot(withModel);
      error[0] = this.#goal.x - this.#end.x;
      error[1] = this.#goal.y - this.#end.y;
      error[2] = this.#goal.heading - this.#end.heading;
      // As a distance, so that the tolerance holds in x and y however the map is turned.
      if (norm(error[0], error[1]) <= POSITION_TOLERANCE && Math.abs(error[2]) <= HEADING_TOLERANCE) return true;
      const miss = Math.abs(error[0]) + Math.abs(error[1]);
      alpha = clamp((alpha * lastMiss) / miss, 0.1, 1);
      lastMiss = miss;
      this.#differentiate(withModel);
      if (!solve3(this.#jacobian, error, this.#step)) return false;
      for (let i = 0; i < 3; i++) q[i]! += alpha * this.#step[i]!;
      if (!withModel) this.#matchHeading();
    }
    return false;
  }

  #differentiate(withModel: boolean): void {
    const { x, y, heading } = this.#end;
    for (let i = 0; i < 3; i++) {
      this.#q[i]! += NUDGE[i]!;
      this.#shoot(withModel);
      this.#q[i]! -= NUDGE[i]!;
      this.#jacobian[i] = (this.#end.x - x) / NUDGE[i]!;
      this.#jacobian[3 + i] = (this.#end.y - y) / NUDGE[i]!;
      this.#jacobian[6 + i] = (this.#end.heading - heading) / NUDGE[i]!;
    }
  }

  /** f_poly, or f_model (Predict of Algorithm 1). */
  #shoot(withModel: boolean): void {
    const end = this.#end.copy(this.#start);
    const q0 = end.curvature;
    const q1 = this.#q[0]!;
    const q2 = this.#q[1]!;
    const q3 = this.#goal.curvature;
    // The paper's a, b and c, for a length of 1.
    const a = -(11 * q0 - 18 * q1 + 9 * q2 - 2 * q3) / 2;
    const b = (9 * (2 * q0 - 5 * q1 + 4 * q2 - q3)) / 2;
    const c = (-9 * (q0 - 3 * q1 + 3 * q2 - q3)) / 2;
    const count = withModel ? this.arcs : PIECES;
    const length = this.#q[2]! / count;
    for (let i = 0; i < count; i++) {
      const u = (i + 1) / count;
      let curvature = q0 + u * (a + u * (b + u * c));
      if (withModel) {
        curvature = this.model.feasibleCurvature(end.curvature, curvature, length, end.speed, this.speeds[i]!);
        this.curvatures[i] = curvature;
        end.speed = this.speeds[i]!;
        end.advance(length, curvature);
      } else {
        // The clothoid that turns exactly as far as the polynomial does on this piece.
        const bulge = (b + 3 * c * (u - 0.5 / count)) / (6 * count * count);
        end.curvature -= bulge;
        end.advance(length, curvature - bulge);
        end.curvature = curvature;
      }
    }
  }
}

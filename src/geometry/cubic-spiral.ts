import { wrapAngle } from "./angle.js";
import { solve3 } from "./linear.js";
import type { PathPoint } from "./pose.js";
import { norm } from "./scalar.js";

/** Simpson's rule needs an even count. With 16 intervals a lane change ends within a tenth of a millimetre. */
const INTERVALS = 16;
const MAX_ROUNDS = 20;
/** m and rad at the end point. */
const TOLERANCE = 1e-5;

const jacobian = new Float64Array(9);
const miss = new Float64Array(3);
const correction = new Float64Array(3);

// The heading gained up to the fraction u of the way, per unit of length and of each knot's curvature:
// the integrals of the cubic Lagrange basis on 0, 1/3, 2/3 and 1.
const turn0 = (u: number): number => u * (1 + u * (-2.75 + u * (3 - 1.125 * u)));
const turn1 = (u: number): number => u * u * (4.5 + u * (-7.5 + 3.375 * u));
const turn2 = (u: number): number => u * u * (-2.25 + u * (6 - 3.375 * u));
const turn3 = (u: number): number => u * u * (0.5 + u * (-1.5 + 1.125 * u));

/**
 * A path whose curvature is a cubic in arc length (Kelly and Nagy, 2003). It is held as the curvatures at four
 * evenly spaced knots, which keeps Newton's method well conditioned (McNaughton et al., 2011).
 */
export class CubicSpiral {
  length = 0;
  #heading = 0;
  #k0 = 0;
  #k1 = 0;
  #k2 = 0;
  #k3 = 0;

  /** `u` is the fraction of the length. */
  headingAt(u: number): number {
    const turn = this.#k0 * turn0(u) + this.#k1 * turn1(u) + this.#k2 * turn2(u) + this.#k3 * turn3(u);
    return this.#heading + this.length * turn;
  }

  curvatureAt(u: number): number {
    const a = 3 * u;
    const b = a - 1;
    const c = a - 2;
    const d = a - 3;
    return ((this.#k3 * a - this.#k0 * d) * b * c) / 6 + ((this.#k1 * c - this.#k2 * b) * a * d) / 2;
  }

  /** Shapes the spiral to join two poses and their curvatures. False if Newton's method does not converge. */
  connect(from: PathPoint, to: PathPoint): boolean {
    const dx = to.x - from.x;
    const dy = to.y - from.y;
    const turn = wrapAngle(to.heading - from.heading);
    this.#heading = from.heading;
    this.#k0 = from.curvature;
    this.#k3 = to.curvature;
    this.#guess(norm(dx, dy), wrapAngle(from.heading - Math.atan2(dy, dx)), turn);
    for (let round = 0; round < MAX_ROUNDS && this.length > 0; round++) {
      this.#linearise(dx, dy, turn);
      if (Math.abs(miss[0]!) + Math.abs(miss[1]!) + Math.abs(miss[2]!) < TOLERANCE) return true;
      if (!solve3(jacobian, miss, correction)) return false;
      this.#k1 += correction[0]!;
      this.#k2 += correction[1]!;
      this.length += correction[2]!;
    }
    return false;
  }

  /** The exact answer for small angles to the chord, where both end conditions are linear in the inner knots. */
  #guess(chord: number, angleToChord: number, turn: number): void {
    const sum = ((8 * turn) / chord - this.#k0 - this.#k3) / 3;
    const weighted = -angleToChord / chord - (13 / 120) * this.#k0 - this.#k3 / 60;
    this.#k1 = (weighted - 0.075 * sum) / 0.225;
    this.#k2 = sum - this.#k1;
    this.length = chord;
  }

  /** Fills in how far the end is from its goal, and its derivatives by the two inner knots and the length. */
  #linearise(dx: number, dy: number, turn: number): void {
    const length = this.length;
    let x = 0;
    let y = 0;
    jacobian.fill(0);
    for (let i = 0; i <= INTERVALS; i++) {
      const u = i / INTERVALS;
      const weight = (i === 0 || i === INTERVALS ? 1 : i % 2 === 1 ? 4 : 2) / (3 * INTERVALS);
      const heading = this.headingAt(u);
      const cos = weight * Math.cos(heading);
      const sin = weight * Math.sin(heading);
      const byKnot1 = length * length * turn1(u);
      const byKnot2 = length * length * turn2(u);
      const turned = heading - this.#heading;
      x += length * cos;
      y += length * sin;
      jacobian[0]! -= sin * byKnot1;
      jacobian[1]! -= sin * byKnot2;
      jacobian[2]! += cos - sin * turned;
      jacobian[3]! += cos * byKnot1;
      jacobian[4]! += cos * byKnot2;
      jacobian[5]! += sin + cos * turned;
    }
    const turned = this.headingAt(1) - this.#heading;
    jacobian[6] = length * turn1(1);
    jacobian[7] = length * turn2(1);
    jacobian[8] = turned / length;
    miss[0] = dx - x;
    miss[1] = dy - y;
    miss[2] = turn - turned;
  }
}

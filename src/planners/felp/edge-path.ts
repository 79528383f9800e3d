import { CubicSpiral } from "../../geometry/cubic-spiral.js";
import type { PathPoint } from "../../geometry/pose.js";
import { lerp } from "../../geometry/scalar.js";
import { LINE_TOLERANCE } from "../../road/registration.js";
import type { Vehicle } from "../../vehicle/vehicle.js";

const INTERVALS = 32;

/** The rear axle relative to a lane's centre: m to the left, and the heading and curvature beyond the lane's own. */
export interface Lateral {
  offset: number;
  angle: number;
  curvature: number;
}

const spiral = new CubicSpiral();
const start: PathPoint = { x: 0, y: 0, heading: 0, curvature: 0 };
const goal: PathPoint = { x: 0, y: 0, heading: 0, curvature: 0 };

/**
 * The path σ of an edge: a cubic spiral from a lateral state to a lane's centre. It is solved with the lane
 * straightened, and bends with the lane when it is laid on the road. A spiral solved in the plane cannot follow
 * a step in the road's curvature, so it would cut every corner where a line meets an arc.
 */
export class EdgePath {
  /** m along the lane. */
  length = 0;
  /** m along at which the box first reaches into the lane, and at which it is last in the one it comes from. */
  entersAt = 0;
  leavesAt = 0;
  /** The largest curvature in 1/m, and its largest change in 1/m². */
  peakCurvature = 0;
  peakSharpness = 0;
  readonly #along = new Float64Array(INTERVALS + 1);
  readonly #offset = new Float64Array(INTERVALS + 1);
  readonly #angle = new Float64Array(INTERVALS + 1);
  readonly #curvature = new Float64Array(INTERVALS + 1);

  /** False where no spiral joins the two. */
  solve(from: Lateral, length: number): boolean {
    start.y = from.offset;
    start.heading = from.angle;
    start.curvature = from.curvature;
    goal.x = length;
    if (!spiral.connect(start, goal)) return false;
    this.length = length;
    return this.#tabulate(from);
  }

  /** Finds `entersAt` and `leavesAt`. `side` is 1 where the car comes from the lane on the left, −1 from the right. */
  findCrossing(vehicle: Vehicle, laneWidth: number, side: number): void {
    const front = vehicle.rearAxle + vehicle.length / 2;
    const rear = vehicle.rearAxle - vehicle.length / 2;
    this.entersAt = this.length;
    this.leavesAt = 0;
    let nearBefore = 0;
    for (let i = 0; i <= INTERVALS; i++) {
      // Small angles: a lane change never turns by more than 25°.
      const ofFront = side * (this.#offset[i]! + front * this.#angle[i]!);
      const ofRear = side * (this.#offset[i]! + rear * this.#angle[i]!);
      const near = Math.min(ofFront, ofRear) - vehicle.width / 2 - laneWidth / 2 + LINE_TOLERANCE;
      const far = Math.max(ofFront, ofRear) + vehicle.width / 2 - laneWidth / 2 - LINE_TOLERANCE;
      if (near < 0 && this.entersAt === this.length) {
        this.entersAt = i === 0 ? 0 : lerp(this.#along[i - 1]!, this.#along[i]!, nearBefore / (nearBefore - near));
      }
      if (far > 0) this.leavesAt = this.#along[Math.min(i + 1, INTERVALS)]!;
      nearBefore = near;
    }
  }

  /** Past its end the path is the lane's centre. */
  at(along: number, out: Lateral): Lateral {
    const x = Math.max(0, Math.min(along, this.length));
    let i = Math.min(INTERVALS - 1, Math.floor((x / this.length) * INTERVALS));
    while (i > 0 && this.#along[i]! > x) i--;
    while (i < INTERVALS - 1 && this.#along[i + 1]! < x) i++;
    const fraction = (x - this.#along[i]!) / (this.#along[i + 1]! - this.#along[i]!);
    out.offset = lerp(this.#offset[i]!, this.#offset[i + 1]!, fraction);
    out.angle = lerp(this.#angle[i]!, this.#angle[i + 1]!, fraction);
    out.curvature = lerp(this.#curvature[i]!, this.#curvature[i + 1]!, fraction);
    return out;
  }

  #tabulate(from: Lateral): boolean {
    const step = spiral.length / INTERVALS;
    this.#offset[0] = from.offset;
    this.#angle[0] = from.angle;
    this.#curvature[0] = from.curvature;
    this.peakCurvature = Math.abs(from.curvature);
    this.peakSharpness = 0;
    for (let i = 1; i <= INTERVALS; i++) {
      const angle = spiral.headingAt(i / INTERVALS);
      const curvature = spiral.curvatureAt(i / INTERVALS);
      // The mean heading of the interval, by Simpson's rule.
      const mean = (this.#angle[i - 1]! + 4 * spiral.headingAt((i - 0.5) / INTERVALS) + angle) / 6;
      if (Math.abs(mean) >= Math.PI / 2) return false;
      this.#along[i] = this.#along[i - 1]! + step * Math.cos(mean);
      this.#offset[i] = this.#offset[i - 1]! + step * Math.sin(mean);
      this.#angle[i] = angle;
      this.#curvature[i] = curvature;
      this.peakCurvature = Math.max(this.peakCurvature, Math.abs(curvature));
      this.peakSharpness = Math.max(this.peakSharpness, Math.abs(curvature - this.#curvature[i - 1]!) / step);
    }
    this.#along[INTERVALS] = this.length;
    this.#offset[INTERVALS] = this.#angle[INTERVALS] = this.#curvature[INTERVALS] = 0;
    return true;
  }
}

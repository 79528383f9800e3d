import { wrapAngle } from "../geometry/angle.js";
import type { Pose } from "../geometry/pose.js";
import { norm } from "../geometry/scalar.js";
import { Estimator } from "./estimator.js";

/** m/s under which tyres hardly slip. */
const MEASURABLE = 3;
/** rad: the doubt about one step's direction of travel. */
const NOISE = 0.003;

/**
 * In a bend the rear tyres slip outwards, so a car points further into it than it travels: by `compliance` rad for
 * each m/s² sideways. This measures that from the rear axle's track. It falls to 0 for a car that does not slip.
 */
export class Slip {
  /** rad/s over the last step. */
  yawRate = 0;
  readonly #model = new Estimator([{ guess: 0.007, doubt: 0.01, drift: 0.0003, min: 0, max: 0.04 }]);
  readonly #last: Pose = { x: Number.NaN, y: Number.NaN, heading: Number.NaN };

  get compliance(): number {
    return this.#model.values[0]!;
  }

  /** Call on every step, with the rear axle's pose. */
  observe(x: number, y: number, heading: number, speed: number): void {
    const last = this.#last;
    const distance = norm(x - last.x, y - last.y);
    const turned = wrapAngle(heading - last.heading);
    this.yawRate = distance > 0 ? (turned * Math.abs(speed)) / distance : 0;
    if (speed > MEASURABLE && distance > 0) {
      const slip = wrapAngle(last.heading + turned / 2 - Math.atan2(y - last.y, x - last.x));
      this.#model.features[0] = speed * this.yawRate;
      this.#model.learn(slip, NOISE, distance / speed);
    }
    last.x = x;
    last.y = y;
    last.heading = heading;
  }
}

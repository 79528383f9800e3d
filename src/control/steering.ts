import { wrapAngle } from "../geometry/angle.js";
import { clamp, lerp } from "../geometry/scalar.js";
import { Estimator } from "./estimator.js";

/** A car's steering, as its simulator describes it. */
export interface SteeringGear {
  readonly wheelbase: number;
  /** m between the front wheels. */
  readonly track: number;
  /** rad at full lock, standing. */
  readonly maxWheelAngle: number;
  /** The share of that angle which is left at a speed: [m/s, share], by rising speed. */
  readonly steeringCurve: readonly (readonly [number, number])[];
}

/** m/s under which turning is too slight to measure. */
const MEASURABLE = 0.3;
/** s from a command to the car's turning, typically. */
const LAG = 0.12;
/** rad: the doubt about one step's measured angle. */
const NOISE = 0.004;
/** m/s to which the understeer is scaled. */
const CRUISE = 20;

const [GAIN, ACKERMANN, UNDERSTEER] = [0, 1, 2];

/**
 * Turns a bicycle's steering angle into a share of full lock. The wheel must turn further than the bicycle's, since it
 * may be the inner one and since tyres slip: `wheel = angle · (gain + ackermann · |angle| + understeer · speed²)`.
 * The three are fitted to how the car turns.
 */
export class Steering {
  /** From −1 to 1, positive left. */
  lock = 0;
  readonly #gear: SteeringGear;
  readonly #dt: number;
  readonly #model: Estimator;
  #commanded = 0;
  #wheel = 0;
  #heading = Number.NaN;
  #speed = 0;

  constructor(gear: SteeringGear, dt: number) {
    this.#gear = gear;
    this.#dt = dt;
    const innerWheel = gear.track / (2 * gear.wheelbase);
    this.#model = new Estimator([
      { guess: 1, doubt: 0.1, drift: 0.005, min: 0.5, max: 3 },
      { guess: innerWheel / 2, doubt: 0.2, drift: 0.005, min: -0.5, max: 1 },
      { guess: 0.25, doubt: 0.4, drift: 0.02, min: -0.2, max: 4 },
    ]);
  }

  /** Call on every step. `angle` is in rad, and `speed` is negative in reverse. */
  update(angle: number, speed: number, heading: number): void {
    this.#learn(speed, heading);
    const { values } = this.#model;
    const factor = values[GAIN]! + values[ACKERMANN]! * Math.abs(angle) + values[UNDERSTEER]! * (speed / CRUISE) ** 2;
    const fullLock = wheelAngleAt(this.#gear, speed);
    this.lock = fullLock > 0 ? clamp((angle * Math.max(0.4, factor)) / fullLock, -1, 1) : 0;
    this.#commanded = this.lock * fullLock;
  }

  #learn(speed: number, heading: number): void {
    const dt = this.#dt;
    const meanSpeed = (speed + this.#speed) / 2;
    const turned = wrapAngle(heading - this.#heading);
    this.#speed = speed;
    this.#heading = heading;
    this.#wheel = lerp(this.#wheel, this.#commanded, dt / (LAG + dt));
    if (Math.abs(meanSpeed) < MEASURABLE || Number.isNaN(turned)) return;
    const angle = Math.atan((this.#gear.wheelbase * turned) / (meanSpeed * dt));
    const { features } = this.#model;
    features[GAIN] = angle;
    features[ACKERMANN] = angle * Math.abs(angle);
    features[UNDERSTEER] = angle * (meanSpeed / CRUISE) ** 2;
    // While the wheel turns, a wrong lag looks like a wrong gain.
    const unsettled = 4 * Math.abs(this.#commanded - this.#wheel);
    this.#model.learn(this.#wheel, NOISE + 0.05 * Math.abs(angle) + unsettled, dt);
  }
}

/** rad at full lock, at that speed. */
export function wheelAngleAt({ maxWheelAngle, steeringCurve }: SteeringGear, speed: number): number {
  const pace = Math.abs(speed);
  const next = steeringCurve.findIndex(([at]) => at > pace);
  if (next <= 0) return maxWheelAngle * (steeringCurve.at(next)?.[1] ?? 1);
  const from = steeringCurve[next - 1]!;
  const to = steeringCurve[next]!;
  return maxWheelAngle * lerp(from[1], to[1], (pace - from[0]) / (to[0] - from[0]));
}

/** The least angle of the equivalent bicycle that full lock gives at that speed: the lock may be the inner wheel's. */
export function bicycleAngleAt(gear: SteeringGear, speed: number): number {
  return Math.atan(1 / (1 / Math.tan(wheelAngleAt(gear, speed)) + gear.track / (2 * gear.wheelbase)));
}

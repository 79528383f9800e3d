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
/** s: the lag that the car is made to show, whatever its own. With what one lag misses, it is the tracker's. */
const WANTED_LAG = 0.05;
/** The doubt about one step's measured angle: in rad, as a share of the angle, and in s of its rate. */
const NOISE = 0.001;
const NOISE_SHARE = 0.05;
const NOISE_TIME = 0.02;
/** m/s to which the understeer is scaled. */
const CRUISE = 20;

const [GAIN, ACKERMANN, UNDERSTEER, LAG] = [0, 1, 2, 3];

/**
 * Turns a bicycle's steering angle into a share of full lock. The wheel must turn further than the bicycle's, since it
 * may be the inner one and since tyres slip, and sooner, since the car lags:
 * `wheel = angle · (gain + ackermann · |angle| + understeer · speed²) + lag · angle′`, fitted to how the car turns.
 */
export class Steering {
  /** From −1 to 1, positive left. */
  lock = 0;
  readonly #gear: SteeringGear;
  readonly #dt: number;
  readonly #model: Estimator;
  /** rad: the angle that the car should have by now, and the one that it showed on the last step. */
  #due: number | undefined;
  #shown = Number.NaN;
  /** rad at the wheel, as commanded on the last step and the one before. */
  #wheel = 0;
  #olderWheel = 0;
  #heading = Number.NaN;
  #speed = 0;

  constructor(gear: SteeringGear, dt: number) {
    this.#gear = gear;
    this.#dt = dt;
    const innerWheel = gear.track / (2 * gear.wheelbase);
    this.#model = new Estimator([
      { guess: 1, doubt: 0.1, drift: 0.005, min: 0.5, max: 3 },
      { guess: innerWheel / 2, doubt: 0.2, drift: 0.005, min: -0.5, max: 1 },
      { guess: 0.25, doubt: 0.8, drift: 0.02, min: -0.2, max: 4 },
      { guess: 0.1, doubt: 0.1, drift: 0.005, min: 0, max: 0.6 },
    ]);
  }

  /** Call on every step. `angle` is in rad, and `speed` is negative in reverse. */
  update(angle: number, speed: number, heading: number): void {
    this.#learn(speed, heading);
    const before = this.#due ?? angle;
    this.#due = lerp(angle, before, Math.exp(-this.#dt / WANTED_LAG));
    this.#describe(before, this.#due, speed);
    const fullLock = wheelAngleAt(this.#gear, speed);
    this.lock = fullLock > 0 ? clamp(this.#model.predict() / fullLock, -1, 1) : 0;
    this.#olderWheel = this.#wheel;
    this.#wheel = this.lock * fullLock;
  }

  #learn(speed: number, heading: number): void {
    const dt = this.#dt;
    const meanSpeed = (speed + this.#speed) / 2;
    const turned = wrapAngle(heading - this.#heading);
    const before = this.#shown;
    this.#speed = speed;
    this.#heading = heading;
    this.#shown =
      Math.abs(meanSpeed) < MEASURABLE ? Number.NaN : Math.atan((this.#gear.wheelbase * turned) / (meanSpeed * dt));
    if (Number.isNaN(before + this.#shown)) return;
    this.#describe(before, this.#shown, meanSpeed);
    const wheel = (this.#wheel + this.#olderWheel) / 2;
    // One lag is a poor likeness of a car while its wheel moves fast.
    const unsettled = (NOISE_TIME * Math.abs(this.#wheel - this.#olderWheel)) / dt;
    this.#model.learn(wheel, NOISE + NOISE_SHARE * Math.abs(wheel) + unsettled, dt);
  }

  /** Sets the model's features for a step on which the bicycle's angle goes from one value to another. */
  #describe(from: number, to: number, speed: number): void {
    const { features } = this.#model;
    const angle = (from + to) / 2;
    features[GAIN] = angle;
    features[ACKERMANN] = angle * Math.abs(angle);
    features[UNDERSTEER] = angle * (speed / CRUISE) ** 2;
    features[LAG] = (to - from) / this.#dt;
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

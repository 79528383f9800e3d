import { clamp, lerp } from "../geometry/scalar.js";
import { Estimator } from "./estimator.js";

const GRAVITY = 9.81;
/** m/s under which a car stands. */
export const STANDING = 0.03;
/** m/s at which the throttle's second gain takes over from its first. */
const CRUISE = 20;
/** s. Typical lags, which need only be of the right order. */
const ENGINE_LAG = 0.2;
const BRAKE_LAG = 0.05;
/** m/s²: the doubt about one step's acceleration. */
const NOISE = 0.3;
const HOLDING_BRAKE = 0.5;
/** A car that does not move off is given this long to find its gear, in s, and then more throttle at this rate. */
const GEAR_PATIENCE = 1;
const COAXING = 0.1;

const [PULL_SLOW, PULL_FAST, BRAKING, RESISTANCE, DRAG, PLAY] = [0, 1, 2, 3, 4, 5];

/**
 * Turns an acceleration into throttle and brake for a car whose response is unknown. It fits
 * `acceleration = (pull(speed) · throttle − play) − braking · brake − resistance − drag · speed − gravity` as it
 * drives, and inverts that. The play counts only while the throttle is open. The resistance adapts within half a second, so it
 * takes up whatever the straight lines miss.
 */
export class Pedals {
  throttle = 0;
  brake = 0;
  readonly #dt: number;
  readonly #model = new Estimator([
    { guess: 4, doubt: 1.5, drift: 0.3, min: 1.2, max: 15 },
    { guess: 3, doubt: 1.5, drift: 0.3, min: 0.8, max: 15 },
    { guess: 8, doubt: 2, drift: 0.2, min: 3, max: 20 },
    { guess: 0.2, doubt: 0.5, drift: 0.2, min: -6, max: 6 },
    { guess: 0.5, doubt: 0.4, drift: 0.02, min: 0, max: 4 },
    { guess: 0, doubt: 0.5, drift: 0.1, min: 0, max: 4 },
  ]);
  /** What the pedals have come to by now, through the lags. */
  #engine = 0;
  #pressed = 0;
  #brakes = 0;
  #speed = 0;
  #stalled = 0;

  constructor(dt: number) {
    this.#dt = dt;
  }

  /** Call on every step. The acceleration (m/s²), speed (m/s) and slope (rad) are all in the direction of the gear. */
  update(acceleration: number, speed: number, slope: number): void {
    const gravity = GRAVITY * Math.sin(slope);
    this.#learn(speed, gravity);
    const standing = speed < STANDING;
    this.#stalled = standing && acceleration > 0 ? this.#stalled + this.#dt : 0;
    const { values } = this.#model;
    const pull = lerp(values[PULL_SLOW]!, values[PULL_FAST]!, pace(speed));
    if (this.#stalled > GEAR_PATIENCE && values[PLAY]! < pull) values[PLAY]! += COAXING * pull * this.#dt;
    const effort = acceleration + gravity + values[RESISTANCE]! + (values[DRAG]! * speed) / CRUISE;
    const holding = standing && acceleration <= 0;
    this.throttle = holding || effort <= 0 ? 0 : clamp((effort + values[PLAY]!) / pull, 0, 1);
    const rollingBack = speed < -STANDING;
    this.brake = holding || rollingBack ? HOLDING_BRAKE : clamp(-effort / values[BRAKING]!, 0, 1);
  }

  /** In place of this step's result. */
  stamp(): void {
    this.throttle = 0;
    this.brake = 1;
  }

  #learn(speed: number, gravity: number): void {
    const dt = this.#dt;
    const before = this.#speed;
    this.#speed = speed;
    this.#engine = lerp(this.#engine, this.throttle, dt / (ENGINE_LAG + dt));
    this.#pressed = lerp(this.#pressed, Math.sign(this.throttle), dt / (ENGINE_LAG + dt));
    this.#brakes = lerp(this.#brakes, this.brake, dt / (BRAKE_LAG + dt));
    // Friction holds a standing car with whatever force it takes, which tells nothing.
    if (speed < STANDING || before < STANDING) return;
    const { features } = this.#model;
    features[PULL_SLOW] = this.#engine * (1 - pace(speed));
    features[PULL_FAST] = this.#engine * pace(speed);
    features[PLAY] = -this.#pressed;
    features[BRAKING] = -this.#brakes;
    features[RESISTANCE] = -1;
    features[DRAG] = -speed / CRUISE;
    // While a pedal moves, a wrong lag looks like a wrong gain.
    const unsettled = 4 * Math.abs(this.throttle - this.#engine) + 8 * Math.abs(this.brake - this.#brakes);
    this.#model.learn((speed - before) / dt + gravity, NOISE + unsettled, dt);
  }
}

function pace(speed: number): number {
  return clamp(speed / CRUISE, 0, 1);
}

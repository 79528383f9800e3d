import { clamp } from "../geometry/scalar.js";

export interface Parameter {
  readonly guess: number;
  /** The standard deviation of the guess. */
  readonly doubt: number;
  /** How far the true value wanders in a second, as a standard deviation. */
  readonly drift: number;
  readonly min: number;
  readonly max: number;
}

/** A Kalman filter for the parameters of a linear model, `measured = Σ value · feature`, as they slowly change. */
export class Estimator {
  readonly values: Float64Array;
  /** The caller writes these before each `predict` and `learn`. */
  readonly features: Float64Array;
  readonly #parameters: readonly Parameter[];
  readonly #covariance: Float64Array;
  readonly #spread: Float64Array;

  constructor(parameters: readonly Parameter[]) {
    const n = parameters.length;
    this.#parameters = parameters;
    this.values = Float64Array.from(parameters, ({ guess }) => guess);
    this.features = new Float64Array(n);
    this.#spread = new Float64Array(n);
    this.#covariance = new Float64Array(n * n);
    for (let i = 0; i < n; i++) this.#covariance[i * n + i] = parameters[i]!.doubt ** 2;
  }

  predict(): number {
    let sum = 0;
    for (let i = 0; i < this.values.length; i++) sum += this.values[i]! * this.features[i]!;
    return sum;
  }

  /** `noise` is the standard deviation of the measurement. */
  learn(measured: number, noise: number, dt: number): void {
    const { values, features } = this;
    const covariance = this.#covariance;
    const spread = this.#spread;
    const n = values.length;
    const error = measured - this.predict();
    let variance = noise * noise;
    for (let i = 0; i < n; i++) {
      const { doubt, drift } = this.#parameters[i]!;
      // The doubt about a parameter that goes unobserved stops growing where it began.
      if (covariance[i * n + i]! < doubt * doubt) covariance[i * n + i]! += drift * drift * dt;
      spread[i] = 0;
      for (let j = 0; j < n; j++) spread[i]! += covariance[i * n + j]! * features[j]!;
      variance += features[i]! * spread[i]!;
    }
    // A kerb or a gear change is no lesson: errors count up to three standard deviations.
    const limit = 3 * Math.sqrt(variance);
    const correction = clamp(error, -limit, limit) / variance;
    for (let i = 0; i < n; i++) {
      const { min, max } = this.#parameters[i]!;
      values[i] = clamp(values[i]! + spread[i]! * correction, min, max);
      for (let j = 0; j < n; j++) covariance[i * n + j]! -= (spread[i]! * spread[j]!) / variance;
    }
  }
}

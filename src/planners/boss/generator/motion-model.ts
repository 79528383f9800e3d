import type { Pose } from "../../../geometry/pose.js";
import { type CurvatureSpline, MOTION_CAPACITY, type Motion } from "./motion.js";
import { accelerationResponse, curvatureResponse, speedControlLogic, type VehicleModel } from "./vehicle-model.js";
import type { VelocityProfile } from "./velocity-profile.js";

/** s per step of the integration. */
const STEP = 0.1;
/** m per step along the part of a spline that lies beyond where the car comes to rest. */
const STRIDE_AT_REST = 0.5;
/** m that count as none. */
const ARRIVED = 1e-6;

/**
 * Algorithm 3, run to the end of a curvature spline. The car starts at the origin, heads along x and drives forwards:
 * the generator mirrors and moves the result. The pose in which it ends is left in `x`, `y` and `heading`.
 */
export class MotionModel implements Pose {
  x = 0;
  y = 0;
  heading = 0;
  #cos = 1;
  #sin = 0;
  #curvature = 0;
  #distance = 0;

  constructor(readonly model: VehicleModel) {}

  simulate(curvature: number, speed: number, spline: CurvatureSpline, profile: VelocityProfile, record?: Motion): void {
    const { model } = this;
    const { k0, k1, k2, length } = spline;
    const linear = (4 * k1 - 3 * k0 - k2) / length;
    const quadratic = (2 * (k0 - 2 * k1 + k2)) / (length * length);
    const profileEnd = Math.min(length, profile.distance);
    this.#reset(curvature);
    let time = 0;
    if (record) this.#record(record, 0, time, speed);
    for (let i = 1; i < MOTION_CAPACITY && length - this.#distance > ARRIVED; i++) {
      const remaining = profileEnd - this.#distance;
      const command = speedControlLogic(profile.command(speed, remaining, STEP), this.#curvature);
      if (speed === 0 && (command === 0 || remaining <= ARRIVED)) break;
      // A step is cut short where the car comes to rest or the spline ends, so the end moves smoothly with the controls.
      const stops = command === 0 && remaining > 0 && 2 * remaining < speed * STEP;
      let dt = stops ? Math.max((2 * remaining) / speed, Math.min(STEP, speed / model.maxBrake)) : STEP;
      const acceleration = accelerationResponse(model, speed, command, dt);
      const stride = Math.min(dt * (speed + (acceleration * dt) / 2), length - this.#distance);
      const squared = speed * speed + 2 * acceleration * stride;
      const next = squared > ARRIVED * ARRIVED ? Math.sqrt(squared) : 0;
      if (speed + next === 0) break;
      dt = (2 * stride) / (speed + next);
      const s = this.#distance + stride;
      this.#advance(stride, curvatureResponse(model, this.#curvature, k0 + s * (linear + s * quadratic), dt));
      speed = next;
      time += dt;
      if (record) this.#record(record, i, time, speed);
    }
    // A car at rest has all the time it needs to steer.
    while (length - this.#distance > ARRIVED) {
      const s = Math.min(length, this.#distance + STRIDE_AT_REST);
      const command = k0 + s * (linear + s * quadratic);
      this.#advance(s - this.#distance, curvatureResponse(model, this.#curvature, command, Number.POSITIVE_INFINITY));
    }
  }

  #reset(curvature: number): void {
    this.x = this.y = this.heading = this.#sin = this.#distance = 0;
    this.#cos = 1;
    this.#curvature = curvature;
  }

  /** Lines 1 to 3, at the heading of the step's middle: that of its start would miss a street corner by decimetres. */
  #advance(stride: number, curvature: number): void {
    const half = (stride * (this.#curvature + curvature)) / 4;
    // Half a step turns by less than 0.1 rad, where these series are good to 1e-7.
    const cosHalf = 1 - half * half * (0.5 - (half * half) / 24);
    const sinHalf = half * (1 - (half * half) / 6);
    const cos = this.#cos * cosHalf - this.#sin * sinHalf;
    const sin = this.#sin * cosHalf + this.#cos * sinHalf;
    this.x += stride * cos;
    this.y += stride * sin;
    this.heading += 2 * half;
    this.#cos = cos * cosHalf - sin * sinHalf;
    this.#sin = sin * cosHalf + cos * sinHalf;
    this.#curvature = curvature;
    this.#distance += stride;
  }

  #record(motion: Motion, index: number, time: number, speed: number): void {
    motion.x[index] = this.x;
    motion.y[index] = this.y;
    motion.heading[index] = this.heading;
    motion.curvature[index] = this.#curvature;
    motion.speed[index] = speed;
    motion.time[index] = time;
    motion.distance[index] = this.#distance;
    motion.count = index + 1;
  }
}

import { clamp } from "../../geometry/scalar.js";
import type { Vehicle } from "../../vehicle/vehicle.js";
import { CREEP_SPEED, MAX_LATERAL_ACCELERATION, SEARCH_BRAKE } from "./settings.js";

/** The shares of the car's limits that the search uses. The rest is left to the controller. */
const STEER_SHARE = 0.95;
const LATERAL_SHARE = 0.85;
/** Algorithm 1 limits the rate at the start of an arc, but unwinding from full lock needs half as much again at its end. */
const STEER_RATE_SHARE = 0.65;
/** 1/m. Simulated cars claim up to 70° of lock, which no tyre follows and which would curl a 3 m edge right round. */
const TIGHTEST = 0.3;

/** The limits of Algorithm 1. */
export class VehicleModel {
  /** c0_max, 1/m. */
  readonly maxCurvature: number;

  constructor(readonly vehicle: Vehicle) {
    this.maxCurvature = Math.min(TIGHTEST, Math.tan(STEER_SHARE * vehicle.maxSteer) / vehicle.wheelbase);
  }

  /** Lines 2 and 3. */
  maxCurvatureAt(speed: number): number {
    return Math.min(this.maxCurvature, (LATERAL_SHARE * MAX_LATERAL_ACCELERATION) / (speed * speed));
  }

  /** FeasibleCurvatureRate, as the curvature that the rate leads to after `length` m from `speed` to `endSpeed`. */
  feasibleCurvature(curvature: number, wanted: number, length: number, speed: number, endSpeed: number): number {
    const limit = this.maxCurvatureAt(endSpeed);
    const change = (STEER_RATE_SHARE * this.curvaturePerSecond(curvature) * length) / Math.abs(speed);
    return clamp(clamp(wanted, -limit, limit), curvature - change, curvature + change);
  }

  /** Line 5 times the speed: 1/(m·s) at the car's full steering rate. */
  curvaturePerSecond(curvature: number): number {
    const { maxSteerRate, wheelbase } = this.vehicle;
    return (maxSteerRate * (1 + wheelbase * wheelbase * curvature * curvature)) / wheelbase;
  }
}

/** The speed after `length` m of slowing towards `wanted`, no harder than the search brakes. */
export function slowedTowards(speed: number, wanted: number, length: number): number {
  if (wanted >= speed) return speed;
  return Math.max(CREEP_SPEED, wanted, Math.sqrt(Math.max(0, speed * speed - 2 * SEARCH_BRAKE * length)));
}

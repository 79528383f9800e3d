import type { PathPoint } from "../../../geometry/pose.js";
import { clamp } from "../../../geometry/scalar.js";
import type { Vehicle } from "../../../vehicle/vehicle.js";

/** The state of the rear axle. */
export interface VehicleState extends PathPoint {
  /** m/s, negative in reverse. */
  speed: number;
}

/** The parameters of Table A1 (Ferguson, Howard and Likhachev, 2008) that differ from car to car. */
export interface VehicleModel {
  /** 1/m and 1/(m·s), to either side. */
  readonly maxCurvature: number;
  readonly maxCurvatureRate: number;
  /** m/s², both positive. */
  readonly maxAccel: number;
  readonly maxBrake: number;
}

/** s from a command to the car's response: t_delay of Table A1. */
export const LATENCY = 0.08;

/** Table A1's speed control logic: above the threshold in m/s, a curvature of a + b·v is the most that is safe. */
const SAFE_CURVATURE_A = 0.1681;
const SAFE_CURVATURE_B = -0.0049;
const SAFE_SPEED_THRESHOLD = 4;

export function modelOf(vehicle: Vehicle): VehicleModel {
  return {
    maxCurvature: Math.tan(vehicle.maxSteer) / vehicle.wheelbase,
    // The rate with the wheels straight, which is the least.
    maxCurvatureRate: vehicle.maxSteerRate / vehicle.wheelbase,
    maxAccel: vehicle.maxAccel,
    maxBrake: vehicle.maxBrake,
  };
}

/** Algorithm 1: the commanded speed, lowered to what is safe at this curvature. */
export function speedControlLogic(command: number, curvature: number): number {
  const safe = (Math.abs(curvature) - SAFE_CURVATURE_A) / SAFE_CURVATURE_B;
  return Math.min(command, Math.max(SAFE_SPEED_THRESHOLD, safe));
}

/** Algorithm 2, lines 1 to 7: the curvature `dt` seconds after a command. */
export function curvatureResponse(model: VehicleModel, curvature: number, command: number, dt: number): number {
  const reach = model.maxCurvatureRate * dt;
  return clamp(clamp(command, curvature - reach, curvature + reach), -model.maxCurvature, model.maxCurvature);
}

/** Algorithm 2, lines 8 to 11: the acceleration that answers a speed command. Speeds are without sign. */
export function accelerationResponse(model: VehicleModel, speed: number, command: number, dt: number): number {
  return clamp((command - speed) / dt, -model.maxBrake, model.maxAccel);
}

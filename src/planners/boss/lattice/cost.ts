import type { Direction } from "./state.js";

// Cost is time, in whole units of what one centimetre takes at cruising speed. Whole numbers keep ties exact.

export const PER_METRE = 100;
/** The cost of what cannot be done. Twice this still fits 31 bits. */
export const NEVER = 2 ** 29;
/** m/s forwards. */
export const CRUISE_SPEED = 2.5;
/** Reversing takes this many times as long. */
export const REVERSE_FACTOR = 1.5;
/** Stopping, changing gear and starting again lose about two seconds. */
export const CUSP_COST = 2 * CRUISE_SPEED * PER_METRE;
/** The car slows down for a jump in curvature. This is the cost of a jump of 1/m. */
const STEERING_COST = 500;
/** A cell of this cost doubles the time of crossing it. */
export const DOUBLING_COST = 16;

export function travelCost(metres: number, direction: Direction): number {
  return metres * PER_METRE * (direction < 0 ? REVERSE_FACTOR : 1);
}

export function steeringCost(fromCurvature: number, toCurvature: number): number {
  return STEERING_COST * Math.abs(toCurvature - fromCurvature);
}

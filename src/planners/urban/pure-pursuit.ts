import { lerp, norm } from "../../geometry/scalar.js";
import type { Configuration } from "./configuration.js";
import { type Corridor, SAMPLES } from "./corridor.js";
import type { EdgeCost } from "./cost.js";
import { slowedTowards, type VehicleModel } from "./model.js";

/** m: the arcs of a pure-pursuit edge. */
export const PURSUIT_STEP = 1;
/** The lookahead distance l grows with speed, and with the offset so that the way back to the path is gentle. */
const MIN_LOOKAHEAD = 4;
const LOOKAHEAD_TIME = 0.5;
const LOOKAHEAD_PER_OFFSET = 2;

/** c0_pp of section III-C: the curvature that leads to where the reference path leaves a circle round the rear axle. */
export function pursuitCurvature(corridor: Corridor, at: Configuration): number {
  const { x, y } = corridor;
  const lookahead = Math.max(MIN_LOOKAHEAD, LOOKAHEAD_TIME * at.speed) + LOOKAHEAD_PER_OFFSET * Math.abs(at.offset);
  // No point of the path can be further away than the offset and the way along the path together.
  let i = Math.min(SAMPLES - 2, corridor.indexOf(at.station + lookahead - Math.abs(at.offset) - 1));
  let inside = norm(x[i]! - at.x, y[i]! - at.y);
  let outside = norm(x[i + 1]! - at.x, y[i + 1]! - at.y);
  while (outside < lookahead && i < SAMPLES - 2) {
    i++;
    inside = outside;
    outside = norm(x[i + 1]! - at.x, y[i + 1]! - at.y);
  }
  const between = inside < lookahead && lookahead < outside ? (lookahead - inside) / (outside - inside) : 1;
  const dx = lerp(x[i]!, x[i + 1]!, between) - at.x;
  const dy = lerp(y[i]!, y[i + 1]!, between) - at.y;
  return (2 * (dy * at.cos - dx * at.sin)) / (lookahead * lookahead);
}

/** Drives one arc of a pure-pursuit edge. False if it collides. */
export function pursue(model: VehicleModel, corridor: Corridor, edges: EdgeCost, at: Configuration): boolean {
  const speed = slowedTowards(at.speed, corridor.speedAt(at.station + PURSUIT_STEP), PURSUIT_STEP);
  const curvature = model.feasibleCurvature(
    at.curvature,
    pursuitCurvature(corridor, at),
    PURSUIT_STEP,
    at.speed,
    speed,
  );
  return edges.drive(at, PURSUIT_STEP, curvature, speed);
}

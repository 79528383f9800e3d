import { Configuration } from "./configuration.js";
import type { Corridor } from "./corridor.js";
import { CHECK_STEP, COMFORT_GAP, EDGE_GAP, type Grids } from "./grids.js";
import type { VehicleModel } from "./model.js";

/** Costs are in metres of plain driving. These are per metre driven. */
const PER_CURVATURE_SQUARED = 1;
const PER_RATE_SQUARED = 150;
const PER_SPEED_ERROR = 0.1;
const PER_INTRUSION_SQUARED = 6;
const REVERSING = 2;
/** Once, on going into reverse. */
const CUSP = 10;
/** m beyond the edge of the road that are still allowed. */
const OVERHANG = 0.05;
/** m. Nothing further from the reference path is searched. */
export const MAX_OFFSET = 7;

/** Per metre driven. Steep near the path, so that it is followed closely, and shallow in the next lane. */
export function offsetCost(offset: number): number {
  const distance = Math.abs(offset);
  return Math.min(distance, 0.4 + 0.2 * distance);
}

/** Drives arcs through the grids and adds up what they cost. */
export class EdgeCost {
  readonly #before = new Configuration();
  readonly #comfortableClearance: number;
  #leastRoadClearance = 0;
  #rootSpeed = 0;

  constructor(
    model: VehicleModel,
    private readonly corridor: Corridor,
    private readonly grids: Grids,
  ) {
    this.#comfortableClearance = model.vehicle.width / 2 + COMFORT_GAP;
  }

  begin(root: Configuration): void {
    root.clearance = this.grids.obstacleClearance(root);
    // A car that is already over the edge may stay as far over it, or it could never get back.
    this.#leastRoadClearance = Math.min(-OVERHANG, this.grids.roadClearance(root) - OVERHANG);
    this.#rootSpeed = Math.abs(root.speed);
  }

  /** Moves `at` along an arc of `length` m, negative in reverse, to this curvature and speed. False if it collides. */
  drive(at: Configuration, length: number, curvature: number, speed: number): boolean {
    const distance = Math.abs(length);
    const steps = Math.ceil(distance / CHECK_STEP);
    const change = curvature - at.curvature;
    const startSpeed = at.speed * length > 0 ? Math.abs(at.speed) : Math.abs(speed);
    at.cost += (PER_RATE_SQUARED * change * change) / distance;
    if (length < 0) at.cost += REVERSING * distance + (at.speed < 0 ? 0 : CUSP);
    const duration = (2 * distance) / (startSpeed + Math.abs(speed));
    for (let i = steps - 1; i >= 0; i--) {
      this.#before.copy(at);
      at.advance(length / steps, curvature - (change * i) / steps);
      at.time += duration / steps;
      at.station += length / steps;
      if (!this.#visit(at, distance / steps)) return false;
    }
    at.speed = speed;
    const wanted = Math.min(this.#rootSpeed, this.corridor.speedAt(at.station));
    at.cost += PER_SPEED_ERROR * distance * Math.abs(Math.abs(speed) - wanted);
    return true;
  }

  #visit(at: Configuration, distance: number): boolean {
    const { grids } = this;
    const road = grids.roadClearance(at);
    if (road < this.#leastRoadClearance) return false;
    at.clearance = grids.obstacleClearance(at);
    if (grids.hitsObstacle(this.#before, at) || grids.hitsMoving(this.#before, at)) return false;
    this.corridor.locate(at);
    const intrusion = Math.max(0, EDGE_GAP - road, this.#comfortableClearance - at.clearance);
    const bending = PER_CURVATURE_SQUARED * at.curvature * at.curvature;
    at.cost += distance * (1 + offsetCost(at.offset) + bending + PER_INTRUSION_SQUARED * intrusion * intrusion);
    return Math.abs(at.offset) < MAX_OFFSET;
  }
}

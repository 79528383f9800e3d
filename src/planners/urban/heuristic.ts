import { dubinsLength } from "../../geometry/dubins.js";
import { clamp, lerp } from "../../geometry/scalar.js";
import type { Configuration } from "./configuration.js";
import { type Corridor, SAMPLES, SPACING } from "./corridor.js";
import { MAX_OFFSET, offsetCost } from "./cost.js";
import type { Grids } from "./grids.js";
import type { VehicleModel } from "./model.js";

/** The table has a row for every metre of the corridor, and a column for every quarter metre across it. */
const SAMPLES_PER_ROW = 1 / SPACING;
const ROWS = Math.ceil(SAMPLES / SAMPLES_PER_ROW);
const COLUMN_WIDTH = 0.25;
const MIDDLE = MAX_OFFSET / COLUMN_WIDTH;
const COLUMNS = 2 * MIDDLE + 1;
/** The cost of moving 0, 1, 2… columns aside within one row. */
const SWERVE = Float64Array.from({ length: 6 }, (_, k) => 1.5 * k * COLUMN_WIDTH + 3 * (k * COLUMN_WIDTH) ** 2);
/** The detour that is assumed where the table knows no way on. */
const NO_WAY = 60;
/** m ahead of a node at which the table is read again, so that its heading and curvature count. */
const PREVIEW = 3;
/** m. A Dubins path to a goal close by is a full loop after the smallest offset, and that loop is never driven. */
const MAX_DUBINS_EXCESS = 4;
/** Per m/s above the speed that the road allows. */
const PER_EXCESS_SPEED = 1;

/**
 * The cost to go: the length of the Dubins path, plus a detour. Dubins paths know nothing of obstacles or of the cost
 * of leaving the lane, so the detour is that of a disc as wide as the car, found by dynamic programming.
 */
export class Heuristic {
  readonly #detours = new Float64Array(ROWS * COLUMNS);
  #lastRow = 0;

  constructor(
    private readonly model: VehicleModel,
    private readonly corridor: Corridor,
    private readonly grids: Grids,
    private readonly goal: Configuration,
  ) {}

  /** Fills the table. False if not even the disc gets from the root's row to the goal's. */
  prepare(root: Configuration): boolean {
    const detours = this.#detours;
    const rootRow = Math.floor(this.corridor.indexOf(root.station) / SAMPLES_PER_ROW);
    this.#lastRow = Math.ceil(this.corridor.indexOf(this.goal.station) / SAMPLES_PER_ROW);
    let open = true;
    for (let row = this.#lastRow; row >= 0; row--) {
      let least = Number.POSITIVE_INFINITY;
      for (let column = 0; column < COLUMNS; column++) {
        const detour = this.#isFree(row, column) ? this.#bestStep(row, column) : Number.POSITIVE_INFINITY;
        detours[row * COLUMNS + column] = detour;
        least = Math.min(least, detour);
      }
      if (least === Number.POSITIVE_INFINITY && row > rootRow + PREVIEW) open = false;
    }
    return open;
  }

  /** All but the Dubins path's excess, which is dear and is added only to nodes that come up for expansion. */
  estimate(at: Configuration): number {
    const { corridor } = this;
    const i = corridor.indexOf(at.station);
    const error = corridor.headingError(at);
    const drift = PREVIEW * (error + (PREVIEW / 3) * (at.curvature - corridor.curvature[i]!));
    const here = this.#detourAt(at.station, at.offset);
    const ahead = this.#detourAt(at.station + PREVIEW, at.offset + drift);
    const haste = PER_EXCESS_SPEED * Math.max(0, at.speed - corridor.speed[i]!);
    return this.goal.station - at.station + Math.max(here, (here + ahead) / 2, ahead) + haste;
  }

  /** How much longer the Dubins path to the goal is than the reference path. */
  dubinsExcess(at: Configuration): number {
    const length = dubinsLength(at, this.goal, 1 / this.model.maxCurvature);
    return clamp(length - (this.goal.station - at.station), 0, MAX_DUBINS_EXCESS);
  }

  #isFree(row: number, column: number): boolean {
    const { corridor, grids } = this;
    const i = row * SAMPLES_PER_ROW;
    const offset = (column - MIDDLE) * COLUMN_WIDTH;
    const x = corridor.x[i]! - offset * corridor.sin[i]!;
    const y = corridor.y[i]! + offset * corridor.cos[i]!;
    const radius = this.model.vehicle.width / 2;
    if (grids.road.at(x, y) < Math.min(radius, 1) - COLUMN_WIDTH) return false;
    return !grids.hasObstacles || grids.obstacles.at(x, y) > radius + COLUMN_WIDTH / 2;
  }

  #bestStep(row: number, column: number): number {
    const offset = (column - MIDDLE) * COLUMN_WIDTH;
    if (row === this.#lastRow) return (SWERVE[1]! * Math.abs(offset)) / COLUMN_WIDTH;
    const next = (row + 1) * COLUMNS;
    const last = Math.min(COLUMNS - 1, column + SWERVE.length - 1);
    let least = Number.POSITIVE_INFINITY;
    for (let to = Math.max(0, column - SWERVE.length + 1); to <= last; to++) {
      const cost = this.#detours[next + to]! + SWERVE[Math.abs(to - column)]!;
      if (cost < least) least = cost;
    }
    return least + offsetCost(offset);
  }

  #detourAt(station: number, offset: number): number {
    const row = Math.min(this.#lastRow, Math.round(this.corridor.indexOf(station) / SAMPLES_PER_ROW));
    const column = clamp(offset / COLUMN_WIDTH + MIDDLE, 0, COLUMNS - 1.001);
    const i = row * COLUMNS + (column | 0);
    return lerp(Math.min(NO_WAY, this.#detours[i]!), Math.min(NO_WAY, this.#detours[i + 1]!), column - (column | 0));
  }
}

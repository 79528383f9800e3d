import { type Box, boxesOverlap } from "../../geometry/box.js";
import { DistanceField } from "../../geometry/distance-field.js";
import { IntervalGrids } from "../../geometry/interval-grids.js";
import { type Bounds, boundsOf } from "../../geometry/polygon.js";
import { lerp, norm } from "../../geometry/scalar.js";
import type { RoadClearance } from "../../road/clearance.js";
import type { Configuration } from "./configuration.js";
import { Footprint } from "./footprint.js";
import type { VehicleModel } from "./model.js";
import { INTERVAL } from "./settings.js";

/** The discs along the car's centre line that cover it. */
const DISCS = 4;
/** m between two poses that are checked, at most. */
export const CHECK_STEP = 1;
/** The exact test looks at this many poses per step, with a margin in m that covers the motion between them. */
const EXACT_POSES = 4;
const EXACT_MARGIN = 0.25;
/** m beside the car within which the edge of the road, and an obstacle, have a cost. */
export const EDGE_GAP = 0.3;
export const COMFORT_GAP = 0.9;

/** The static grids and the dynamic grids of section III-A, and the car's tests against them. */
export class Grids {
  readonly obstacles: DistanceField;
  readonly moving = new IntervalGrids(0.3, INTERVAL);
  hasMoving = false;
  #boxes: readonly Box[] = [];
  /** A rear axle outside these is too far from every obstacle to need a look. */
  #nearObstacles = boundsOf([], 0);
  readonly #footprint: Footprint;
  /** m ahead of the rear axle. */
  readonly #front: number;
  readonly #rear: number;
  readonly #discSpacing: number;
  readonly #halfWidth: number;
  /** m. Discs of this radius at both ends of a step hold all that the car sweeps on it. */
  readonly #sweptRadius: number;

  constructor(
    model: VehicleModel,
    readonly road: RoadClearance,
  ) {
    const { length, width, rearAxle } = model.vehicle;
    this.#footprint = new Footprint(model.vehicle, EXACT_MARGIN, EXACT_MARGIN);
    this.#front = rearAxle + length / 2;
    this.#rear = rearAxle - length / 2;
    this.#discSpacing = length / DISCS;
    this.#halfWidth = width / 2;
    const stride = CHECK_STEP * norm(1, this.#front * model.maxCurvature);
    this.#sweptRadius = norm(norm(this.#discSpacing, width), stride) / 2 + 0.1;
    this.obstacles = new DistanceField(0.2, Math.max(this.#halfWidth + COMFORT_GAP, this.#sweptRadius + 0.1));
  }

  get hasObstacles(): boolean {
    return this.#boxes.length > 0;
  }

  drawObstacles(bounds: Bounds, boxes: readonly Box[]): void {
    this.#boxes = boxes;
    const radius = Math.max(0, ...boxes.map(({ length, width }) => norm(length, width) / 2));
    this.#nearObstacles = boundsOf(boxes, radius + this.obstacles.reach + this.#front);
    if (boxes.length > 0) this.obstacles.clear(bounds);
    for (const box of boxes) this.obstacles.addBox(box);
  }

  /** Each track has the box that an obstacle may fill round the times 0, INTERVAL, and so on. */
  drawMoving(bounds: Bounds, tracks: readonly (readonly Box[])[]): void {
    const { moving } = this;
    this.hasMoving = tracks.length > 0;
    if (this.hasMoving) moving.cover(bounds);
    for (const track of tracks) {
      track.forEach((box, i) => {
        moving.addBox(box, this.#sweptRadius, moving.during((i - 0.5) * INTERVAL, (i + 0.5) * INTERVAL));
      });
    }
  }

  /** m from the car's outline to the edge of the road, up to EDGE_GAP. */
  roadClearance({ x, y, cos, sin }: Configuration): number {
    const { road } = this;
    const halfWidth = this.#halfWidth;
    let least = EDGE_GAP;
    // The corners, the rear axle, which cuts a bend most, and half way from there to the front.
    for (let i = 0; i < 4; i++) {
      const ahead = i === 0 ? this.#rear : ((i - 1) * this.#front) / 2;
      const px = x + ahead * cos;
      const py = y + ahead * sin;
      if (road.at(px, py) >= halfWidth + EDGE_GAP) continue;
      for (let side = -1; side <= 1; side += 2) {
        least = Math.min(least, road.at(px - side * halfWidth * sin, py + side * halfWidth * cos));
      }
    }
    return least;
  }

  /** m from the centre of the nearest disc to a static obstacle. */
  obstacleClearance({ x, y, cos, sin }: Configuration): number {
    let least = this.obstacles.reach;
    const near = this.#nearObstacles;
    if (x < near.minX || x > near.maxX || y < near.minY || y > near.maxY) return least;
    for (let i = 0; i < DISCS; i++) {
      const ahead = this.#rear + (i + 0.5) * this.#discSpacing;
      least = Math.min(least, this.obstacles.at(x + ahead * cos, y + ahead * sin));
    }
    return least;
  }

  /** For one step, whose ends have their clearance. The grid decides, but for near misses, which get an exact test. */
  hitsObstacle(from: Configuration, to: Configuration): boolean {
    if (Math.min(from.clearance, to.clearance) >= this.#sweptRadius) return false;
    if (to.clearance < this.#halfWidth) return true;
    for (let i = 1; i <= EXACT_POSES; i++) {
      const u = i / EXACT_POSES;
      const car = this.#footprint.at(lerp(from.x, to.x, u), lerp(from.y, to.y, u), lerp(from.heading, to.heading, u));
      for (const box of this.#boxes) if (boxesOverlap(car, box)) return true;
    }
    return false;
  }

  /** Whether the end of a step is occupied within the step's duration of the time at which the car is there. */
  hitsMoving(from: Configuration, to: Configuration): boolean {
    if (!this.hasMoving) return false;
    const during = this.moving.during(from.time, 2 * to.time - from.time);
    for (let i = 0; i < DISCS && during !== 0; i++) {
      const ahead = this.#rear + (i + 0.5) * this.#discSpacing;
      if (this.moving.isOccupied(to.x + ahead * to.cos, to.y + ahead * to.sin, during)) return true;
    }
    return false;
  }
}

import type { PathPoint } from "../../geometry/pose.js";

/** A configuration (x, y, ψ, c0, v) of the rear axle, and what it took to get there. */
export class Configuration implements PathPoint {
  x = 0;
  y = 0;
  /** Never wrapped, so that it can be interpolated. */
  heading = 0;
  cos = 1;
  sin = 0;
  curvature = 0;
  /** m/s, negative in reverse. */
  speed = 0;
  /** s and cost since the root. */
  time = 0;
  cost = 0;
  /** m along the reference path, and to its left. */
  station = 0;
  offset = 0;
  /** m from the car's centre line to the nearest static obstacle. */
  clearance = 0;

  place({ x, y, heading, curvature }: PathPoint): this {
    this.x = x;
    this.y = y;
    this.heading = heading;
    this.cos = Math.cos(heading);
    this.sin = Math.sin(heading);
    this.curvature = curvature;
    return this;
  }

  copy(other: Configuration): this {
    this.x = other.x;
    this.y = other.y;
    this.heading = other.heading;
    this.cos = other.cos;
    this.sin = other.sin;
    this.curvature = other.curvature;
    this.speed = other.speed;
    this.time = other.time;
    this.cost = other.cost;
    this.station = other.station;
    this.offset = other.offset;
    this.clearance = other.clearance;
    return this;
  }

  /**
   * ClothoidArc of Algorithm 1: drives `length` m (negative in reverse) while the curvature changes evenly to
   * `curvature`. Series about the arc's middle replace all trigonometry, and are good to 0.1 mm for a car's 3 m arcs.
   */
  advance(length: number, curvature: number): void {
    const turn = (length * (this.curvature + curvature)) / 2;
    const twist = (length * (curvature - this.curvature)) / 2;
    const squared = turn * turn;
    const along = length * (1 - squared * (1 / 24 - squared * (1 / 1920)) - twist * twist * (1 / 160));
    const across = length * twist * (1 / 12 - squared * (1 / 160) - twist * twist * (1 / 2688));
    this.#rotate(turn / 2 - twist / 4);
    this.x += along * this.cos - across * this.sin;
    this.y += along * this.sin + across * this.cos;
    this.#rotate(turn / 2 + twist / 4);
    this.heading += turn;
    this.curvature = curvature;
  }

  #rotate(angle: number): void {
    const squared = angle * angle;
    const cos = 1 - squared * (1 / 2 - squared * (1 / 24 - squared * (1 / 720)));
    const sin = angle * (1 - squared * (1 / 6 - squared * (1 / 120 - squared * (1 / 5040))));
    const turned = this.cos * cos - this.sin * sin;
    this.sin = this.sin * cos + this.cos * sin;
    this.cos = turned;
  }
}

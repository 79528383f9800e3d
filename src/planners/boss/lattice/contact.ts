import Flatbush from "flatbush";
import { type Arc, alongArc } from "../../../geometry/arc.js";
import { type Polygon, polygonContains } from "../../../geometry/polygon.js";
import type { Pose } from "../../../geometry/pose.js";
import { clamp, norm } from "../../../geometry/scalar.js";
import type { Car } from "./car.js";

/** 1/m. Below it an arc strays less than 0.01 mm from its tangent over one piece. */
const STRAIGHT = 1e-6;
/** m of an arc that are tested at a time. */
const PIECE = 3;

/**
 * Exact collision tests against polygons. A rectangle on an arc first touches one either with a corner of its own or
 * at a corner of the polygon, and both corners move on circles, so there is no sampling.
 */
export class Contact {
  /** m that the car can go either way, as `sweep` last found. Good up to the travel given to `place`. */
  ahead = 0;
  behind = 0;
  readonly #car: Car;
  readonly #solids: readonly Polygon[];
  /** Two ends each, as x and y. */
  readonly #edges: Float64Array;
  readonly #index: Flatbush;
  /** Those near the car, in its frame. */
  readonly #near: Float64Array;
  #nearEnd = 0;
  /** The car's corners with its margin, from the front left round to the same again. */
  readonly #corners = new Float64Array(10);
  /** x, y, cosine and sine of the car's pose, and how far its outline may move. */
  readonly #view = new Float64Array(5);
  readonly #pose: Pose = { x: 0, y: 0, heading: 0 };

  /** `walls` are further edges, four numbers each. There must be at least one edge in all. */
  constructor(car: Car, solids: readonly Polygon[], walls: readonly number[]) {
    this.#car = car;
    this.#solids = solids;
    const edges = new Float64Array(solids.reduce((sum, polygon) => sum + 4 * polygon.length, walls.length));
    let at = 0;
    for (const polygon of solids) {
      let from = polygon.at(-1)!;
      for (const to of polygon) {
        edges[at++] = from.x;
        edges[at++] = from.y;
        edges[at++] = to.x;
        edges[at++] = to.y;
        from = to;
      }
    }
    edges.set(walls, at);
    this.#edges = edges;
    this.#near = new Float64Array(edges.length);
    this.#index = new Flatbush(edges.length / 4);
    for (let i = 0; i < edges.length; i += 4) {
      const [ax, ay, bx, by] = [edges[i]!, edges[i + 1]!, edges[i + 2]!, edges[i + 3]!];
      this.#index.add(Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by));
    }
    this.#index.finish();
  }

  /** Visits the edges that may come within `reach` of a point. */
  forEachEdge(x: number, y: number, reach: number, visit: (edge: Float64Array) => void): void {
    for (const id of this.#index.search(x - reach, y - reach, x + reach, y + reach)) {
      visit(this.#edges.subarray(4 * id, 4 * id + 4));
    }
  }

  /** Whether the car can stand at a pose. */
  fits(pose: Pose, margin: number): boolean {
    return !this.touches(pose, margin) && !this.#solids.some((solid) => polygonContains(solid, pose.x, pose.y));
  }

  /** Whether any edge meets the car. That misses a car wholly inside a polygon. */
  touches(pose: Pose, margin: number): boolean {
    this.place(pose, 0, margin);
    return this.#nearEnd > 0;
  }

  /** Whether the car can drive the arcs in turn, from a pose where it fits. */
  allows(from: Pose, arcs: readonly Arc[], margin: number): boolean {
    const pose = alongArc(from, 0, 0, this.#pose);
    for (const { curvature, travel } of arcs) {
      const pieces = Math.ceil(Math.abs(travel) / PIECE);
      for (let i = 0; i < pieces; i++) {
        this.place(pose, Math.abs(travel) / pieces, margin);
        this.sweep(curvature);
        if ((travel > 0 ? this.ahead : this.behind) <= Math.abs(travel) / pieces) return false;
        alongArc(pose, curvature, travel / pieces, pose);
      }
    }
    return true;
  }

  /** Gathers the edges that the car could touch within `travel` m of a pose. */
  place({ x, y, heading }: Pose, travel: number, margin: number): void {
    const car = this.#car;
    const corners = this.#corners;
    corners[0] = corners[6] = corners[8] = car.front + margin;
    corners[2] = corners[4] = -car.back - margin;
    corners[1] = corners[3] = corners[9] = car.side + margin;
    corners[5] = corners[7] = -car.side - margin;
    const radius = norm(Math.max(car.front, car.back) + margin, car.side + margin);
    const view = this.#view;
    view[0] = x;
    view[1] = y;
    view[2] = Math.cos(heading);
    view[3] = Math.sin(heading);
    view[4] = travel * (1 + car.model.maxCurvature * radius);
    this.#nearEnd = 0;
    const reach = radius + travel;
    this.#index.search(x - reach, y - reach, x + reach, y + reach, this.#gather);
  }

  /** Keeps an edge if it meets the rectangle that the outline stays in, by the separating-axis test. */
  readonly #gather = (id: number): boolean => {
    const view = this.#view;
    const near = this.#near;
    const at = this.#nearEnd;
    for (let end = 0; end < 4; end += 2) {
      const dx = this.#edges[4 * id + end]! - view[0]!;
      const dy = this.#edges[4 * id + end + 1]! - view[1]!;
      near[at + end] = dx * view[2]! + dy * view[3]!;
      near[at + end + 1] = dy * view[2]! - dx * view[3]!;
    }
    const corners = this.#corners;
    const halfLength = (corners[0]! - corners[2]!) / 2 + view[4]!;
    const halfWidth = corners[1]! + view[4]!;
    const x = (near[at]! + near[at + 2]! - corners[0]! - corners[2]!) / 2;
    const y = (near[at + 1]! + near[at + 3]!) / 2;
    const dx = (near[at + 2]! - near[at]!) / 2;
    const dy = (near[at + 3]! - near[at + 1]!) / 2;
    const apart =
      Math.abs(x) > halfLength + Math.abs(dx) ||
      Math.abs(y) > halfWidth + Math.abs(dy) ||
      Math.abs(x * dy - y * dx) > halfLength * Math.abs(dy) + halfWidth * Math.abs(dx);
    if (!apart) this.#nearEnd += 4;
    return false;
  };

  /** Sets `ahead` and `behind` for the car that was placed, at one curvature. */
  sweep(curvature: number): void {
    const near = this.#near;
    const corners = this.#corners;
    this.ahead = this.behind = Infinity;
    for (let edge = 0; edge < this.#nearEnd; edge += 4) {
      if (Math.abs(curvature) >= STRAIGHT && this.#outsideRing(edge, 1 / curvature)) continue;
      for (let corner = 0; corner < 8; corner += 2) {
        this.#cross(corners[corner]!, corners[corner + 1]!, near, edge, curvature, 1);
        this.#cross(near[edge]!, near[edge + 1]!, corners, corner, curvature, -1);
        this.#cross(near[edge + 2]!, near[edge + 3]!, corners, corner, curvature, -1);
      }
    }
  }

  /** Whether an edge misses the ring that the car sweeps about (0, `centre`). */
  #outsideRing(edge: number, centre: number): boolean {
    const near = this.#near;
    const corners = this.#corners;
    const x = near[edge]!;
    const y = near[edge + 1]! - centre;
    const dx = near[edge + 2]! - x;
    const dy = near[edge + 3]! - near[edge + 1]!;
    const inner = Math.max(0, Math.abs(centre) - corners[1]!);
    if (x * x + y * y < inner * inner && (x + dx) ** 2 + (y + dy) ** 2 < inner * inner) return true;
    const share = clamp(-(x * dx + y * dy) / (dx * dx + dy * dy || 1), 0, 1);
    const outerSquared = Math.max(corners[0]!, -corners[2]!) ** 2 + (Math.abs(centre) + corners[1]!) ** 2;
    return (x + share * dx) ** 2 + (y + share * dy) ** 2 > outerSquared;
  }

  /** Notes where a point meets the segment at `ends[at]`. It moves with the car (`sense` 1) or against it (−1). */
  #cross(px: number, py: number, ends: Float64Array, at: number, curvature: number, sense: number): void {
    const ax = ends[at]!;
    const ay = ends[at + 1]!;
    const dx = ends[at + 2]! - ax;
    const dy = ends[at + 3]! - ay;
    if (Math.abs(curvature) < STRAIGHT) {
      const share = (py - ay) / dy;
      if (share >= 0 && share <= 1) this.#note(sense * (ax + share * dx - px));
      return;
    }
    const centre = 1 / curvature;
    const a = dx * dx + dy * dy;
    const b = ax * dx + (ay - centre) * dy;
    const c = ax * ax - px * px + (ay - py) * (ay + py - 2 * centre);
    if (b * b < a * c) return;
    const root = Math.sqrt(b * b - a * c);
    for (let sign = -1; sign <= 1; sign += 2) {
      const share = (sign * root - b) / a;
      if (!(share >= 0 && share <= 1)) continue;
      const x = ax + share * dx;
      const y = ay + share * dy - centre;
      this.#note(sense * centre * Math.atan2(px * y - (py - centre) * x, px * x + (py - centre) * y));
    }
  }

  #note(travel: number): void {
    if (travel >= 0) this.ahead = Math.min(this.ahead, travel);
    if (travel <= 0) this.behind = Math.min(this.behind, -travel);
  }
}

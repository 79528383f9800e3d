import { clamp } from "../../geometry/scalar.js";

/** m along the longer side of the picture. */
const CLOSEST = 10;
const FURTHEST = 5000;
/** How far ahead of the ego a camera that turns with it looks, as a share of that side. */
const LEAD = 0.2;

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Which part of the world is shown, and which way up. Sizes on the screen are in CSS pixels. */
export class Camera {
  follows = true;
  turns = true;
  span = 100;
  width = 1;
  height = 1;
  centre: Point = { x: 0, y: 0 };
  /** rad of the world's direction that points right. */
  angle = 0;

  /** Pixels a metre. */
  get scale(): number {
    return Math.max(this.width, this.height) / this.span;
  }

  /** m from the centre beyond which nothing is seen. */
  get reach(): number {
    return Math.hypot(this.width, this.height) / this.scale / 2;
  }

  /** The ego drives along the longer side: to the right, or up on a phone. */
  aim(ego: Point, heading: number): void {
    if (!this.turns) this.angle = 0;
    if (!this.follows) return;
    const lead = this.turns ? LEAD * this.span : 0;
    if (this.turns) this.angle = this.width >= this.height ? heading : heading - Math.PI / 2;
    this.centre = { x: ego.x + lead * Math.cos(heading), y: ego.y + lead * Math.sin(heading) };
  }

  toScreen(x: number, y: number): Point {
    const [cos, sin] = [Math.cos(this.angle) * this.scale, Math.sin(this.angle) * this.scale];
    const [dx, dy] = [x - this.centre.x, y - this.centre.y];
    return { x: this.width / 2 + dx * cos + dy * sin, y: this.height / 2 + dx * sin - dy * cos };
  }

  /** Drags the world by so many pixels, and lets go of the ego. */
  pan(right: number, down: number): void {
    const [cos, sin] = [Math.cos(this.angle) / this.scale, Math.sin(this.angle) / this.scale];
    this.follows = false;
    this.centre = { x: this.centre.x - right * cos - down * sin, y: this.centre.y - right * sin + down * cos };
  }

  /** Unless it follows the ego, what is under `pivot` stays there. */
  zoom(factor: number, pivot?: Point): void {
    const before = this.span;
    this.span = clamp(before / factor, CLOSEST, FURTHEST);
    if (this.follows || !pivot) return;
    const growth = before / this.span - 1;
    this.pan((this.width / 2 - pivot.x) * growth, (this.height / 2 - pivot.y) * growth);
  }

  /**
   * Makes a context draw in metres from `origin`. A canvas works in single precision, in which a map's own coordinates
   * may be metres apart.
   */
  place(context: CanvasRenderingContext2D, origin: Point): void {
    const { x, y } = this.toScreen(origin.x, origin.y);
    this.flatten(context);
    context.translate(x, y);
    context.scale(this.scale, -this.scale);
    context.rotate(-this.angle);
  }

  /** Makes it draw in CSS pixels. */
  flatten(context: CanvasRenderingContext2D): void {
    const density = context.canvas.width / this.width;
    context.setTransform(density, 0, 0, density, 0, 0);
  }
}

/** Adds a line through `points`, of which each takes `stride` numbers, in metres from `origin`. */
export function trace(path: CanvasPath, points: readonly number[], stride: number, origin: Point): void {
  for (let i = 0; i + 1 < points.length; i += stride) {
    path[i === 0 ? "moveTo" : "lineTo"](points[i]! - origin.x, points[i + 1]! - origin.y);
  }
}

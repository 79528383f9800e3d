import { wrapAngle } from "./angle.js";
import type { Point } from "./polygon.js";
import type { Pose } from "./pose.js";

/** Coordinates about a pose: x along its heading, and y to its left. What else a point or pose holds is kept. */
export class Frame {
  readonly #cos: number;
  readonly #sin: number;

  constructor(readonly origin: Pose) {
    this.#cos = Math.cos(origin.heading);
    this.#sin = Math.sin(origin.heading);
  }

  localPoint({ x, y }: Point): Point {
    const dx = x - this.origin.x;
    const dy = y - this.origin.y;
    return { x: dx * this.#cos + dy * this.#sin, y: dy * this.#cos - dx * this.#sin };
  }

  worldPoint({ x, y }: Point): Point {
    return { x: this.origin.x + (x * this.#cos - y * this.#sin), y: this.origin.y + (x * this.#sin + y * this.#cos) };
  }

  localPose<T extends Pose>(pose: T): T {
    return { ...pose, ...this.localPoint(pose), heading: wrapAngle(pose.heading - this.origin.heading) };
  }

  worldPose<T extends Pose>(pose: T): T {
    return { ...pose, ...this.worldPoint(pose), heading: wrapAngle(pose.heading + this.origin.heading) };
  }
}

import type { Point } from "../geometry/polygon.js";
import type { Scenery } from "../record/format.js";

/** m: the side of a square. What is kept reaches at least this far from the ego's way. */
const SQUARE = 500;

/** The part of a map that a run came near, so that a short drive in a large town makes a small report. */
export class Surroundings {
  readonly #squares = new Map<string, Point>();

  visit({ x, y }: Point): void {
    const square = { x: Math.floor(x / SQUARE), y: Math.floor(y / SQUARE) };
    this.#squares.set(`${square.x} ${square.y}`, square);
  }

  crop({ areas, marks, signals }: Scenery): Scenery {
    const squares = [...this.#squares.values()];
    const isNear = ({ points }: { points: readonly number[] }): boolean => {
      const [minX, maxX] = reach(points, 0);
      const [minY, maxY] = reach(points, 1);
      return squares.some(({ x, y }) => minX <= x && x <= maxX && minY <= y && y <= maxY);
    };
    return { areas: areas.filter(isNear), marks: marks.filter(isNear), signals: signals.filter(isNear) };
  }
}

/** The squares that a shape spans along one axis, and one more on each side. */
function reach(points: readonly number[], axis: number): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let i = axis; i < points.length; i += 3) {
    low = Math.min(low, points[i]!);
    high = Math.max(high, points[i]!);
  }
  return [Math.floor(low / SQUARE) - 1, Math.floor(high / SQUARE) + 1];
}

import { wrapAngle } from "../../geometry/angle.js";
import type { RoutePath } from "../../road/town/route-path.js";
import { bendSpeed } from "../../road/town/track.js";

/** m/s² with which a driver slows for a bend or a lower limit. */
const GENTLE_BRAKE = 1.5;
/** Points on each side over which a bend is measured, so that a kink in the map is not taken for one. */
const WINDOW = 3;

/** The fastest that a path may be driven at each station, in m/s. */
export class SpeedProfile {
  readonly #path: RoutePath;
  readonly #speeds: Float64Array;

  constructor(path: RoutePath) {
    const { points, stations, heading } = path;
    const last = points.length - 1;
    this.#path = path;
    this.#speeds = new Float64Array(points.length);
    for (let i = last, ahead = Infinity; i >= 0; i--) {
      const from = Math.max(0, i - WINDOW);
      const to = Math.min(last, i + WINDOW);
      const bend = bendSpeed(wrapAngle(heading[to]! - heading[from]!), stations[to]! - stations[from]!);
      const room = i === last ? 0 : stations[i + 1]! - stations[i]!;
      ahead = Math.min(points[i]!.speedLimit, bend, Math.sqrt(ahead * ahead + 2 * GENTLE_BRAKE * room));
      this.#speeds[i] = ahead;
    }
  }

  at(station: number): number {
    const i = this.#path.segmentAt(station);
    return Math.min(this.#speeds[i]!, this.#speeds[i + 1]!);
  }
}

import { clamp } from "../../geometry/scalar.js";
import { colourOf, type Lights } from "../../road/town/lights.js";
import type { SignalLine } from "../../road/town/route-path.js";
import { FIRM_BRAKE } from "./give-way.js";
import type { Stop } from "./guidance.js";
import { STANDING } from "./scene.js";

/** m that a car stops short of a line. */
const LINE_MARGIN = 0.75;
/** s within which a car must reach the line to go through on yellow. CARLA's yellow lasts 3 s. */
const YELLOW_DASH = 1.8;
/** A stop sign is served by coming under this many m/s within this many m of the line. */
const HALTED = 0.1;
const AT_SIGN = 4;

/** Where the front of a car stops for a line: short of it, but nearer than usual if that would take more than firm braking. */
export function shortOf(line: number, front: number, speed: number, margin = LINE_MARGIN): number {
  const needed = speed > STANDING ? front + (speed * speed) / (2 * FIRM_BRAKE) : -Infinity;
  return clamp(needed, line - margin, line - margin / 4);
}

/** Traffic lights and stop signs, for one car on one path. */
export class SignalRule {
  /** The stations of the last stop sign that was served, and of the light that the car has begun to stop for. */
  #served = -Infinity;
  #stoppingFor: number | undefined;

  /** The first signal within `range` m that stops a car whose front is at station `front`. */
  stopFor(
    lines: readonly SignalLine[],
    front: number,
    speed: number,
    range: number,
    lights: Lights | undefined,
  ): Stop | undefined {
    for (const each of lines) {
      if (each.line < front || each.wait > front + range) continue;
      const colour = colourOf(each.lights, lights);
      // A light may hold inside its junction. A car that can no longer wait outside waits there.
      const wait = front + (speed * speed) / (2 * FIRM_BRAKE) > each.wait + LINE_MARGIN ? each.line : each.wait;
      if (colour === "red" || (colour === "yellow" && this.#stopsOnYellow(each, wait, front, speed))) {
        this.#stoppingFor = each.line;
        return { station: shortOf(wait, front, speed), reason: "red light" };
      }
      if (this.#stoppingFor === each.line) this.#stoppingFor = undefined;
      if (colour || !each.stopSign) continue;
      if (Math.abs(speed) < HALTED && each.wait - front < AT_SIGN) this.#served = Math.max(this.#served, each.line);
      if (each.line > this.#served) return { station: wait - LINE_MARGIN, reason: "stop sign" };
    }
    return undefined;
  }

  #stopsOnYellow(signal: SignalLine, wait: number, front: number, speed: number): boolean {
    if (this.#stoppingFor === signal.line || signal.line - front > YELLOW_DASH * speed) return true;
    return (speed * speed) / (2 * FIRM_BRAKE) < wait - LINE_MARGIN - front;
  }
}

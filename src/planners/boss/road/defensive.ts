import { emptyReferencePoint } from "../../../road/town/reference-path.js";
import type { Corridor, Occupant } from "./corridor.js";

/** A car is a danger when it comes at more than this many m/s, and will be here within this many s or m. */
const ONCOMING = 1;
const WARNING_TIME = 8;
const WARNING_DISTANCE = 30;
/** m between the car and the edge of its lane once it is off the road. */
const CLEAR_OF_LANE = 0.7;

const point = emptyReferencePoint();

/** Section 5.7: watches for a car that drives the wrong way in the ego's lane, and finds a lane off the road. */
export class Defensive {
  /** m from the path to the imagined lane, while there is a danger. */
  refuge: number | undefined;
  #danger: string | undefined;

  update(corridor: Corridor): void {
    const known = corridor.along(0).find(({ actor }) => actor.id === this.#danger);
    // One that has stopped or gone back to its own side is a matter for ordinary driving.
    if (known && known.front > corridor.rear && !known.standing && known.speed < 0) return;
    const danger = corridor.along(0).find((each) => isWrongWay(corridor, each) && isImminent(corridor, each));
    this.#danger = danger?.actor.id;
    if (!danger) {
      this.refuge = undefined;
      return;
    }
    const { width, oppositeLane } = corridor.path.pointAt(corridor.front, point);
    const kerbSide = oppositeLane < 0 ? 1 : -1;
    this.refuge = kerbSide * (width / 2 + corridor.halfWidth + CLEAR_OF_LANE);
  }
}

/** In a junction others cross the path as of right, and are given way to. */
function isWrongWay({ path }: Corridor, { actor, speed, rear, front, left, right }: Occupant): boolean {
  const { width, inJunction } = path.pointAt((rear + front) / 2, point);
  const headOn = speed < -ONCOMING && -speed > 0.9 * actor.speed && actor.speed > 0;
  return headOn && actor.kind !== "pedestrian" && !inJunction && Math.abs(left + right) < width;
}

function isImminent(corridor: Corridor, { rear, speed }: Occupant): boolean {
  const gap = rear - corridor.front;
  return gap > 0 && gap < Math.max(WARNING_DISTANCE, WARNING_TIME * (corridor.speed - speed));
}

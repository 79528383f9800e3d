import type { Pose3 } from "../../geometry/pose.js";
import { norm } from "../../geometry/scalar.js";
import { emptyLanePoint } from "../../opendrive/network.js";
import type { Actor } from "../../vehicle/actor.js";
import type { LanePosition } from "../route.js";
import { SAME_LEVEL } from "./movement.js";
import type { RoutePath } from "./route-path.js";
import type { TownMap } from "./town-map.js";

/** Where the ego has to go, and the fastest way there when it sets out. */
export interface Journey {
  readonly map: TownMap;
  readonly path: RoutePath;
  /** Checkpoints, in order. */
  readonly via: readonly LanePosition[];
  readonly to: LanePosition;
}

/** m and rad within which a car is at a place. */
const NEAR = 4;
const ALIGNED = Math.PI / 4;

/** m/s below which it has stopped there. */
const STOPPED = 0.1;

const centre = emptyLanePoint();

/** Whether a car is at a place, and faces the way of its lane. */
export function isAt({ lane, s }: LanePosition, car: Readonly<Pose3>): boolean {
  const { x, y, z, heading } = lane.centreAt(s, centre);
  const isNear = norm(car.x - x, car.y - y) < NEAR && Math.abs(car.z - z) < SAME_LEVEL;
  return isNear && Math.cos(car.heading - heading) > Math.cos(ALIGNED);
}

/** Follows a car through the checkpoints of a journey. */
export class JourneyProgress {
  /** How many it has passed, in order. */
  visited = 0;
  readonly #journey: Journey;

  constructor(journey: Journey) {
    this.#journey = journey;
  }

  /** Returns whether the car has passed them all, and is at rest at the destination. */
  update(car: Readonly<Actor>): boolean {
    const { via, to } = this.#journey;
    const next = via[this.visited];
    if (next && isAt(next, car)) this.visited++;
    return !next && Math.abs(car.speed) < STOPPED && isAt(to, car);
  }
}

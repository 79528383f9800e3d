import { halfExtent } from "../../../geometry/box.js";
import { emptyReferencePoint, type PathPosition, type ReferencePath } from "../../../road/town/reference-path.js";
import type { Observation, ObservedActor } from "../../planner.js";
import { isOnSameLevel, STANDING } from "../obstacles.js";

/** An actor, by the stations and offsets that its box covers. */
export interface Occupant {
  readonly actor: ObservedActor;
  readonly rear: number;
  readonly front: number;
  readonly right: number;
  readonly left: number;
  /** m/s along the path, negative towards the ego. */
  readonly speed: number;
  readonly standing: boolean;
}

/** m from the path beyond which an actor is on another road. */
const REACH = 20;
/** m that the car wants on each side. */
const SIDE_MARGIN = 0.35;

/** The road along the route as the behavioural executive sees it: who is where, in the path's own coordinates. */
export class Corridor {
  readonly path: ReferencePath;
  readonly station: number;
  readonly offset: number;
  /** The stations of the ego's bumpers. */
  readonly rear: number;
  readonly front: number;
  readonly speed: number;
  readonly halfWidth: number;
  /** Nearest the start of the path first. */
  readonly occupants: readonly Occupant[];

  constructor({ ego, actors }: Observation, path: ReferencePath, { station, offset }: PathPosition) {
    this.path = path;
    this.station = station;
    this.offset = offset;
    this.rear = station - ego.length / 2;
    this.front = station + ego.length / 2;
    this.speed = Math.max(0, ego.speed);
    this.halfWidth = ego.width / 2;
    this.occupants = actors.flatMap((actor) => this.#place(actor, ego) ?? []).sort((a, b) => a.rear - b.rear);
  }

  /** Those who would be in the way of a car that keeps to an offset. */
  along(offset: number): Occupant[] {
    const reach = this.halfWidth + SIDE_MARGIN;
    return this.occupants.filter(({ left, right }) => left > offset - reach && right < offset + reach);
  }

  leader(offset: number): Occupant | undefined {
    return this.along(offset).find(({ rear, front }) => rear + front > 2 * this.station);
  }

  /** Whether nothing stands at an offset between two stations. */
  isOpen(offset: number, from: number, to: number): boolean {
    return !this.along(offset).some(({ standing, rear, front }) => standing && front > from && rear < to);
  }

  /** Whether static obstacles beside this one leave no gap for the car, from one edge of the road to the other. */
  closesRoad({ rear, front }: Occupant): boolean {
    const { leftEdge, rightEdge, inJunction } = this.path.pointAt(rear, point);
    const length = this.front - this.rear;
    const abreast = this.occupants
      .filter((other) => other.actor.kind === "static" && other.front > rear - length && other.rear < front + length)
      .sort((a, b) => a.right - b.right);
    let closed = rightEdge;
    for (const { left, right } of abreast) if (right - closed < 2 * this.halfWidth) closed = Math.max(closed, left);
    return !inJunction && leftEdge - closed < 2 * this.halfWidth;
  }

  #place(actor: ObservedActor, ego: Observation["ego"]): Occupant | undefined {
    const ahead = (actor.x - ego.x) * Math.cos(ego.heading) + (actor.y - ego.y) * Math.sin(ego.heading);
    const { station, offset } = this.path.project(actor.x, actor.y, this.station + ahead, position);
    if (Math.abs(offset) > REACH || !isOnSameLevel(actor, this.path.pointAt(station, point))) return undefined;
    const turn = actor.heading - point.heading;
    const halfLength = halfExtent(actor.length, actor.width, turn);
    const halfWidth = halfExtent(actor.width, actor.length, turn);
    return {
      actor,
      rear: station - halfLength,
      front: station + halfLength,
      right: offset - halfWidth,
      left: offset + halfWidth,
      speed: actor.speed * Math.cos(turn),
      standing: Math.abs(actor.speed) < STANDING,
    };
  }
}

const point = emptyReferencePoint();
const position: PathPosition = { station: 0, offset: 0 };

import { wrapAngle } from "../geometry/angle.js";
import { type Box, boxesOverlap } from "../geometry/box.js";
import { norm } from "../geometry/scalar.js";
import { type Actor, onOneLevel } from "../vehicle/actor.js";
import type { WorldState } from "../world/world.js";
import { CutIns } from "./cut-ins.js";
import type { LaneView } from "./lane-view.js";
import type { RunEvent } from "./observer.js";

/** nuPlan's bounds: m/s of a stopped party, rad off the heading of one behind and one ahead, and s to collision. */
const STOPPED = 0.05;
const BEHIND = (150 * Math.PI) / 180;
const AHEAD = (30 * Math.PI) / 180;
const NEAR_MISS = 0.95;
const PROJECTION_STEP = 0.1;
/** s without a near miss after which the next is a new event. */
const NEAR_MISS_PAUSE = 2;

/** Finds overlaps of the true boxes, and a simulator's contacts, each pair once. */
export class Collisions {
  ofEgo = 0;
  atFault = 0;
  /** All of the ego's but those with a car that cut in too late, by UN R157's rule. */
  avoidable = 0;
  ofAgents = 0;
  readonly #cutIns: CutIns | undefined;
  readonly #pairs = new Set<string>();
  #lastNearMiss = Number.NEGATIVE_INFINITY;

  /** Cut-ins are followed only where a criterion asks which collisions were avoidable. */
  constructor(followCutIns: boolean) {
    this.#cutIns = followCutIns ? new CutIns() : undefined;
  }

  update({ time, ego, actors, contacts = [] }: WorldState, view: LaneView, events: RunEvent[]): void {
    const { withinOneLane } = view;
    this.#cutIns?.update(view);
    for (const { other, speed } of contacts) {
      if (this.#isNew(ego, other)) events.push(this.#egoCollision(time, { ...ego, speed }, other, withinOneLane));
    }
    for (let i = 0; i < actors.length; i++) {
      const actor = actors[i]!;
      if (touch(ego, actor)) {
        if (this.#isNew(ego, actor)) events.push(this.#egoCollision(time, ego, actor, withinOneLane));
      } else if (isNearMiss(ego, actor)) {
        const text = `under ${NEAR_MISS} s from a collision with ${actor.id}`;
        if (time - this.#lastNearMiss > NEAR_MISS_PAUSE) events.push({ time, kind: "near-miss", text });
        this.#lastNearMiss = time;
      }
      for (let j = 0; j < i; j++) {
        const other = actors[j]!;
        // A wall may be built of boxes that overlap.
        if (!touch(actor, other) || (actor.kind === "static" && other.kind === "static")) continue;
        if (!this.#isNew(actor, other)) continue;
        this.ofAgents++;
        events.push({ time, kind: "agent-collision", text: `${other.id} and ${actor.id} collided` });
      }
    }
  }

  #egoCollision(time: number, ego: Actor, other: Actor, withinOneLane: boolean): RunEvent {
    const atFault = isAtFault(ego, other, withinOneLane);
    this.ofEgo++;
    if (atFault) this.atFault++;
    if (!this.#cutIns?.isUnavoidable(other.id)) this.avoidable++;
    const text = `collided with ${other.id} at ${Math.abs(ego.speed).toFixed(1)} m/s`;
    return { time, kind: "collision", text: `${text}, ${atFault ? "at fault" : "not at fault"}` };
  }

  #isNew(a: Actor, b: Actor): boolean {
    const { size } = this.#pairs;
    return this.#pairs.add(JSON.stringify([a.id, b.id].sort())).size > size;
  }
}

export function touch(a: Actor, b: Actor): boolean {
  return boxesOverlap(a, b) && onOneLevel(a, b);
}

/** nuPlan's rules, of which the first that matches decides. In reverse, the rear bumper is the one that leads. */
export function isAtFault(ego: Actor, other: Actor, withinOneLane: boolean): boolean {
  if (Math.abs(ego.speed) <= STOPPED) return false;
  if (Math.abs(other.speed) <= STOPPED) return true;
  if (bearing(ego, other) > BEHIND) return false;
  const bumper = moved(ego, (Math.sign(ego.speed) * ego.length) / 2);
  return boxesOverlap({ ...bumper, length: 0 }, other) || !withinOneLane;
}

/** Whether a box ahead would be hit within 0.95 s if both kept their velocity. */
function isNearMiss(ego: Actor, other: Actor): boolean {
  const apart = norm(other.x - ego.x, other.y - ego.y) - (ego.length + ego.width + other.length + other.width) / 2;
  const closing = Math.abs(ego.speed - other.speed) + Math.abs(other.speed * wrapAngle(other.heading - ego.heading));
  if (apart > closing * NEAR_MISS || Math.abs(ego.speed) <= STOPPED) return false;
  if (!onOneLevel(ego, other) || bearing(ego, other) > AHEAD) return false;
  for (let time = PROJECTION_STEP; time < NEAR_MISS; time += PROJECTION_STEP) {
    if (boxesOverlap(moved(ego, ego.speed * time), moved(other, other.speed * time))) return true;
  }
  return false;
}

/** rad between the ego's direction of travel and the way to another's centre. */
function bearing(ego: Actor, other: Actor): number {
  const travel = ego.speed < 0 ? ego.heading + Math.PI : ego.heading;
  return Math.abs(wrapAngle(Math.atan2(other.y - ego.y, other.x - ego.x) - travel));
}

function moved({ x, y, heading, length, width }: Box, distance: number): Box {
  return { x: x + distance * Math.cos(heading), y: y + distance * Math.sin(heading), heading, length, width };
}

import { type Conflict, type Movement, SWEPT, type Zone } from "../../road/town/movement.js";
import { hasRightOfWay } from "../../road/town/right-of-way.js";
import type { RoadUser, Scene } from "./scene.js";

/** m/s² beyond which a car is taken not to be stopping, and beyond which one that has begun to stop gives up. */
export const FIRM_BRAKE = 3;
export const HARD_BRAKE = 5;
/** m/s² and m/s with which a car is expected to get to a conflict at the soonest, and m/s² at the latest. */
const BRISK = 1.5;
const TOWN_SPEED = 8;
const SLUGGISH = 0.8;
/** s that must part two cars at a conflict. */
const TIME_MARGIN = 1.5;
/** s for which a car waits for one that has the turn and does not take it, and for one that stands in the junction. */
const TURN_PATIENCE = 3;
const STALL_PATIENCE = 5;
/** s of waiting after which a car is let in by one that goes at under this many m/s. */
const LONG_WAIT = 3;
const SLOW_STREAM = 4;

/** How far a car is committed to a conflict. The one that is further goes first, whoever has the right of way. */
enum Claim {
  BeforeLine,
  PastLine,
  CannotStop,
  Inside,
}

/** One of the two cars of a conflict. */
class Party {
  user!: RoadUser;
  movement!: Movement;
  /** m until it enters the zone and until it has left it. */
  toEnter = 0;
  toLeave = 0;
  claim = Claim.BeforeLine;
  /** The time at which it came to a stand at this junction, if it did. */
  arrival: number | undefined;

  set(user: RoadUser, movement: Movement, zone: Zone, station: number, brake: number): void {
    const { speed, length } = user.actor;
    const overhang = Math.max(0, length - SWEPT.length) / 2;
    const stopping = speed > 0 && !user.isStanding ? (speed * speed) / (2 * brake) : 0;
    this.user = user;
    this.movement = movement;
    this.toEnter = zone.enter - overhang - station;
    this.toLeave = zone.leave + overhang - station;
    this.arrival = user.arrivals.get(movement.siblings);
    if (station + length / 2 + stopping <= movement.gate) this.claim = Claim.BeforeLine;
    else if (this.toEnter < 0) this.claim = Claim.Inside;
    else this.claim = stopping > this.toEnter ? Claim.CannotStop : Claim.PastLine;
  }

  get soonestEntry(): number {
    const speed = Math.max(0, this.user.actor.speed);
    return timeToCover(this.toEnter, speed, BRISK, Math.max(speed, TOWN_SPEED));
  }

  /** `acceleration` is the least that it is trusted to keep up. */
  latestExit(acceleration: number): number {
    const top = Math.min(this.movement.speed, Math.max(this.user.actor.speed, TOWN_SPEED));
    return timeToCover(this.toLeave, Math.max(0, Math.min(this.user.actor.speed, top)), acceleration, top);
  }
}

/** s to cover a distance from `speed`, accelerating up to `top`. */
function timeToCover(distance: number, speed: number, acceleration: number, top: number): number {
  if (distance <= 0) return 0;
  if (acceleration === 0) return distance / speed;
  const reached = Math.min(top, Math.sqrt(speed * speed + 2 * acceleration * distance));
  const speeding = (reached * reached - speed * speed) / (2 * acceleration);
  return (reached - speed) / acceleration + (distance - speeding) / top;
}

const me = new Party();
const other = new Party();

export interface Approach {
  readonly user: RoadUser;
  readonly movement: Movement;
  /** Of the car's centre, on the movement. */
  readonly station: number;
  /** m/s² that it will use to stop. */
  readonly brake: number;
  /** Those whose boxes are on its path. One that is ahead in it is followed, whatever else it might do. */
  readonly inTheWay: ReadonlyMap<RoadUser, "ahead" | "across">;
}

/**
 * The station of a movement that a car's front must stay behind to give way, or Infinity. Other cars' routes are not
 * known, so it gives way to every movement that they may yet take.
 */
export function giveWayAt(scene: Scene, approach: Approach): number {
  const { user, movement, station, brake } = approach;
  let stop = Infinity;
  for (const conflict of movement.conflicts) {
    me.set(user, movement, conflict.own, station, brake);
    if (me.claim === Claim.Inside) continue;
    const line = me.claim === Claim.BeforeLine ? movement.gate : station + me.toEnter + user.actor.length / 2;
    if (line < stop && scene.users.some((each) => each !== user && goesFirst(scene, each, conflict, approach)))
      stop = line;
  }
  return stop;
}

function goesFirst(scene: Scene, user: RoadUser, conflict: Conflict, { inTheWay }: Approach): boolean {
  const station = scene.stationOn(user, conflict.other);
  if (Number.isNaN(station) || inTheWay.get(user) === "ahead") return false;
  other.set(user, conflict.other, conflict.theirs, station, FIRM_BRAKE);
  if (other.toLeave < 0) return false;
  if (other.claim < Claim.CannotStop && isToldToStop(scene, station + user.actor.length / 2)) return false;
  if (other.soonestEntry > me.latestExit(SLUGGISH) + TIME_MARGIN) return false;
  if (me.soonestEntry > other.latestExit(0) + TIME_MARGIN) return false;
  if (user.isStanding) return scene.isTraffic(user) && standingGoesFirst(scene, inTheWay.has(user));
  if (other.claim !== me.claim) return other.claim > me.claim;
  if (me.claim === Claim.CannotStop) return other.soonestEntry < me.soonestEntry;
  if (me.arrival === undefined || other.arrival === undefined) return otherHasRightOfWay(scene);
  // Both have stood here. If both have set off, the order of arrival holds, which is a total one.
  if (me.user.isStanding) return true;
  return other.arrival === me.arrival ? user.actor.id < me.user.actor.id : other.arrival < me.arrival;
}

function isToldToStop(scene: Scene, front: number): boolean {
  const { movement, claim, arrival } = other;
  if (scene.isHeld(movement, front)) return true;
  return claim === Claim.BeforeLine && arrival === undefined && movement.lights.length === 0 && movement.has("stop");
}

/** Every wait for a car that stands runs out, unless its box is in the way, so a ring of waiting cars cannot last. */
function standingGoesFirst(scene: Scene, isInTheWay: boolean): boolean {
  const waited = me.arrival === undefined ? 0 : scene.time - me.arrival;
  if (other.claim === Claim.Inside) {
    return isInTheWay || Math.min(waited, other.user.idle) < STALL_PATIENCE;
  }
  if (other.arrival === undefined || other.claim < me.claim || waited > TURN_PATIENCE) return false;
  if (other.claim > me.claim) return true;
  // A slow stream lets in a car that has waited, or a green light would pass without it getting a turn.
  if (me.arrival === undefined && other.user.idle > LONG_WAIT && me.user.actor.speed < SLOW_STREAM) return true;
  if (me.arrival === undefined || other.arrival === me.arrival) return otherHasRightOfWay(scene);
  return other.arrival < me.arrival;
}

const otherHasRightOfWay = ({ map }: Scene): boolean => hasRightOfWay(map.network, other.movement, me.movement);

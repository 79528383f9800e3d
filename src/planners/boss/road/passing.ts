import { clamp } from "../../../geometry/scalar.js";
import { emptyReferencePoint } from "../../../road/town/reference-path.js";
import type { Guidance } from "../../town/guidance.js";
import type { Corridor, Occupant } from "./corridor.js";

/** m to the side that the car tries within its lane, before it thinks of another. */
const NUDGES = [0.3, -0.3, 0.6, -0.6, 0.9, -0.9];
/** A pass starts this many m, and s of driving, before what is passed; and needs the same beyond it to come back in. */
const ROOM = { distance: 14, time: 3 };
const RETURN = { distance: 10, time: 1.5 };
/** A leader is slow at under this share of the speed that the road allows. */
const SLOW = 0.6;
/** m/s: the least that a pass averages, and the least at which a leader is overtaken rather than queued behind. */
const PASSING_SPEED = 4;
const CRAWLING = 1;
/** Of the gap to a car in the new lane: m, s of headway, and the m/s² at which the one behind may have to brake. */
const GAP = { distance: 3, time: 0.8, braking: 1.2 };
/** m that the car may have moved over, and still not be in the way of oncoming traffic. */
const ABORT_OFFSET = 0.7;
/** m between the places at which the road ahead is looked at. */
const STRIDE = 4;

const point = emptyReferencePoint();

/** Section 5.5: the executive's choice of lane. It leaves the path for a stalled or slow car, and returns after it. */
export class Passing {
  /** m from the path to the desired lane. */
  lane = 0;
  /** Whether there is room to pass what stands ahead, so that it is only a matter of waiting for a gap. */
  hasRoom = false;
  #changedLane = false;

  reset(): void {
    this.lane = 0;
  }

  /** `allowed` is the speed in m/s that the road allows here. */
  update(corridor: Corridor, guidance: Guidance, allowed: number): void {
    this.hasRoom = false;
    if (this.lane === 0) this.#considerLeaving(corridor, guidance, allowed);
    else this.#considerReturning(corridor, allowed);
  }

  /** The station by which a car that is out of its lane has to be back: that of a junction, or of the lane's end. */
  returnBy(corridor: Corridor): number {
    if (this.lane === 0 || !this.#changedLane) return Number.POSITIVE_INFINITY;
    return passableUntil(corridor, corridor.front + ROOM.distance + 2 * ROOM.time * corridor.speed);
  }

  #considerLeaving(corridor: Corridor, { leader, stop }: Guidance, allowed: number): void {
    const ahead = leader && corridor.occupants.find(({ actor }) => actor.id === leader.actor.id);
    if (!ahead || leader.gap > ROOM.distance + ROOM.time * corridor.speed) return;
    const stalled = ahead.standing && !leader.queueing;
    if (!stalled && !(ahead.speed > CRAWLING && ahead.speed < SLOW * allowed)) return;
    const end = endOfPass(corridor, ahead, allowed);
    const { width, passingLane, oppositeLane } = corridor.path.pointAt(ahead.rear, point);
    const fits = (offset: number): boolean => corridor.isOpen(offset, corridor.rear, end);
    const nudge = NUDGES.find((offset) => Math.abs(offset) + corridor.halfWidth <= width / 2 && fits(offset));
    if (stalled && nudge) {
      this.lane = nudge;
      this.#changedLane = false;
      return;
    }
    // A car that moves is never passed in the face of oncoming traffic.
    if (!stalled && passingLane === oppositeLane) return;
    if (passableUntil(corridor, end) < end || !fits(passingLane) || (stop && stop.station < end)) return;
    this.hasRoom = true;
    // The oncoming lane may hold more than the sensors show, so it is used for as short a way as can be.
    if (passingLane === oppositeLane && leader.gap > ROOM.distance) return;
    if (!hasGap(corridor, passingLane, end)) return;
    this.lane = passingLane;
    this.#changedLane = true;
  }

  #considerReturning(corridor: Corridor, allowed: number): void {
    const { passingLane, oppositeLane } = corridor.path.pointAt(corridor.front, point);
    if (Math.abs(this.lane - oppositeLane) < 1 && mustAbort(corridor, this.lane, allowed)) {
      this.lane = 0;
      return;
    }
    // Lanes widen and narrow.
    if (this.#changedLane && Math.abs(passingLane - this.lane) < 1) this.lane = passingLane;
    const horizon = corridor.front + ROOM.distance + ROOM.time * Math.max(corridor.speed, PASSING_SPEED);
    const returnBy = this.returnBy(corridor);
    const mayStayOut = returnBy === Number.POSITIVE_INFINITY;
    // What can be passed before the car has to be back is worth staying out for.
    const clearUntil = clamp(returnBy - 2 * RETURN.distance, corridor.front, horizon) + RETURN.distance;
    const isSlow = ({ speed, standing }: Occupant): boolean => standing || (mayStayOut && speed < SLOW * allowed);
    const remains = corridor
      .along(0)
      .some((each) => isSlow(each) && each.front > corridor.rear && each.rear < clearUntil);
    const isMovingOut = Math.abs(corridor.offset) < Math.abs(this.lane) / 2;
    const boxedIn = !corridor.isOpen(this.lane, corridor.front, horizon) && !isMovingOut;
    const canCutIn = boxedIn && corridor.isOpen(0, corridor.rear, corridor.front + RETURN.distance);
    if ((!remains || canCutIn) && hasGap(corridor, 0, corridor.front)) this.lane = 0;
  }
}

/** Whether someone has come into sight in the oncoming lane, while the car can still stay behind what it would pass. */
function mustAbort(corridor: Corridor, lane: number, allowed: number): boolean {
  const ahead = corridor.leader(0);
  const canStay = ahead && Math.abs(corridor.offset) < ABORT_OFFSET;
  return canStay === true && !hasGap(corridor, lane, endOfPass(corridor, ahead, allowed) - RETURN.distance);
}

/** The station at which the car will be back in its lane. */
function endOfPass(corridor: Corridor, first: Occupant, allowed: number): number {
  const room = RETURN.distance + RETURN.time * corridor.speed;
  if (!first.standing) {
    return corridor.front + ((first.front - corridor.rear + room) * allowed) / (allowed - first.speed) + room;
  }
  let end = first.front + room;
  for (const { standing, rear, front } of corridor.along(0)) {
    if (standing && rear < end) end = Math.max(end, front + room);
  }
  return end;
}

/** The first station up to `end` at which there is no lane to pass in. Infinity if there is one all the way. */
function passableUntil({ path, front }: Corridor, end: number): number {
  for (let station = front; station < end + STRIDE; station += STRIDE) {
    const { passingLane, inJunction, changingLanes } = path.pointAt(Math.min(station, end), point);
    if (Number.isNaN(passingLane) || inJunction || changingLanes) return station - STRIDE;
  }
  return Number.POSITIVE_INFINITY;
}

/** Whether those who move in a lane leave room to enter it now, and to stay in it up to station `end`. */
export function hasGap(corridor: Corridor, lane: number, end: number): boolean {
  const own = corridor.speed;
  const needed = (behind: number, ahead: number): number =>
    GAP.distance + GAP.time * behind + Math.max(0, behind - ahead) ** 2 / (2 * GAP.braking);
  const duration = (end - corridor.rear) / Math.max(own, PASSING_SPEED) + RETURN.time;
  return corridor.along(lane).every(({ standing, speed, rear, front }) => {
    if (standing) return true;
    if (speed < 0) return front < corridor.rear || rear + speed * duration > end;
    // A follower keeps its speed for a moment before it sees what the car is about.
    const room = corridor.rear - front - Math.max(0, speed - own) * RETURN.time;
    return rear - corridor.front > needed(own, speed) || room > needed(speed, own);
  });
}

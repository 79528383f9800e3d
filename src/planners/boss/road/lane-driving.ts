import { type Driver, improvedIdm } from "../../../traffic/car-following.js";
import type { Guidance, TownGuide } from "../../town/guidance.js";
import type { LaneGoal } from "./candidates.js";
import type { Corridor, Occupant } from "./corridor.js";
import { Defensive } from "./defensive.js";
import { hasGap, Passing } from "./passing.js";

const FOLLOWING: Driver = { timeGap: 1.2, standstillGap: 3, maxAccel: 2, comfortDecel: 2 };
/** m that the car stops short of an obstacle: room to pull out, or to turn round. */
const STAND_OFF = 10;
/** Until it has pulled out, it speeds up only to this many m/s, or while the obstacle is this many s away. */
const PULL_OUT_SPEED = 2.5;
const PULL_OUT_TIME = 3;
/** m from the desired lane's centre within which a lane change is over. */
const IN_LANE = 0.5;
/** m/s and m/s² at which the car leaves the road. */
const PULL_OFF_SPEED = 4;
const PULL_OFF_BRAKING = 3;
/** m from the refuge's centre within which the car starts to stop. */
const OFF_ROAD = 0.6;
/** m within which a stop is what the car is about. */
const IN_SIGHT = 50;

export interface Intent extends LaneGoal {
  readonly decision: string;
  /** What stands in the lane with no room to pass it. */
  readonly blocker?: Occupant | undefined;
}

/** The behavioural executive on the road: it turns the town rules and the traffic into a lane and a speed. */
export class LaneDriving {
  readonly #guide: TownGuide;
  readonly #passing = new Passing();
  readonly #defensive = new Defensive();
  #lane = 0;
  #pulledOff = false;
  #leaving: number | undefined;

  constructor(guide: TownGuide) {
    this.#guide = guide;
  }

  /** For a new route, on which the old offsets mean nothing. */
  reset(): void {
    this.#passing.reset();
    this.#lane = 0;
    this.#pulledOff = false;
    this.#leaving = undefined;
  }

  decide(corridor: Corridor, guidance: Guidance): Intent {
    const { path, station, offset, front } = corridor;
    const speed = this.#guide.speedAt(station);
    this.#defensive.update(corridor);
    const { refuge } = this.#defensive;
    const waiting = refuge === undefined && this.#waitsToRejoin(corridor);
    this.#pulledOff = refuge !== undefined || waiting;
    if (this.#pulledOff) this.#passing.reset();
    else this.#passing.update(corridor, guidance, speed);
    if (!waiting) this.#aimFor(refuge ?? this.#passing.lane, offset);
    const stopDistance = Math.max(0, (guidance.stop?.station ?? Infinity) - front);
    const goal = { path, station, offset, lane: this.#lane, leaving: this.#leaving, speed, stopDistance };
    if (refuge !== undefined || waiting) {
      const isOff = Math.abs(offset - this.#lane) < OFF_ROAD;
      // What has come to a halt in the lane will not go by, so the car goes by it.
      const edgesPast = waiting && !guidance.leader?.queueing && isLaneTaken(corridor);
      return { ...goal, ...offRoad(corridor, isOff && !edgesPast ? 0 : PULL_OFF_SPEED) };
    }
    const acceleration =
      this.#lane === 0 ? inLane(corridor, guidance, speed) : this.#outOfLane(corridor, guidance, speed);
    const blocker = this.#blocker(corridor, guidance);
    return { ...goal, acceleration, blocker, decision: this.#describe(guidance) };
  }

  /** A car that has pulled off comes back only into a gap. */
  #waitsToRejoin(corridor: Corridor): boolean {
    return this.#pulledOff && (isLaneTaken(corridor) || !hasGap(corridor, 0, corridor.front));
  }

  #aimFor(lane: number, offset: number): void {
    if (Math.abs(lane - this.#lane) > 3 * IN_LANE) this.#leaving = this.#lane;
    if (Math.abs(offset - lane) < IN_LANE) this.#leaving = undefined;
    this.#lane = lane;
  }

  /** In m/s². The car follows both the lane it wants and the one it is still in, and is back before a junction. */
  #outOfLane(corridor: Corridor, { freeAcceleration }: Guidance, allowed: number): number {
    const { front, speed } = corridor;
    const limits = [freeAcceleration, standOff(corridor, allowed, this.#passing.returnBy(corridor) - front, 0)];
    const [wanted, left] = [corridor.leader(this.#lane), corridor.leader(corridor.offset)];
    if (wanted) limits.push(follow(corridor, allowed, wanted.rear - front, wanted.speed));
    if (left && !left.standing) limits.push(follow(corridor, allowed, left.rear - front, left.speed));
    // Speed lengthens the lane change, so it waits until the car is clear of what it pulls out from.
    else if (left && speed > Math.max(PULL_OUT_SPEED, (left.rear - front) / PULL_OUT_TIME)) limits.push(0);
    return Math.min(...limits);
  }

  #blocker(corridor: Corridor, { leader }: Guidance): Occupant | undefined {
    const onPath = this.#lane === 0;
    if (onPath && (!leader || leader.queueing || this.#passing.hasRoom)) return undefined;
    const ahead = onPath
      ? corridor.occupants.find(({ actor }) => actor.id === leader?.actor.id)
      : corridor.leader(this.#lane);
    return ahead?.standing ? ahead : undefined;
  }

  #describe({ station, stop, leader }: Guidance): string {
    if (this.#leaving !== undefined) return this.#lane > this.#leaving ? "change left" : "change right";
    if (this.#lane !== 0) return "pass";
    if (this.#passing.hasRoom) return "wait to pass";
    if (stop && stop.station - station < IN_SIGHT) return stop.reason;
    return leader ? "keep distance" : "keep lane";
  }
}

/** In m/s². The town rules keep the distance to traffic. */
function inLane(corridor: Corridor, { leader, acceleration }: Guidance, allowed: number): number {
  if (!leader || leader.queueing) return acceleration;
  const keep = leader.actor.kind === "pedestrian" ? follow : standOff;
  return Math.min(acceleration, keep(corridor, allowed, leader.gap, leader.speed));
}

/** What turns up inside the stand-off is no reason to brake as for a crash. */
function standOff(corridor: Corridor, allowed: number, gap: number, leadSpeed: number): number {
  const { standstillGap } = FOLLOWING;
  const felt = Math.max(gap - STAND_OFF + standstillGap, Math.min(gap, standstillGap + corridor.speed) / 2);
  return follow(corridor, allowed, felt, leadSpeed);
}

function follow({ speed }: Corridor, allowed: number, gap: number, leadSpeed: number): number {
  return improvedIdm(FOLLOWING, speed, Math.max(allowed, speed), gap, leadSpeed, 0);
}

function isLaneTaken(corridor: Corridor): boolean {
  return !corridor.isOpen(0, corridor.rear, corridor.front + STAND_OFF);
}

/** Section 5.7: slowly off the road, and to a stop once wholly off it. */
function offRoad({ speed }: Corridor, target: number): Pick<Intent, "decision" | "speed" | "acceleration"> {
  const acceleration =
    target === 0 ? -FOLLOWING.comfortDecel : Math.max(-PULL_OFF_BRAKING, Math.min(target - speed, FOLLOWING.maxAccel));
  return { decision: "pull off the road", speed: target, acceleration };
}

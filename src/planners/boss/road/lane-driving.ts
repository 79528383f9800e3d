import { type Driver, improvedIdm } from "../../../traffic/car-following.js";
import type { Guidance, TownGuide } from "../../town/guidance.js";
import type { LaneGoal } from "./candidates.js";
import type { Corridor, Occupant } from "./corridor.js";
import { Defensive } from "./defensive.js";
import { hasGap, Passing } from "./passing.js";

const FOLLOWING: Driver = { timeGap: 1.2, standstillGap: 3, maxAccel: 2, comfortDecel: 2 };
/** m that the car stops short of an obstacle: room to pull out, or to turn round. */
const STAND_OFF = 9;
/** m from the desired lane's centre within which a lane change is over. */
const IN_LANE = 0.5;
/** m/s and m/s² at which the car leaves the road. */
const PULL_OFF_SPEED = 4;
const PULL_OFF_BRAKING = 3;
/** m from the refuge's centre within which the car starts to stop. */
const OFF_ROAD = 0.25;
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
  #leaving: number | undefined;

  constructor(guide: TownGuide) {
    this.#guide = guide;
  }

  /** For a new route, on which the old offsets mean nothing. */
  reset(): void {
    this.#passing.reset();
    this.#lane = 0;
    this.#leaving = undefined;
  }

  decide(corridor: Corridor, guidance: Guidance): Intent {
    const { path, station, offset, front } = corridor;
    const speed = this.#guide.speedAt(station);
    this.#defensive.update(corridor);
    const { refuge } = this.#defensive;
    if (refuge === undefined) this.#passing.update(corridor, guidance, speed);
    const waiting = refuge === undefined && this.#waitsToRejoin(corridor);
    if (!waiting) this.#aimFor(refuge ?? this.#passing.lane, offset);
    const stopAt = Math.min(guidance.stop?.station ?? Infinity, this.#passing.returnBy(corridor) - STAND_OFF);
    const stopDistance = Math.max(0, stopAt - front);
    const goal = { path, station, offset, lane: this.#lane, leaving: this.#leaving, speed, stopDistance };
    if (refuge !== undefined || waiting) return { ...goal, ...pullOff(corridor, this.#lane) };
    const acceleration = Math.min(
      this.#keepDistance(corridor, guidance, speed),
      stopAt < (guidance.stop?.station ?? Infinity)
        ? follow(corridor, speed, stopDistance + FOLLOWING.standstillGap, 0)
        : Infinity,
    );
    const blocker = this.#blocker(corridor, guidance);
    return { ...goal, acceleration, blocker, decision: this.#describe(guidance) };
  }

  /** A car that has pulled off comes back only into a gap. */
  #waitsToRejoin(corridor: Corridor): boolean {
    return this.#lane !== 0 && this.#passing.lane === 0 && !hasGap(corridor, 0, corridor.front);
  }

  #aimFor(lane: number, offset: number): void {
    if (Math.abs(lane - this.#lane) > 3 * IN_LANE) this.#leaving = this.#lane;
    if (Math.abs(offset - lane) < IN_LANE) this.#leaving = undefined;
    this.#lane = lane;
  }

  /** In m/s². Out of its lane the car follows both the lane it wants and the one it is still in. */
  #keepDistance(corridor: Corridor, guidance: Guidance, allowed: number): number {
    const { leader } = guidance;
    if (this.#lane !== 0) {
      const leaving = corridor.leader(corridor.offset);
      return [corridor.leader(this.#lane), leaving?.standing ? undefined : leaving].reduce((most, ahead) => {
        return ahead ? Math.min(most, follow(corridor, allowed, ahead.rear - corridor.front, ahead.speed)) : most;
      }, guidance.freeAcceleration);
    }
    if (!leader || leader.queueing) return guidance.acceleration;
    const room = leader.actor.kind === "pedestrian" ? 0 : STAND_OFF - FOLLOWING.standstillGap;
    // One that turns up inside the stand-off is no reason to brake as for a crash.
    const gap = Math.max(leader.gap - room, Math.min(leader.gap, FOLLOWING.standstillGap + corridor.speed) / 2);
    return Math.min(guidance.acceleration, follow(corridor, allowed, gap, leader.speed));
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

function follow({ speed }: Corridor, allowed: number, gap: number, leadSpeed: number): number {
  return improvedIdm(FOLLOWING, speed, Math.max(allowed, speed), gap, leadSpeed, 0);
}

/** Section 5.7: slowly off the road, and to a stop once wholly off it. */
function pullOff({ offset, speed }: Corridor, refuge: number): Pick<Intent, "decision" | "speed" | "acceleration"> {
  const target = Math.abs(offset - refuge) < OFF_ROAD ? 0 : PULL_OFF_SPEED;
  const acceleration =
    target === 0 ? -FOLLOWING.comfortDecel : Math.max(-PULL_OFF_BRAKING, Math.min(target - speed, FOLLOWING.maxAccel));
  return { decision: "pull off the road", speed: target, acceleration };
}

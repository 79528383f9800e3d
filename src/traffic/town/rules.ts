import { postponeChange } from "../../road/town/fastest-route.js";
import type { PathPosition } from "../../road/town/reference-path.js";
import type { Crossing, LaneChange, RoutePath } from "../../road/town/route-path.js";
import { acc, type Driver, freeRoad, MAX_BRAKE } from "../car-following.js";
import { accelerationToStop, distanceToStop } from "../road-speed.js";
import { FIRM_BRAKE, giveWayAt, HARD_BRAKE } from "./give-way.js";
import type { Guidance, Leader, Stop } from "./guidance.js";
import { commitStation, hasGap, waitingStation } from "./lane-change.js";
import { type Obstruction, obstructs } from "./leader.js";
import type { RoadUser, Scene } from "./scene.js";
import { SignalRule, shortOf } from "./signal-rule.js";
import { SpeedProfile } from "./speed-profile.js";

/** m that a driver looks ahead beyond the distance in which it can stop at this gentle m/s². */
const LOOK_AHEAD = 25;
const GENTLE_BRAKE = 1.5;
/** m ahead within which a leader is always found. */
const LEADER_RANGE = 60;
/** m/s of a queue that may not clear a junction. */
const CREEPING = 1.5;
/** s ahead that a driver reads the speed profile, and the least m. */
const PREVIEW = 0.7;
const MIN_PREVIEW = 1;
/** m from a stop within which a car brakes to rest rather than creeps up, and the least m/s² that it uses. */
const CLOSE_ENOUGH = 1;
const FINAL_BRAKE = 0.8;
/** The s, and the least m, by which a lane change is put off at a time. */
const PUT_OFF_SECONDS = 2;
const PUT_OFF_METRES = 15;

const obstruction: Obstruction = { gap: 0, speed: 0, isAligned: false };

/** The rules of the road for one car on one path. The ego and every agent each have their own. */
export class Rules {
  /** It is replaced when a lane change is put off. The stations up to that change stay the same. */
  path: RoutePath;
  profile: SpeedProfile;
  readonly #driver: Driver;
  readonly #stopsAtGoal: boolean;
  readonly #signals = new SignalRule();
  readonly #inTheWay = new Map<RoadUser, "ahead" | "across">();
  #leader: Leader | undefined;
  #queue: Leader | undefined;
  /** What the car was stopping for on the last step. It brakes harder to keep to that than it would to begin. */
  #waitingFor: Crossing | LaneChange | undefined;
  /** A lane change that there is no road to put off. */
  #lastChance: LaneChange | undefined;

  constructor(path: RoutePath, driver: Driver, stopsAtGoal: boolean) {
    this.path = path;
    this.profile = new SpeedProfile(path);
    this.#driver = driver;
    this.#stopsAtGoal = stopsAtGoal;
  }

  guide(scene: Scene, me: RoadUser, { station, offset }: PathPosition, desiredSpeed: number): Guidance {
    const speed = Math.max(0, me.actor.speed);
    const front = station + me.actor.length / 2;
    const range = LOOK_AHEAD + (speed * speed) / (2 * GENTLE_BRAKE);
    this.#findLeaders(scene, me, station, Math.max(LEADER_RANGE, 2 * range));
    const waitingFor = this.#waitingFor;
    this.#waitingFor = undefined;
    let stop = this.#signals.stopFor(this.path.signalLines, front, me.actor.speed, 2 * range, scene.lights);
    stop = nearer(stop, this.#laneChangeStop(scene, me, station, range, waitingFor));
    stop = nearer(stop, this.#junctionStop(scene, me, station, range, waitingFor));
    if (this.#stopsAtGoal)
      stop = nearer(stop, { station: this.path.goal + me.actor.length / 2, reason: "destination" });

    const cruise = this.#accelerationForRoad(station, speed, desiredSpeed);
    const freeAcceleration = stop ? Math.min(cruise, accelerationToHalt(stop.station - front, speed)) : cruise;
    const acceleration = Math.min(freeAcceleration, this.follow(this.#queue, speed, desiredSpeed));
    return { station, offset, stop, leader: this.#leader, freeAcceleration, acceleration };
  }

  /** m/s² behind a leader. A wrong-way driver uses up half the gap. */
  follow(leader: Leader | undefined, speed: number, desiredSpeed: number): number {
    if (!leader) return Infinity;
    const gap = leader.speed < -CREEPING && !leader.queueing ? leader.gap / 2 : leader.gap;
    return acc(
      this.#driver,
      speed,
      desiredSpeed,
      gap,
      Math.max(0, leader.speed),
      leader.speed > 0 ? leader.acceleration : 0,
    );
  }

  #accelerationForRoad(station: number, speed: number, desiredSpeed: number): number {
    const preview = Math.max(MIN_PREVIEW, speed * PREVIEW);
    const safe = this.profile.at(station + preview);
    const toSafe = Math.max(-MAX_BRAKE / 2, (safe * safe - speed * speed) / (2 * preview));
    return Math.min(toSafe, freeRoad(this.#driver, speed, Math.min(desiredSpeed, this.profile.at(station))));
  }

  #findLeaders(scene: Scene, me: RoadUser, station: number, range: number): void {
    this.#leader = this.#queue = undefined;
    if (this.#inTheWay.size > 0) this.#inTheWay.clear();
    for (const user of scene.users) {
      if (user === me || !obstructs(user.actor, me.actor, this.path, station, range, obstruction)) continue;
      const leader = {
        actor: user.actor,
        gap: obstruction.gap,
        speed: obstruction.speed,
        acceleration: user.acceleration,
        queueing: scene.isTraffic(user),
      };
      this.#inTheWay.set(user, obstruction.isAligned ? "ahead" : "across");
      if (leader.gap < (this.#leader?.gap ?? Infinity)) this.#leader = leader;
      if (leader.queueing && leader.gap < (this.#queue?.gap ?? Infinity)) this.#queue = leader;
    }
  }

  #junctionStop(scene: Scene, me: RoadUser, station: number, range: number, waitingFor: unknown): Stop | undefined {
    for (const crossing of this.path.crossings) {
      const { movement, start } = crossing;
      if (start > station + range) break;
      if (start + movement.length < station || movement.conflicts.length === 0) continue;
      const brake = crossing === waitingFor ? HARD_BRAKE : FIRM_BRAKE;
      const isFull = this.#isFull(crossing, me, station, brake);
      const approach = { user: me, movement, station: station - start, brake, inTheWay: this.#inTheWay };
      const line = isFull ? movement.gate : giveWayAt(scene, approach);
      if (line === Infinity) continue;
      this.#waitingFor = crossing;
      return {
        station: shortOf(start + line, station + me.actor.length / 2, me.actor.speed),
        reason: isFull ? "junction full" : "give way",
      };
    }
    return undefined;
  }

  /** Whether a car that can still stop before a junction would be left standing in it by the queue ahead. */
  #isFull({ movement, start }: Crossing, { actor }: RoadUser, station: number, brake: number): boolean {
    const queue = this.#queue;
    const front = station + actor.length / 2 - start;
    if (!queue || queue.actor.speed > CREEPING || front + actor.speed ** 2 / (2 * brake) > movement.gate) return false;
    const tail = front + queue.gap;
    return tail > movement.gate && tail < movement.length + actor.length + this.#driver.standstillGap;
  }

  #laneChangeStop(scene: Scene, me: RoadUser, station: number, range: number, waitingFor: unknown): Stop | undefined {
    for (const change of this.path.changes) {
      if (change.start > station + range) break;
      const brake = change === waitingFor ? HARD_BRAKE : FIRM_BRAKE;
      const canWait = station + me.actor.speed ** 2 / (2 * brake) < commitStation(change);
      if ((!canWait && station > change.start) || hasGap(scene, me, this.path, change, station)) continue;
      if (this.#putOff(change, station, me.actor.speed))
        return this.#laneChangeStop(scene, me, station, range, undefined);
      if (!canWait) continue;
      this.#waitingFor = change;
      const margin = commitStation(change) - waitingStation(change);
      return {
        station: shortOf(commitStation(change), station, me.actor.speed, margin) + me.actor.length / 2,
        reason: "lane change",
      };
    }
    return undefined;
  }

  /** A moving car that would have to brake for want of a gap changes lanes later instead, while the road allows. */
  #putOff(change: LaneChange, station: number, speed: number): boolean {
    const mustBrake = change.start - station < distanceToStop(speed) + speed;
    if (!mustBrake || speed < CREEPING || station > change.start || change === this.#lastChance) return false;
    const path = postponeChange(this.path, change, Math.max(PUT_OFF_METRES, PUT_OFF_SECONDS * speed), speed);
    this.#lastChance = change;
    if (!path) return false;
    this.path = path;
    this.profile = new SpeedProfile(path);
    return true;
  }
}

const nearer = (a: Stop | undefined, b: Stop | undefined): Stop | undefined =>
  !a || (b && b.station < a.station) ? b : a;

/** The most that a car may accelerate, in m/s², and come to rest within a metre before a place `distance` m ahead. */
export function accelerationToHalt(distance: number, speed: number): number {
  const acceleration = accelerationToStop(distance, speed);
  return distance < CLOSE_ENOUGH && speed > 0 ? Math.min(acceleration, -FINAL_BRAKE) : acceleration;
}

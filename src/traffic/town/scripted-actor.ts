import { wrapAngle } from "../../geometry/angle.js";
import { clamp, norm } from "../../geometry/scalar.js";
import type { Actor } from "../../vehicle/actor.js";
import { MAX_BRAKE } from "../car-following.js";
import { accelerationToHalt } from "./rules.js";
import type { RoadUser, Scene } from "./scene.js";
import type { TownAgent } from "./town-agent.js";

/** Every condition that is given must hold. */
export interface Trigger {
  /** s since the start of the run, and since the step before began. */
  readonly time?: number | undefined;
  readonly after?: number | undefined;
  /** m between the centres of the ego and the actor. */
  readonly egoWithin?: number | undefined;
  /** A station of the ego's route. */
  readonly egoPast?: number | undefined;
  /** s for which the ego has now stood, and m that it has reversed since the step before began. */
  readonly egoStopped?: number | undefined;
  readonly egoReversed?: number | undefined;
}

export interface ScriptStep {
  readonly when: Trigger;
  readonly do: "drive" | "walk" | "wrong-way" | "stop" | "vanish";
  readonly speed?: number | undefined;
  /** m after which it halts. */
  readonly distance?: number | undefined;
  /** m from the ego's bumper at which a wrong-way driver halts for good. Without it, it yields to nobody. */
  readonly haltGap?: number | undefined;
  readonly deceleration?: number | undefined;
}

/** What triggers know of the ego. */
export interface EgoProgress {
  readonly actor: Readonly<Actor>;
  readonly station: number;
  readonly stopped: number;
  readonly reversed: number;
}

/** m/s² with which a wrong-way driver gathers speed. */
const RECKLESS = 2.5;
/** m beyond `haltGap` within which a wrong-way driver that stands has halted. */
const HALTED_WITHIN = 1.5;

/** An actor that a scenario names. It stands until its first step is triggered, and takes its steps in order. */
export class ScriptedActor {
  readonly agent: TownAgent;
  hasVanished = false;
  readonly #waiting: ScriptStep[];
  #step: ScriptStep | undefined;
  #began = 0;
  #egoReversed = 0;
  /** m left of the step's distance. */
  #left = Infinity;

  constructor(agent: TownAgent, steps: readonly ScriptStep[]) {
    this.agent = agent;
    this.#waiting = [...steps];
    if (steps[0] && Object.values(steps[0].when).every((value) => value === undefined)) {
      this.#begin(0, 0);
      agent.speed = steps[0].do === "drive" ? agent.safeSpeed : (steps[0].speed ?? 0);
    }
  }

  decide(scene: Scene, me: RoadUser, ego: EgoProgress, dt: number): void {
    while (this.#waiting[0] && this.#isDue(this.#waiting[0].when, scene.time, ego))
      this.#begin(scene.time, ego.reversed);
    const { agent } = this;
    const step = this.#step;
    if (step?.do === "drive") agent.decide(scene, me);
    else if (step?.do === "wrong-way") agent.acceleration = this.#wrongWay(step, ego, dt);
    else agent.acceleration = step?.do === "stop" ? -(step.deceleration ?? agent.driver.comfortDecel) : 0;
    if (step?.do !== "walk" && this.#left < Infinity) {
      agent.acceleration = Math.min(agent.acceleration, accelerationToHalt(this.#left, agent.speed));
    }
  }

  move(dt: number): void {
    const { agent } = this;
    const distance = Math.min(agent.accelerate(dt), Math.max(0, this.#left));
    this.#left -= distance;
    if (this.#left <= 0) agent.speed = 0;
    if (distance === 0) return;
    if (this.#gait === "walk") {
      agent.x += distance * Math.cos(agent.heading);
      agent.y += distance * Math.sin(agent.heading);
      return;
    }
    // Off the centre of a bend, the way is longer or shorter than the path's.
    const { curvature } = agent.path.points[agent.path.segmentAt(agent.station)]!;
    const along = distance / Math.max(0.5, 1 - agent.offset * curvature);
    agent.moveTo(agent.station + (this.#gait === "drive" ? along : -along));
    if (this.#gait === "drive") return;
    agent.heading = wrapAngle(agent.heading + Math.PI);
    agent.pitch = -agent.pitch;
  }

  /** How it last moved, which is how it goes on while it brakes. */
  #gait: "drive" | "walk" | "wrong-way" = "walk";

  #begin(time: number, egoReversed: number): void {
    const step = this.#waiting.shift()!;
    this.#step = step;
    this.#began = time;
    this.#egoReversed = egoReversed;
    this.#left = step.distance ?? Infinity;
    if (step.do === "vanish") this.hasVanished = true;
    if (step.do === "stop" || step.do === "vanish") return;
    this.#gait = step.do;
    this.agent.desiredSpeed = step.speed ?? 0;
    if (step.do === "walk") this.agent.speed = this.agent.desiredSpeed;
  }

  #isDue(when: Trigger, time: number, ego: EgoProgress): boolean {
    return (
      time >= (when.time ?? 0) &&
      time - this.#began >= (when.after ?? 0) &&
      norm(ego.actor.x - this.agent.x, ego.actor.y - this.agent.y) <= (when.egoWithin ?? Infinity) &&
      ego.station >= (when.egoPast ?? -Infinity) &&
      ego.stopped >= (when.egoStopped ?? 0) &&
      ego.reversed - this.#egoReversed >= (when.egoReversed ?? 0)
    );
  }

  #wrongWay({ haltGap }: ScriptStep, ego: EgoProgress, dt: number): number {
    const { speed, desiredSpeed, station, length } = this.agent;
    const free = clamp((desiredSpeed - speed) / dt, -RECKLESS, RECKLESS);
    if (haltGap === undefined || station < ego.station) return free;
    const room = station - ego.station - (length + ego.actor.length) / 2 - haltGap;
    if (room < HALTED_WITHIN && speed === 0) this.#left = 0;
    // It leaves the ego the road that the ego needs for an emergency stop.
    const egoNeeds = Math.max(0, ego.actor.speed) ** 2 / MAX_BRAKE;
    return Math.min(free, accelerationToHalt(room - egoNeeds, speed));
  }
}

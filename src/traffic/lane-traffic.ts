import { Random } from "../base/random.js";
import { wrapAngle } from "../geometry/angle.js";
import { clamp } from "../geometry/scalar.js";
import { brakingRange, type GraphLane } from "../road/graph-lane.js";
import { LaneGraph, type SpeedRules } from "../road/lane-graph.js";
import { type GraphPosition, nowhere, relocate } from "../road/locator.js";
import { leaderOf, type Occupant, Registry } from "../road/registration.js";
import type { RouteMap } from "../road/route-map.js";
import type { Actor } from "../vehicle/actor.js";
import { Agent } from "./agent.js";
import { CAR_FOLLOWING, type CarFollowing } from "./car-following.js";
import { type JamSettings, Jams } from "./jams.js";
import { agentsWayOut, LaneChanging, MERGE_RANGE, type MobilSettings } from "./lane-changing.js";
import type { Sight } from "./reaction.js";
import { accelerationForRoad, accelerationToStop } from "./road-speed.js";
import { TrafficWindow, type WindowSettings } from "./window.js";

/** s over which the noise on desired speeds forgets its past. */
const MOOD_TIME = 2;
/** m/s below which a car is as good as standing. */
const CRAWLING = 1;
/** m of the ego's heading that is read as its intention, so that nobody takes the gap that it is moving into. */
const EGO_FORESIGHT = 40;
/** m outside the window that a named actor may be before it is dropped. */
const NAMED_MARGIN = 500;
const START_TRIES_PER_AGENT = 50;

export interface TrafficSettings extends WindowSettings {
  /** How many random agents the window keeps. */
  readonly agents: number;
  readonly model: keyof typeof CAR_FOLLOWING;
  /** m/s: the long-run standard deviation of the noise on desired speeds. */
  readonly speedNoise: number;
  readonly mobil: MobilSettings;
  readonly jams: JamSettings | null;
}

/** Agents that follow the lanes of the ego's route, in a window that moves with it. */
export class LaneTraffic {
  readonly actors: Agent[] = [];
  readonly graph: LaneGraph;
  readonly #settings: TrafficSettings;
  readonly #model: CarFollowing;
  readonly #registry: Registry;
  readonly #window: TrafficWindow;
  readonly #laneChanging: LaneChanging;
  readonly #jams: Jams;
  readonly #noise: Random;
  readonly #sight: Sight = { gap: 0.5, speed: 0.5, acceleration: 0.5 };
  readonly #ego: GraphPosition;
  #egoSpeed: number | undefined;
  #egoAcceleration = 0;
  #time = 0;

  constructor(map: RouteMap, station: number, settings: TrafficSettings, rules: SpeedRules, seed: number) {
    const ahead = settings.ahead + NAMED_MARGIN + Math.max(MERGE_RANGE, brakingRange(settings.speed.max));
    this.graph = new LaneGraph(map, station, settings.behind + NAMED_MARGIN, ahead, rules);
    this.#settings = settings;
    this.#model = CAR_FOLLOWING[settings.model];
    this.#registry = new Registry(this.graph);
    this.#jams = new Jams(settings.jams, seed);
    this.#window = new TrafficWindow(this.graph, settings, this.#model, this.#jams, seed);
    this.#laneChanging = new LaneChanging(this.graph, this.#model, settings.mobil);
    this.#noise = new Random(seed, "noise");
    this.#ego = nowhere(station);
  }

  /** Puts the named actors in place, and fills the window around them and the ego. */
  populate(ego: Actor, named: readonly Agent[]): void {
    this.actors.push(...named);
    this.#register(ego);
    const { agents } = this.#settings;
    for (let tries = 0; tries < agents * START_TRIES_PER_AGENT && this.actors.length < named.length + agents; tries++) {
      this.#admit(this.#window.spawnAnywhere());
    }
  }

  desiredSpeedOf(id: string): number | undefined {
    return this.actors.find((agent) => agent.id === id)?.desiredSpeed;
  }

  remove(id: string): void {
    const index = this.actors.findIndex((agent) => agent.id === id);
    if (index >= 0) this.actors.splice(index, 1);
  }

  step(dt: number, ego: Actor): void {
    this.#egoAcceleration = (ego.speed - (this.#egoSpeed ?? ego.speed)) / dt;
    this.#egoSpeed = ego.speed;
    this.#register(ego);
    this.#jams.update(this.#time, this.#ego.station);
    const keep = Math.exp(-dt / MOOD_TIME);
    const shake = this.#settings.speedNoise * Math.sqrt(1 - keep * keep);
    let random = 0;
    for (const agent of this.actors) {
      agent.mood = keep * agent.mood + shake * this.#noise.normal();
      agent.nextAcceleration = this.#drive(agent, dt);
      if (agent.script) agent.script.direct(agent, this.#time, dt);
      else random++;
    }
    if (this.#ego.lane) this.#registry.add(ego, this.#ego.lane, this.#ego, EGO_FORESIGHT);
    for (const agent of this.actors) {
      if (this.#laneChanging.consider(agent, this.#time)) this.#registry.claim(agent, agent.lane, agent);
    }
    if (random < this.#settings.agents) this.#admit(this.#window.spawnAtEnd());
    for (let i = this.actors.length - 1; i >= 0; i--) {
      const agent = this.actors[i]!;
      agent.move(dt);
      if (this.#hasLeft(agent)) this.actors.splice(i, 1);
    }
    this.#time += dt;
  }

  #register(ego: Actor): void {
    relocate(this.graph, ego, this.#ego);
    this.graph.shift(this.#ego.station);
    this.#window.centreOn(this.#ego.station);
    this.#registry.clear();
    if (this.#ego.lane) this.#registry.add(ego, this.#ego.lane, this.#ego);
    for (const agent of this.actors) {
      this.#registry.claim(agent, agent.lane, agent);
      if (agent.change) this.#registry.claim(agent, agent.change.from, agent);
    }
  }

  #admit(agent: Agent | undefined): void {
    if (!agent) return;
    this.actors.push(agent);
    this.#registry.claim(agent, agent.lane, agent);
  }

  #drive(agent: Agent, dt: number): number {
    const { lane, station, speed, driver } = agent;
    // Noise never sets a standing car in motion, nor stops a slow one.
    const wish = agent.desiredSpeed + clamp(agent.mood, -agent.desiredSpeed / 2, agent.desiredSpeed / 2);
    const desiredSpeed = Math.min(wish, lane.safeSpeedAt(station));
    const sight = this.#look(agent, lane);
    agent.reaction.delay(sight, speed, dt);
    let acceleration = this.#model(driver, speed, desiredSpeed, sight.gap, sight.speed, sight.acceleration);
    if (agent.change) {
      const old = this.#look(agent, agent.change.from);
      acceleration = Math.min(
        acceleration,
        this.#model(driver, speed, desiredSpeed, old.gap, old.speed, old.acceleration),
      );
    }
    const way = agentsWayOut(this.graph, lane);
    if (way)
      acceleration = Math.min(acceleration, accelerationToStop(lane.arcAt(way.waitAt) - lane.arcAt(station), speed));
    return Math.min(acceleration, accelerationForRoad(lane, station, speed), this.#jams.accelerationAt(station, speed));
  }

  /** The leader that an agent heeds in a lane. Good until the next look. */
  #look(agent: Agent, lane: GraphLane): Sight {
    const { manner } = agent.habits;
    const sight = this.#sight;
    let leader = manner === "blind" ? undefined : leaderOf(lane, agent.station, agent);
    while (leader && manner === "unyielding" && !cannotBeIgnored(lane, leader)) leader = leaderOf(lane, leader.station);
    sight.gap = Number.POSITIVE_INFINITY;
    sight.speed = sight.acceleration = 0;
    if (!leader) return sight;
    sight.gap = lane.arcAt(leader.station) - lane.arcAt(agent.station) - leader.halfLength - agent.length / 2;
    sight.speed = leader.speed;
    sight.acceleration = leader.actor instanceof Agent ? leader.actor.acceleration : this.#egoAcceleration;
    return sight;
  }

  #hasLeft(agent: Agent): boolean {
    if (!agent.lane.has(agent.station)) return true;
    if (!agent.script) return !this.#window.holds(agent);
    return agent.station > this.#window.front + NAMED_MARGIN;
  }
}

/** Even a driver who does not yield heeds a car whose centre is in the lane, or that is leaving it, or stands in it. */
function cannotBeIgnored(lane: GraphLane, { actor, station, offset, speed }: Occupant): boolean {
  const comingIn = offset * wrapAngle(actor.heading - lane.headingAt(station)) < 0;
  return Math.abs(offset) <= lane.widthAt(station) / 2 || !comingIn || speed < CRAWLING;
}

import { Random } from "../base/random.js";
import { clamp, lerp } from "../geometry/scalar.js";
import { brakingRange, type GraphLane } from "../road/graph-lane.js";
import { SHORTEST_CHANGE, type WayOut, wayOut } from "../road/lane-ends.js";
import { LaneGraph, type SpeedRules } from "../road/lane-graph.js";
import { type GraphPosition, nowhere, relocate } from "../road/locator.js";
import { leaderOf, Registry } from "../road/registration.js";
import type { RouteMap } from "../road/route-map.js";
import type { Actor } from "../vehicle/actor.js";
import { Agent } from "./agent.js";
import { CAR_FOLLOWING, type CarFollowing } from "./car-following.js";
import { gapIsAcceptable } from "./gap-acceptance.js";
import { accelerationForRoad, accelerationToStop } from "./road-speed.js";
import { TrafficWindow, type WindowSettings } from "./window.js";

/** s over which the noise on desired speeds forgets its past. */
const MOOD_TIME = 2;
/** m before its lane's end from which an agent looks for a gap, and the braking it accepts there and at the end. */
const MERGE_RANGE = 200;
const MERGE_BRAKE_EARLY = 1;
const MERGE_BRAKE_LATE = 2.5;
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
}

/** Agents that follow the lanes of the ego's route, in a window that moves with it. */
export class LaneTraffic {
  readonly actors: Agent[] = [];
  readonly graph: LaneGraph;
  readonly #settings: TrafficSettings;
  readonly #model: CarFollowing;
  readonly #registry: Registry;
  readonly #window: TrafficWindow;
  readonly #noise: Random;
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
    this.#window = new TrafficWindow(this.graph, settings, this.#model, seed);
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
    const keep = Math.exp(-dt / MOOD_TIME);
    const shake = this.#settings.speedNoise * Math.sqrt(1 - keep * keep);
    let random = 0;
    for (const agent of this.actors) {
      agent.mood = keep * agent.mood + shake * this.#noise.normal();
      agent.nextAcceleration = this.#drive(agent);
      if (agent.script) agent.script.direct(agent, this.#time, dt);
      else random++;
    }
    if (this.#ego.lane) this.#registry.add(ego, this.#ego.lane, this.#ego, EGO_FORESIGHT);
    for (const agent of this.actors) this.#merge(agent);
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

  #drive(agent: Agent): number {
    const { lane, station, speed } = agent;
    // Noise never sets a standing car in motion, nor stops a slow one.
    const wish = agent.desiredSpeed + clamp(agent.mood, -agent.desiredSpeed / 2, agent.desiredSpeed / 2);
    const desiredSpeed = Math.min(wish, lane.safeSpeedAt(station));
    let acceleration = Math.min(this.#follow(agent, lane, desiredSpeed), accelerationForRoad(lane, station, speed));
    if (agent.change) acceleration = Math.min(acceleration, this.#follow(agent, agent.change.from, desiredSpeed));
    const way = this.#wayOut(lane);
    if (!way) return acceleration;
    return Math.min(acceleration, accelerationToStop(lane.arcAt(way.waitAt) - lane.arcAt(station), speed));
  }

  #follow(agent: Agent, lane: GraphLane, desiredSpeed: number): number {
    const { driver, station, speed } = agent;
    const leader = leaderOf(lane, station, agent);
    if (!leader) return this.#model(driver, speed, desiredSpeed, Number.POSITIVE_INFINITY, 0, 0);
    const gap = lane.arcAt(leader.station) - lane.arcAt(station) - leader.halfLength - agent.length / 2;
    const leadAccel = leader.actor instanceof Agent ? leader.actor.acceleration : this.#egoAcceleration;
    return this.#model(driver, speed, desiredSpeed, gap, leader.speed, leadAccel);
  }

  /** An agent whose lane turns off the route takes the exit, so only a lane that really ends needs a way out. */
  #wayOut(lane: GraphLane): WayOut | undefined {
    return lane.turnsOff ? undefined : wayOut(this.graph, lane);
  }

  #merge(agent: Agent): void {
    const { lane, station } = agent;
    const way = agent.change || agent.desiredSpeed === 0 ? undefined : this.#wayOut(lane);
    if (!way?.side || way.waitAt - station > MERGE_RANGE) return;
    const metres = Math.min(SHORTEST_CHANGE + 2.5 * agent.speed, way.leaveBy - station);
    if (metres < SHORTEST_CHANGE || !lane.permitsChange(way.side, station, station + metres)) return;
    const target = lane.neighbour(way.side, station)!;
    const maxBrake = lerp(MERGE_BRAKE_LATE, MERGE_BRAKE_EARLY, clamp((way.waitAt - station) / MERGE_RANGE, 0, 1));
    if (!gapIsAcceptable(this.#model, agent, target, maxBrake)) return;
    agent.startChange(way.side, { metres });
    this.#registry.claim(agent, target, agent);
  }

  #hasLeft(agent: Agent): boolean {
    if (!agent.lane.has(agent.station)) return true;
    if (!agent.script) return !this.#window.holds(agent);
    return agent.station > this.#window.front + NAMED_MARGIN;
  }
}

import { norm } from "../../geometry/scalar.js";
import type { Lights } from "../../road/town/lights.js";
import type { PathPosition } from "../../road/town/reference-path.js";
import type { RoutePath } from "../../road/town/route-path.js";
import type { TownMap } from "../../road/town/town-map.js";
import type { Actor } from "../../vehicle/actor.js";
import type { Population } from "../population.js";
import { Scene } from "./scene.js";
import type { ScriptedActor } from "./scripted-actor.js";
import { Spawner } from "./spawner.js";
import type { TownAgent } from "./town-agent.js";

/** m beyond the ego's sight within which agents appear, and beyond which they are taken away, for up to ten agents. */
const APPEAR_WITHIN = 40;
const LEAVE_BEYOND = 70;
const USUAL_AGENTS = 10;
/** m of sight beyond which agents may appear in view, or a far-sighted ego would never meet any. */
const MAX_SIGHT = 150;
/** Places tried for each agent at the start, and for one that is missing later, every so many s. */
const FIRST_TRIES = 200;
const LATER_TRIES = 20;
const SPAWN_INTERVAL = 0.5;
/** m/s below which the ego has stopped, for a trigger. */
const STOPPED = 0.1;

export interface TownTrafficSettings extends Population {
  readonly agents: number;
  /** m: the range of the ego's sensor. */
  readonly sight: number;
}

/** A scenario's named actors, and random agents that are kept around the ego. */
export class TownTraffic {
  readonly actors: TownAgent[] = [];
  readonly #route: RoutePath;
  readonly #agents: number;
  readonly #sight: number;
  readonly #spread: number;
  readonly #scene: Scene;
  readonly #spawner: Spawner;
  readonly #scripts = new Map<TownAgent, ScriptedActor>();
  readonly #position: PathPosition = { station: 0, offset: 0 };
  #stopped = 0;
  #reversed = 0;
  #time = 0;
  #nextSpawn = 0;

  constructor(map: TownMap, route: RoutePath, settings: TownTrafficSettings, seed: number) {
    this.#route = route;
    this.#agents = settings.agents;
    this.#sight = Math.min(settings.sight, MAX_SIGHT);
    this.#spread = (this.#sight + LEAVE_BEYOND) * (Math.sqrt(Math.max(1, settings.agents / USUAL_AGENTS)) - 1);
    this.#scene = new Scene(map);
    this.#spawner = new Spawner(map, settings, seed);
  }

  /** Puts the named actors in place, and the agents around them and the ego, which is at `station` of its route. */
  populate(ego: Actor, station: number, named: readonly ScriptedActor[]): void {
    this.#position.station = station;
    for (const script of named) {
      this.actors.push(script.agent);
      this.#scripts.set(script.agent, script);
    }
    let hasRoom = true;
    while (hasRoom && this.#isShort) hasRoom = this.#spawn(ego, 0, FIRST_TRIES);
  }

  remove(id: string): void {
    const index = this.actors.findIndex((agent) => agent.id === id);
    if (index >= 0) this.#scripts.delete(this.actors.splice(index, 1)[0]!);
  }

  step(dt: number, ego: Actor, lights?: Lights): void {
    const scene = this.#scene;
    scene.update(this.#time, ego, this.actors, lights);
    this.#route.project(ego.x, ego.y, this.#position.station, this.#position);
    this.#stopped = Math.abs(ego.speed) < STOPPED ? this.#stopped + dt : 0;
    this.#reversed += Math.max(0, -ego.speed * dt);
    const progress = { actor: ego, station: this.#position.station, stopped: this.#stopped, reversed: this.#reversed };
    for (const [i, agent] of this.actors.entries()) {
      const script = this.#scripts.get(agent);
      if (script) script.decide(scene, scene.users[i + 1]!, progress, dt);
      else agent.decide(scene, scene.users[i + 1]!);
    }
    for (let i = this.actors.length - 1; i >= 0; i--) {
      const agent = this.actors[i]!;
      if (!this.#move(agent, ego, dt)) this.remove(agent.id);
    }
    this.#time += dt;
    if (this.#isShort && this.#time >= this.#nextSpawn) {
      this.#nextSpawn = this.#time + SPAWN_INTERVAL;
      this.#spawn(ego, this.#sight, LATER_TRIES);
    }
  }

  get #isShort(): boolean {
    return this.actors.length - this.#scripts.size < this.#agents;
  }

  #spawn(ego: Actor, near: number, tries: number): boolean {
    const agent = this.#spawner.spawn(ego, this.actors, near, this.#sight + APPEAR_WITHIN + this.#spread, tries);
    if (agent) this.actors.push(agent);
    return agent !== undefined;
  }

  /** Returns whether the agent is still in the world. */
  #move(agent: TownAgent, ego: Actor, dt: number): boolean {
    const script = this.#scripts.get(agent);
    if (script) {
      script.move(dt);
      return !script.hasVanished;
    }
    agent.moveTo(agent.station + agent.accelerate(dt));
    if (agent.station >= agent.path.length) return false;
    if (agent.station >= agent.path.goal) this.#spawner.sendOn(agent);
    return norm(agent.x - ego.x, agent.y - ego.y) < this.#sight + LEAVE_BEYOND + this.#spread;
  }
}

import { Random } from "../../base/random.js";
import type { Pose3 } from "../../geometry/pose.js";
import { norm } from "../../geometry/scalar.js";
import type { LanePosition } from "../../road/route.js";
import { legsStraightOn } from "../../road/town/legs.js";
import { isStoppingPlace, randomRoute } from "../../road/town/random-route.js";
import { RoutePath } from "../../road/town/route-path.js";
import type { TownMap } from "../../road/town/town-map.js";
import { type TrackPlace, trackOf } from "../../road/town/track.js";
import type { Actor } from "../../vehicle/actor.js";
import { drawProfile, type Population } from "../population.js";
import { distanceToStop } from "../road-speed.js";
import { TownAgent } from "./town-agent.js";

/** m of an agent's routes. It takes a short one where the map has no long one. */
const ROUTE_LENGTHS = [300, 80];
/** m that an agent with nowhere to go drives straight on, towards the edge of the map. */
const LAST_LEG = 500;
/** m kept free around a new agent, and the s for which nobody may drive into the place. */
const CLEARANCE = 14;
const CLEAR_TIME = 3;
/** m/s from which a new agent can stop before anything that its place was checked for. */
const ENTRY_SPEED = 5;

/** Brings random agents into a town, and finds them routes. */
export class Spawner {
  readonly #map: TownMap;
  readonly #population: Population;
  readonly #seed: number;
  readonly #places: Random;
  #count = 0;
  #routes = 0;

  constructor(map: TownMap, population: Population, seed: number) {
    this.#map = map;
    this.#population = population;
    this.#seed = seed;
    this.#places = new Random(seed, "town/places");
  }

  /** Tries so many places that are from `near` to `far` m from the ego, for one that is clear of everyone. */
  spawn(ego: Actor, actors: readonly Actor[], near: number, far: number, tries: number): TownAgent | undefined {
    const places = this.#map.placesNear(ego, far);
    for (let i = 0; i < tries && places.length > 0; i++) {
      const place = this.#places.pick(places)!;
      const pose = place.track.poseAt(place.station, { x: 0, y: 0, z: 0, heading: 0 });
      const distance = norm(pose.x - ego.x, pose.y - ego.y);
      if (distance < near || distance > far || !isStoppingPlace(this.#map, place.track.lane, place.station)) continue;
      if (isClearOf(ego, pose) && actors.every((actor) => isClearOf(actor, pose))) return this.#create(place);
    }
    return undefined;
  }

  /** A new route for an agent that has come to its destination. */
  sendOn(agent: TownAgent): void {
    agent.takePath(this.#routeFrom(agent.path.placeAt(agent.station), agent.desiredSpeed, agent.speed), 0, false);
  }

  #create({ track, station }: TrackPlace): TownAgent {
    const id = `agent-${++this.#count}`;
    const { body, driver, desiredSpeed } = drawProfile(this.#population, this.#seed, id);
    const agent = new TownAgent(id, body, driver);
    agent.desiredSpeed = desiredSpeed;
    agent.takePath(this.#routeFrom({ lane: track.lane, s: track.sAt(station) }, desiredSpeed, ENTRY_SPEED), 0, false);
    agent.speed = Math.min(ENTRY_SPEED, agent.safeSpeed);
    return agent;
  }

  #routeFrom(from: LanePosition, desiredSpeed: number, speed: number): RoutePath {
    // It must be able to stop before its first lane change, should there be no gap.
    const options = { speed: Math.max(1, desiredSpeed), runUp: distanceToStop(speed) };
    const random = new Random(this.#seed, `town/route/${++this.#routes}`);
    for (const length of ROUTE_LENGTHS) {
      const route = randomRoute(this.#map, from, length, options, random);
      if (route) return route;
    }
    return pathStraightOn(this.#map, from);
  }
}

function pathStraightOn(map: TownMap, { lane, s }: LanePosition): RoutePath {
  return new RoutePath(map, legsStraightOn(lane, trackOf(lane).stationOf(s), LAST_LEG));
}

function isClearOf(actor: Actor, place: Pose3): boolean {
  const dx = place.x - actor.x;
  const dy = place.y - actor.y;
  const isAhead = dx * Math.cos(actor.heading) + dy * Math.sin(actor.heading) > 0;
  return norm(dx, dy) > CLEARANCE + actor.length / 2 + (isAhead ? CLEAR_TIME * Math.abs(actor.speed) : 0);
}

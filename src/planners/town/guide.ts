import type { Pose, Pose3 } from "../../geometry/pose.js";
import type { RoadNetwork } from "../../opendrive/network.js";
import type { LanePosition } from "../../road/route.js";
import type { RoadSurface } from "../../road/surface.js";
import { type Closure, fastestRoute } from "../../road/town/fastest-route.js";
import { isAt, type Journey } from "../../road/town/journey.js";
import type { PathPosition } from "../../road/town/reference-path.js";
import type { RoutePath } from "../../road/town/route-path.js";
import type { TownMap } from "../../road/town/town-map.js";
import type { Driver } from "../../traffic/car-following.js";
import { Rules } from "../../traffic/town/rules.js";
import { Scene } from "../../traffic/town/scene.js";
import type { Actor } from "../../vehicle/actor.js";
import type { Observation, PlannerContext } from "../planner.js";
import type { Guidance, TownGuide } from "./guidance.js";
import { predictPose } from "./prediction.js";

/** It stands far enough behind a queue to pull out, should the car ahead turn out to be parked. */
const EGO_DRIVER: Driver = { timeGap: 1.4, standstillGap: 4, maxAccel: 1.5, comfortDecel: 2 };
/** s without an update after which the ego is looked for along the whole path. */
const OUT_OF_TOUCH = 1;

export function createGuide(context: Pick<PlannerContext, "desiredSpeed">, journey: Journey): TownGuide {
  return new Guide(context.desiredSpeed, journey);
}

class Guide implements TownGuide {
  readonly network: RoadNetwork;
  readonly surface: RoadSurface;
  readonly #map: TownMap;
  readonly #desiredSpeed: number;
  readonly #scene: Scene;
  readonly #closures: Closure[] = [];
  readonly #position: PathPosition = { station: 0, offset: 0 };
  #via: readonly LanePosition[];
  #to: LanePosition;
  #rules: Rules;
  #updated = -Infinity;

  constructor(desiredSpeed: number, { map, path, via, to }: Journey) {
    this.network = map.network;
    this.surface = map.surface;
    this.#map = map;
    this.#desiredSpeed = desiredSpeed;
    this.#scene = new Scene(map);
    this.#via = via;
    this.#to = to;
    this.#rules = new Rules(path, EGO_DRIVER, true);
  }

  get path(): RoutePath {
    return this.#rules.path;
  }

  update({ time, ego, actors, lights }: Observation): Guidance {
    const near = time - this.#updated > OUT_OF_TOUCH ? this.path.locate(ego) : this.#position.station;
    this.#updated = time;
    this.path.project(ego.x, ego.y, near, this.#position);
    if (this.#via[0] && isAt(this.#via[0], ego)) this.#via = this.#via.slice(1);
    this.#scene.update(time, ego, actors, lights);
    return this.#rules.guide(this.#scene, this.#scene.users[0]!, this.#position, this.#desiredSpeed);
  }

  speedAt(station: number): number {
    return Math.min(this.#desiredSpeed, this.#rules.profile.at(station));
  }

  predict(actor: Readonly<Actor>, time: number, out: Pose): Pose {
    const user = this.#scene.users.find((each) => each.actor.id === actor.id);
    return predictPose(actor, user?.matches[0], time, out);
  }

  block(station: number): void {
    const { lane, s } = this.path.placeAt(station);
    this.#closures.push({ road: lane.road, s });
  }

  unblockAll(): void {
    this.#closures.length = 0;
  }

  canReach(from: Pose3): boolean {
    return this.#routeFrom(from, this.#via, this.#to) !== undefined;
  }

  reroute(from: Pose3, to?: LanePosition): boolean {
    const via = to ? [] : this.#via;
    const path = this.#routeFrom(from, via, to ?? this.#to);
    if (!path) return false;
    this.#via = via;
    this.#to = to ?? this.#to;
    this.#rules = new Rules(path, EGO_DRIVER, true);
    this.#position.station = 0;
    return true;
  }

  #routeFrom(from: Pose3, via: readonly LanePosition[], to: LanePosition): RoutePath | undefined {
    const options = { speed: this.#desiredSpeed, via, closures: this.#closures };
    for (const { track, station } of this.#map.match(from)) {
      const path = fastestRoute(this.#map, { lane: track.lane, s: track.sAt(station) }, to, options);
      if (path) return path;
    }
    return undefined;
  }
}

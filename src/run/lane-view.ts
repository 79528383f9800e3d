import type { Side } from "../opendrive/network.js";
import type { GraphLane, LaneOffset } from "../road/graph-lane.js";
import { LaneGraph } from "../road/lane-graph.js";
import { ActorMemory, type GraphPosition, nowhere, relocate } from "../road/locator.js";
import { followerOf, gapBetween, leaderOf, type Occupant, Registry } from "../road/registration.js";
import type { TownMap } from "../road/town/town-map.js";
import { STEP } from "../scenario/schema.js";
import type { WorldState } from "../world/world.js";
import type { Run } from "./observer.js";

/** m within which a leader counts for headway and a follower for induced braking, and m/s above which headway does. */
const RANGE = 100;
const MOVING = 1;
/** m of graph beyond that, for the length of a long vehicle. */
const MARGIN = 30;

interface Track {
  readonly position: GraphPosition;
  speed: number;
  deceleration: number;
}

/** Where everyone really is in the lanes around the ego, on a graph of the judge's own. */
export class LaneView {
  /** The centre of the ego's box. */
  readonly position: GraphPosition;
  /** Its rear axle, on the same lane. */
  readonly axle: LaneOffset = { station: 0.5, offset: 0.5 };
  /** The ego as that lane sees it. Undefined off the route's lanes. */
  ego: Occupant | undefined;
  /** In a town, m from the rear axle to the centre of a lane that the ego drives in after leaving its first route. */
  offsetElsewhere: number | undefined;
  readonly #town: TownMap | undefined;
  readonly #graph: LaneGraph;
  readonly #registry: Registry;
  readonly #tracks: ActorMemory<Track>;
  readonly #rearAxle: number;

  constructor({ stage, vehicle }: Run) {
    const { station } = stage.route.locate(stage.ego);
    this.position = nowhere(station);
    this.#town = stage.journey?.map;
    this.#graph = new LaneGraph(stage.route, station, RANGE + MARGIN, RANGE + MARGIN);
    this.#registry = new Registry(this.#graph);
    this.#rearAxle = vehicle.rearAxle;
    this.#tracks = new ActorMemory(() => ({
      position: nowhere(this.position.station),
      speed: Number.NaN,
      deceleration: Number.NaN,
    }));
  }

  update({ ego, actors }: WorldState): void {
    const { position } = this;
    this.#graph.shift(position.station);
    this.#registry.clear();
    this.#tracks.forgetUnseen();
    this.ego = undefined;
    const axleX = ego.x - this.#rearAxle * Math.cos(ego.heading);
    const axleY = ego.y - this.#rearAxle * Math.sin(ego.heading);
    const isNear = relocate(this.#graph, ego, position);
    const isOnRoute = isNear && Math.abs(position.offset) <= position.lane!.widthAt(position.station) / 2;
    const other = isOnRoute ? undefined : this.#town?.match({ x: axleX, y: axleY, z: ego.z, heading: ego.heading })[0];
    this.offsetElsewhere = other && Math.abs(other.offset);
    if (!isNear) return;
    const lane = position.lane!;
    this.ego = this.#registry.add(ego, lane, position);
    lane.project(axleX, axleY, position.station - this.#rearAxle, this.axle);
    for (const actor of actors) {
      if ((actor.x - ego.x) ** 2 + (actor.y - ego.y) ** 2 > (RANGE + MARGIN / 2) ** 2) continue;
      const track = this.#tracks.of(actor.id);
      track.deceleration = Math.max(0, (track.speed - actor.speed) / STEP);
      track.speed = actor.speed;
      const at = track.position;
      if (relocate(this.#graph, actor, at)) this.#registry.add(actor, at.lane!, at);
    }
  }

  /** s to the leader in the lane that the ego's centre is in, or NaN. */
  headway(): number {
    const { ego } = this;
    const { lane } = this.position;
    const leader = ego && ego.actor.speed > MOVING ? leaderOf(lane!, ego.station, ego.actor) : undefined;
    const gap = leader ? gapBetween(lane!, ego!, leader) : Number.NaN;
    return gap > 0 && gap <= RANGE ? gap / ego!.actor.speed : Number.NaN;
  }

  /** m/s² of braking by the nearest follower in a lane, or NaN where there is none. */
  followerBrake(lane: GraphLane | undefined): number {
    const follower = lane && this.ego && followerOf(lane, this.ego.station, this.ego.actor);
    return follower ? this.#tracks.of(follower.actor.id).deceleration : Number.NaN;
  }

  /** m from the ego's box to the line on one side of its lane: negative across it, and NaN off the lanes. */
  clearance(side: Side): number {
    const { ego } = this;
    if (!ego) return Number.NaN;
    return this.position.lane!.widthAt(ego.station) / 2 - ego.halfWidth + (side === "left" ? -ego.offset : ego.offset);
  }

  get withinOneLane(): boolean {
    return this.clearance("left") >= 0 && this.clearance("right") >= 0;
  }
}

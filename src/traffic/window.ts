import { Random } from "../base/random.js";
import type { GraphLane } from "../road/graph-lane.js";
import type { LaneGraph } from "../road/lane-graph.js";
import { followerOf, leaderOf } from "../road/registration.js";
import { EGO_ID } from "../vehicle/actor.js";
import { Agent } from "./agent.js";
import type { CarFollowing } from "./car-following.js";
import { gapIsAcceptable } from "./gap-acceptance.js";
import type { Jams } from "./jams.js";
import { agentsWayOut } from "./lane-changing.js";
import { drawProfile, type Population, type Profile } from "./population.js";
import { distanceToStop } from "./road-speed.js";

/** The paper's rule: a lane end is a candidate with this many m clear, and the car appears 5 to 25 m inside it. */
const CLEAR = 30;
const MIN_INSET = 5;
const MAX_INSET = 25;
/** m/s². Nobody is spawned where they, or the car behind, would have to brake harder. */
const MAX_SPAWN_BRAKE = 2;
/** s between cars at the start of a run, when they are placed anywhere. */
const START_HEADWAY = 0.8;
/** m of its lane that a new car has before it must be out of it. */
const MIN_LANE_LEFT = 120;
/** m/s below which a car may be waiting to get out of its lane. */
const WAITING_SPEED = 2;
/** Failed tries after which a driver who fits nowhere gives way to the next. */
const PATIENCE = 20;

export interface WindowSettings extends Population {
  /** m from the ego. */
  readonly ahead: number;
  readonly behind: number;
}

/** The stretch around the ego in which random agents live (section IV-B of FELP's paper). */
export class TrafficWindow {
  rear = 0;
  front = 0;
  readonly #graph: LaneGraph;
  readonly #settings: WindowSettings;
  readonly #model: CarFollowing;
  readonly #jams: Jams;
  readonly #seed: number;
  readonly #random: Random;
  #drawn = 0;
  #tries = 0;
  #next: Profile | undefined;

  constructor(graph: LaneGraph, settings: WindowSettings, model: CarFollowing, jams: Jams, seed: number) {
    this.#graph = graph;
    this.#settings = settings;
    this.#model = model;
    this.#jams = jams;
    this.#seed = seed;
    this.#random = new Random(seed, "spawning");
  }

  centreOn(station: number): void {
    this.rear = Math.max(station - this.#settings.behind, this.#graph.firstRow);
    this.front = Math.min(station + this.#settings.ahead, this.#graph.lastRow);
  }

  holds({ station, length }: Agent): boolean {
    return station - length / 2 >= this.rear && station + length / 2 <= this.front;
  }

  /** One try at a new agent anywhere in the window, for the start of a run. */
  spawnAnywhere(): Agent | undefined {
    const station = this.#random.uniform(this.rear + MIN_INSET, this.front - MIN_INSET);
    return this.#spawn(
      this.#random.pick(this.#graph.lanes.filter((lane) => lane.has(station))),
      station,
      START_HEADWAY,
    );
  }

  /** One try at a new agent near an end: a lane is drawn at each, and the clearer one wins. */
  spawnAtEnd(): Agent | undefined {
    const { lanes } = this.#graph;
    const front = this.#random.pick(lanes.filter((lane) => this.#clearAtFront(lane) >= CLEAR));
    const rear = this.#random.pick(lanes.filter((lane) => this.#clearAtRear(lane) >= CLEAR));
    const inset = this.#random.uniform(MIN_INSET, MAX_INSET);
    const atRear = rear && (!front || this.#clearAtRear(rear) > this.#clearAtFront(front));
    return atRear ? this.#spawn(rear, this.rear + inset) : this.#spawn(front, this.front - inset);
  }

  #clearAtFront(lane: GraphLane): number {
    if (!this.#isOpen(lane, this.front)) return 0;
    const first = followerOf(lane, this.front);
    return this.front - (first ? first.station + first.halfLength : this.rear);
  }

  #clearAtRear(lane: GraphLane): number {
    if (!this.#isOpen(lane, this.rear)) return 0;
    const last = leaderOf(lane, this.rear);
    return (last ? last.station - last.halfLength : this.front) - this.rear;
  }

  #isOpen(lane: GraphLane, station: number): boolean {
    if (!lane.has(station)) return false;
    const way = agentsWayOut(this.#graph, lane);
    return !way || way.waitAt - station >= MIN_LANE_LEFT;
  }

  /**
   * Whether the standing ego, or an agent that waits at a lane's end, could not pull out in front of this car.
   * Around a standing ego the window would otherwise refill its rear for ever, and the gap would never come.
   */
  #shutsIn({ lane, station, speed }: Agent): boolean {
    const reach = station + distanceToStop(speed);
    return this.#graph.lanes.some((other) =>
      other.occupants.some(
        (car) =>
          car.speed < WAITING_SPEED &&
          car.station > station &&
          car.station < reach &&
          (car.actor.id === EGO_ID || this.#graph.ends(other)) &&
          (other.neighbour("left", car.station) === lane || other.neighbour("right", car.station) === lane),
      ),
    );
  }

  #spawn(lane: GraphLane | undefined, station: number, minHeadway = 0): Agent | undefined {
    if (!lane || !this.#isOpen(lane, station)) return undefined;
    this.#next ??= drawProfile(this.#settings, this.#seed, `agent-${++this.#drawn}`);
    const { body, driver, habits, speed, desiredSpeed } = this.#next;
    const allowed = Math.min(lane.safeSpeedAt(station), this.#jams.speedAt(station));
    const start = { lane, station, speed: Math.min(speed, allowed), desiredSpeed };
    const agent = new Agent(`agent-${this.#drawn}`, body, driver, start, habits);
    const fits =
      this.holds(agent) &&
      gapIsAcceptable(this.#model, agent, lane, MAX_SPAWN_BRAKE, minHeadway) &&
      !this.#shutsIn(agent);
    if (fits || ++this.#tries >= PATIENCE) {
      this.#next = undefined;
      this.#tries = 0;
    }
    return fits ? agent : undefined;
  }
}

import { alongArc } from "../../../geometry/arc.js";
import type { Pose } from "../../../geometry/pose.js";
import type { Vehicle } from "../../../vehicle/vehicle.js";
import type { Layer, Observation } from "../../planner.js";
import { rearAxleOf } from "../generator/motion.js";
import type { VehicleState } from "../generator/vehicle-model.js";
import { STANDING } from "../obstacles.js";
import { type Car, carOf } from "./car.js";
import type { Course } from "./course.js";
import { arcWaypoints, distanceBetween, joined, type Waypoint } from "./path.js";
import { tablesOf } from "./tables.js";
import { PathTracker } from "./tracker.js";
import type { ZoneDriver, ZonePlan, ZoneTask } from "./zone.js";
import { flattened, ZoneSearch } from "./zone-search.js";

/** m kept from obstacles, and the share of full lock that plans use. The rest of both is for tracking. */
const MARGIN = 0.2;
const LOCK = 0.85;
/** A path is blocked once less than this share of the margin is left. */
const LEAST_MARGIN = 0.2;
/** m and rad off the path at which the car plans afresh from where it is. */
const LOST = { offset: 0.5, skew: 0.3 };
/** m and rad off the goal at which a car that has stopped tries again, and how often. */
const PARKED = { offset: 0.08, skew: 0.02, attempts: 3 };
/** m/s² with which the car stops while it has no path. */
const BRAKING = 2;
/** The car keeps to its path for this many m, and as far again as it goes in this many s. Plans start from there. */
const COMMITTED = { distance: 1, time: 1.5 };
/** m of straight that lead to the entry of a path that is planned beforehand. */
const LEAD_IN = 12;
/** s that a standing car waits for a better first plan, and s that it is held up before it plans afresh. */
const DELIBERATION = 0.5;
const PATIENCE = 4;

export function drivingCar(vehicle: Vehicle): Car {
  return carOf(vehicle, MARGIN, LOCK);
}

export function createZoneDriver(vehicle: Vehicle, task: ZoneTask): ZoneDriver {
  return new LatticeDriver(vehicle, task);
}

/** Keeps a lattice plan up to date while the car tracks it (sections 6 and 7). */
export class LatticeDriver implements ZoneDriver {
  readonly #car: Car;
  readonly #tracker: PathTracker;
  #search: ZoneSearch | undefined;
  /** What comes before the place that the search starts from. */
  #lead: readonly Waypoint[] = [];
  /** The exact pose that the search starts from, unless it starts on the lattice. */
  #origin: Pose | undefined;
  #originTime = 0;
  /** The first waypoint of the course that is known to be blocked. */
  #blockedAt = Infinity;
  #movedAt: number | undefined;
  #attempts = 0;

  constructor(
    private readonly vehicle: Vehicle,
    private readonly task: ZoneTask,
  ) {
    this.#car = drivingCar(vehicle);
    this.#tracker = new PathTracker(vehicle, (axle) => this.#search!.fits(axle, LEAST_MARGIN));
    tablesOf(this.#car);
  }

  /** The search has nothing left to do, for now. */
  get idle(): boolean {
    return this.#tracker.course !== undefined && (this.#search!.settled || this.#commitment(0) < 0);
  }

  prepare(entry: Pose, observation: Observation): void {
    this.watch(entry, 1, observation);
    this.think();
  }

  /** Keeps the map up to date for a car that will be at `from` later, going forwards (1) or standing (0). */
  watch(from: Pose, direction: 0 | 1, observation: Observation): void {
    const axle = { ...rearAxleOf(from, this.vehicle), curvature: 0 };
    this.#search ??= this.#newSearch(axle);
    if (!this.#origin || distanceBetween(axle, this.#origin) > PARKED.offset) {
      const before = alongArc(axle, 0, -LEAD_IN, { ...axle });
      this.#lead = arcWaypoints(before, [{ curvature: 0, travel: direction * LEAD_IN }]);
      this.#origin = axle;
      this.#search.startFrom(axle, direction);
      this.#tracker.follow(undefined);
    }
    // Those who move will be elsewhere by then.
    const actors = observation.actors.filter(({ speed }) => Math.abs(speed) < STANDING);
    if (this.#search.observe({ ...observation, actors })) this.#checkCourse(this.#lead.length);
  }

  /** One step's share of the search. */
  think(): void {
    const path = this.#search!.think(!this.#tracker.course || this.#blockedAt < Infinity);
    if (!path) return;
    this.#tracker.follow(joined(this.#lead, path), this.task.goalSpeed);
    this.#blockedAt = Infinity;
  }

  plan(observation: Observation): ZonePlan {
    const { time } = observation;
    const tracker = this.#tracker;
    const state = tracker.stateAt(observation);
    const standing = Math.abs(state.speed) < STANDING;
    if (!standing || !tracker.course) this.#movedAt = time;
    this.#movedAt ??= time;
    this.#search ??= this.#newSearch(state);
    tracker.course?.locate(state);
    if (this.#search.observe(observation)) this.#checkCourse(tracker.course?.index ?? 0);
    if (this.#mustStartOver(state, time)) this.#startOver(state, observation);

    const deliberating = this.#origin && standing && !this.#search.settled && time - this.#originTime < DELIBERATION;
    if (!tracker.course || deliberating || this.#commit(tracker.course, state.speed)) this.think();
    const { course } = tracker;
    if (deliberating) tracker.course = undefined;
    const plan = tracker.plan(observation);
    tracker.course = course;
    if (course && !(tracker.done && this.#hasMissed(course)))
      return { ...plan, status: tracker.done ? "arrived" : "driving" };
    if (course || !this.#search.failed) return { ...plan, decision: "plan", status: "planning" };
    return { ...plan, decision: "wait", fallback: this.#search.reason, status: "no-path" };
  }

  layers(): Layer[] {
    return [
      ...(this.#search?.layers() ?? []),
      this.pathLayer("lattice path"),
      { name: "candidate trajectories", lines: this.#tracker.lines() },
    ];
  }

  pathLayer(name: string): Layer {
    const { course } = this.#tracker;
    return { name, lines: course ? [{ kind: name, points: flattened(course.path.slice(course.index)) }] : [] };
  }

  #newSearch(start: Pose, stranded = false): ZoneSearch {
    const { zone, goals, goalSpeed } = this.task;
    const axles = goals.map((goal) => rearAxleOf(goal, this.vehicle));
    return new ZoneSearch(this.#car, zone, axles, goalSpeed > 0 ? 1 : 0, start, stranded);
  }

  #checkCourse(from: number): void {
    const blocked = this.#tracker.course?.path.findIndex((at, i) => i >= from && !this.#search!.fits(at, LEAST_MARGIN));
    this.#blockedAt = blocked === undefined || blocked < 0 ? Infinity : blocked;
  }

  #hasMissed({ offset, skew, remaining }: Course): boolean {
    if (this.task.goalSpeed > 0 || this.#attempts >= PARKED.attempts) return false;
    return Math.hypot(offset, remaining) > PARKED.offset || skew > PARKED.skew;
  }

  #mustStartOver(state: VehicleState, time: number): boolean {
    const { course, done } = this.#tracker;
    if (!course) {
      // The car has not come to rest where it was expected to.
      return !this.#origin || (state.speed === 0 && distanceBetween(state, this.#origin) > LOST.offset / 2);
    }
    if (done) return this.#hasMissed(course);
    if (course.offset > LOST.offset || course.skew > LOST.skew || time - this.#movedAt! > PATIENCE) return true;
    if (this.#blockedAt === Infinity) return false;
    const commitment = this.#commitment(state.speed);
    return commitment < 0 || commitment >= this.#blockedAt || this.#search!.settled || this.#search!.failed;
  }

  /** Plans from where the car will stop, so that it stays on the new path whether or not it has to wait for it. */
  #startOver(state: VehicleState, observation: Observation): void {
    if (this.#tracker.done) this.#attempts++;
    const travel = Math.abs(state.speed) < STANDING ? 0 : (state.speed * Math.abs(state.speed)) / (2 * BRAKING);
    const origin = alongArc(state, state.curvature, travel, { ...state });
    if (!this.#search!.fits(origin, 0)) {
      this.#search = this.#newSearch(origin, true);
      this.#search.observe(observation);
    }
    this.#search!.startFrom(origin, Math.sign(travel));
    this.#lead = arcWaypoints(state, [{ curvature: state.curvature, travel }]);
    this.#origin = origin;
    this.#originTime = this.#movedAt = observation.time;
    this.#blockedAt = Infinity;
    this.#tracker.follow(undefined);
  }

  /** The first waypoint on the lattice that is far enough ahead to plan from, or −1. */
  #commitment(speed: number): number {
    const { path, stations, station } = this.#tracker.course!;
    const least = station + COMMITTED.distance + COMMITTED.time * Math.abs(speed);
    return path.findIndex(({ state }, i) => state !== undefined && stations[i]! >= least);
  }

  /** Moves the start of the search ahead of the car. False if there is nothing to search for, or the goal is too near. */
  #commit(course: Course, speed: number): boolean {
    const index = this.#commitment(speed);
    if (index < 0 || this.#search!.settled) return false;
    this.#lead = course.path.slice(course.index, index + 1);
    this.#origin = undefined;
    this.#search!.startAt(course.path[index]!.state!);
    return true;
  }
}

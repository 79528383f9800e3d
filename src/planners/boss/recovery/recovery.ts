import type { Pose3 } from "../../../geometry/pose.js";
import { norm } from "../../../geometry/scalar.js";
import {
  emptyReferencePoint,
  oppositePose,
  type ReferencePath,
  type ReferencePoint,
} from "../../../road/town/reference-path.js";
import type { Vehicle } from "../../../vehicle/vehicle.js";
import type { Layer, Observation, Plan } from "../../planner.js";
import type { TownGuide } from "../../town/guidance.js";
import { STANDING } from "../obstacles.js";
import { Corridor, type Occupant } from "../road/corridor.js";
import { driveToGoals, type Manoeuvre, REJOIN_SPEED, turnRound } from "./manoeuvres.js";
import { type Area, lanesNear, pointsOf, roadZone } from "./road-zone.js";

/** What has stopped the car, by stations of the path on which it was met. */
export interface Blockage {
  readonly id: string;
  readonly from: number;
  readonly to: number;
  /** Whether it is plain that there is no way through. */
  readonly closesRoad: boolean;
}

/** m round the blockage within which goals lie: at first, more with each level, and at most. */
const RADIUS = { first: 35, growth: 15, most: 95 };
/** How many levels try to get through, before the road counts as closed. */
const LEVELS_THROUGH = 2;
/** m between goals, from the blockage to the first, and from the last to the edge of the area. */
const GOAL_SPACING = 4;
const BEYOND = 7;
const BORDER = 8;
/** m that the car backs away from the blockage, to let another by. */
const MAKE_WAY = 14;
/** s without moving after which a manoeuvre is given up: one that has no path, and any other. */
const NO_PATH_PATIENCE = 1;
const PATIENCE = 15;

/** Sections 5.8 and 7.2: one manoeuvre after another, with ever wider goals, until the car is on a route again. */
export class Recovery {
  readonly #guide: TownGuide;
  readonly #vehicle: Vehicle;
  readonly #blockage: Blockage;
  readonly #path: ReferencePath;
  readonly #attempts: Iterator<Manoeuvre, undefined>;
  #seen: Observation;
  #manoeuvre: Manoeuvre | undefined;
  #progressAt: number;
  #hasMoved = false;

  constructor(guide: TownGuide, vehicle: Vehicle, blockage: Blockage, observation: Observation) {
    this.#guide = guide;
    this.#vehicle = vehicle;
    this.#blockage = blockage;
    this.#path = guide.path;
    this.#seen = observation;
    this.#progressAt = observation.time;
    this.#attempts = this.#manoeuvres();
    this.#manoeuvre = this.#attempts.next().value;
  }

  /** Undefined once lane driving can take over. */
  plan(observation: Observation): Plan | undefined {
    const { ego, time } = observation;
    this.#seen = observation;
    if (!this.#manoeuvre || this.#hasCleared()) return undefined;
    const { status, ...plan } = this.#manoeuvre.plan(observation);
    if (status === "arrived" && this.#guide.reroute(ego)) return undefined;
    if (Math.abs(ego.speed) >= STANDING) {
      this.#progressAt = time;
      this.#hasMoved = true;
    }
    if (time - this.#progressAt > (status === "no-path" || status === "arrived" ? NO_PATH_PATIENCE : PATIENCE)) {
      this.#manoeuvre = this.#attempts.next().value;
      this.#progressAt = time;
    }
    return plan;
  }

  layers(): readonly Layer[] {
    return this.#manoeuvre?.layers() ?? [];
  }

  /** It ends only if another route starts where the car is. */
  *#manoeuvres(): Generator<Manoeuvre, undefined> {
    const guide = this.#guide;
    const { from, to, closesRoad } = this.#blockage;
    for (let level = 0; level < LEVELS_THROUGH && !closesRoad; level++) {
      if (this.#holdsUpOncoming()) yield this.#toGoals(0, false, (area) => this.#goalsBehind(area));
      yield this.#toGoals(level, false, (area) => this.#goalsBeyond(area));
    }
    guide.block((from + to) / 2);
    if (guide.reroute(this.#seen.ego)) return undefined;
    const lane = this.#oppositeLane();
    const turn = lane && guide.canReach(lane) && turnRound(this.#seen, lane, guide.surface, this.#vehicle);
    if (turn) yield turn;
    for (let level = 0; ; level++) {
      const wide = level >= LEVELS_THROUGH;
      yield this.#toGoals(level, wide, (area) => [...this.#goalsElsewhere(area), ...this.#goalsBeyond(area)]);
      if (this.#areaAt(level).radius < RADIUS.most) continue;
      // Every way has failed, but one that was closed earlier may have opened since.
      guide.unblockAll();
      guide.block((from + to) / 2);
      if (guide.reroute(this.#seen.ego)) return undefined;
    }
  }

  #toGoals(level: number, withShoulders: boolean, goalsIn: (area: Area) => Pose3[]): Manoeuvre {
    const area = this.#areaAt(level);
    const goals = goalsIn({ ...area, radius: area.radius - BORDER });
    const zone = roadZone(area, this.#path.lanes, withShoulders);
    return driveToGoals({ zone, goals, goalSpeed: REJOIN_SPEED }, level, this.#vehicle);
  }

  #areaAt(level: number): Area {
    const radius = Math.min(RADIUS.first + level * RADIUS.growth, RADIUS.most);
    const centre = this.#path.pointAt(this.#blockage.from, emptyReferencePoint());
    const { ego } = this.#seen;
    // An attempt that failed may have left the car further off.
    const reach = Math.max(radius, norm(ego.x - centre.x, ego.y - centre.y) + 2 * BORDER);
    return { network: this.#guide.network, centre, radius: reach };
  }

  #goalsBeyond(area: Area): Pose3[] {
    const { to } = this.#blockage;
    return this.#goalsOnRoute(area, to + BEYOND, to + 2 * area.radius);
  }

  #goalsBehind(area: Area): Pose3[] {
    const { from } = this.#blockage;
    return this.#goalsOnRoute(area, from - area.radius, from - MAKE_WAY);
  }

  /** Between two stations, and out of any junction, unless one fills the whole area as a highway's exit may. */
  #goalsOnRoute({ centre, radius }: Area, first: number, last: number): Pose3[] {
    const goals: ReferencePoint[] = [];
    for (let station = first; station < Math.min(last, this.#path.length); station += GOAL_SPACING) {
      const point = this.#path.pointAt(station, emptyReferencePoint());
      if (norm(point.x - centre.x, point.y - centre.y) < radius) goals.push(point);
    }
    const outside = goals.filter(({ inJunction }) => !inJunction);
    return outside.length > 0 ? outside : goals;
  }

  /** On any lane from which the destination can be reached without meeting the blockage. */
  #goalsElsewhere(area: Area): Pose3[] {
    return lanesNear(area)
      .filter(({ drivable, road }) => drivable && road.junction === undefined)
      .flatMap((lane) => pointsOf(lane, area, 2 * GOAL_SPACING))
      .filter((point) => this.#guide.canReach(point));
  }

  /** Whether the car is out of its lane, and face to face with one that has the right to be there. */
  #holdsUpOncoming(): boolean {
    const { ego } = this.#seen;
    const position = this.#path.project(ego.x, ego.y, this.#blockage.from, { station: 0, offset: 0 });
    const ahead = new Corridor(this.#seen, this.#path, position).along(position.offset);
    const facesCar = ({ actor, rear }: Occupant): boolean =>
      actor.kind !== "static" && Math.cos(actor.heading - ego.heading) < 0 && rear > position.station;
    return Math.abs(position.offset) > ego.width / 2 && ahead.some(facesCar);
  }

  #oppositeLane(): Pose3 | undefined {
    const { ego } = this.#seen;
    const { station } = this.#path.project(ego.x, ego.y, this.#blockage.from, { station: 0, offset: 0 });
    return oppositePose(this.#path, station);
  }

  /** A blockage that drives off, before the car has set out round it, was never one. */
  #hasCleared(): boolean {
    const blocker = this.#seen.actors.find(({ id }) => id === this.#blockage.id);
    if (this.#hasMoved || (blocker && Math.abs(blocker.speed) < STANDING)) return false;
    this.#guide.unblockAll();
    return true;
  }
}

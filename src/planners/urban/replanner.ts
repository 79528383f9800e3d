import { halfExtent } from "../../geometry/box.js";
import { type Bounds, boundsOf } from "../../geometry/polygon.js";
import { norm } from "../../geometry/scalar.js";
import { RoadClearance } from "../../road/clearance.js";
import { emptyReferencePoint, type ReferencePath } from "../../road/town/reference-path.js";
import type { TownGuide } from "../town/guidance.js";
import { Configuration } from "./configuration.js";
import { AHEAD, BEHIND, Corridor, SAMPLES } from "./corridor.js";
import { MAX_OFFSET } from "./cost.js";
import { chooseGoal } from "./goal.js";
import { Grids } from "./grids.js";
import type { VehicleModel } from "./model.js";
import { type Arc, Path } from "./path.js";
import { PURSUIT_STEP, pursuitCurvature } from "./pure-pursuit.js";
import type { Mover, Standing } from "./scene.js";
import { type Query, Search } from "./search.js";
import { CREEP_SPEED, GOAL_DISTANCE, TOP_SPEED, type UrbanSettings } from "./settings.js";
import { PURE_PURSUIT } from "./tree.js";

/** m that the car drives on one drawing of the road, and m that the grids reach to each side of the reference path. */
const ROAD_REUSE = 24;
const GRID_MARGIN = MAX_OFFSET + 3;
/** Expansions for a first solution: among movers, where giving way is the alternative, and otherwise. */
const PATIENCE_AMONG_MOVERS = 150;
const PATIENCE = 2500;
/** An obstacle within this many m of the car's way is passed at this many m/s, from so many m before it. */
const PASSING_GAP = 0.4;
const PASSING_SPEED = 5;
const PASSING_LEAD = 12;
const PASSING_BRAKE = 1.5;

/** All that one search starts from. */
export interface Situation extends Pick<Query, "root" | "lastPlan" | "reversing"> {
  readonly obstacles: readonly Standing[];
  readonly movers: readonly Mover[];
  /** The ids of movers that the car cannot stop for. */
  readonly threats: ReadonlySet<string>;
}

const point = emptyReferencePoint();

/** Draws the grids for a situation and searches them. */
export class Replanner {
  readonly corridor = new Corridor();
  readonly grids: Grids;
  readonly search: Search;
  /** The ids of the movers that the last solution avoids at its conservative speeds. */
  avoided: ReadonlySet<string> = new Set();
  #drawn: { path: ReferencePath; station: number } | undefined;

  constructor(
    private readonly model: VehicleModel,
    private readonly guide: TownGuide,
    settings: UrbanSettings,
  ) {
    this.grids = new Grids(model, new RoadClearance(guide.surface));
    this.search = new Search(model, this.corridor, this.grids, settings);
  }

  plan(situation: Situation): Path | undefined {
    const { corridor, grids, search } = this;
    const { root, lastPlan, reversing, obstacles, threats } = situation;
    this.#drawRoad(root.station);
    corridor.sample(this.guide.path, root.station, this.#speedsAmong(obstacles));
    corridor.locate(root);
    const bounds = this.#bounds();
    grids.drawObstacles(bounds, obstacles);
    const goal = chooseGoal(this.model, corridor, grids, root.station, this.guide.path.goal);
    // The car gives way to whoever crosses its own lane, and swerves round them only if it is too late for that.
    let movers = situation.movers.filter((mover) => threats.has(mover.actor.id) || this.#staysBeside(mover));
    let arcs: Arc[] | undefined;
    if (movers.length > 0) {
      grids.drawMoving(
        bounds,
        movers.map(({ track }) => track),
      );
      arcs = search.run({ root, goal, lastPlan, reversing: "never", patience: PATIENCE_AMONG_MOVERS });
    }
    if (!arcs) {
      movers = [];
      grids.drawMoving(bounds, []);
      arcs = search.run({ root, goal, lastPlan, reversing, patience: PATIENCE });
    }
    if (!arcs) return undefined;
    this.avoided = new Set(movers.map(({ actor }) => actor.id));
    return new Path(root, arcs, corridor);
  }

  /** A path to brake on when the last search found none: pure pursuit of the reference path, whatever is on it. */
  pursue(root: Configuration): Path {
    const at = new Configuration().copy(root);
    const speed = Math.max(CREEP_SPEED, root.speed);
    const arcs = Array.from({ length: GOAL_DISTANCE / PURSUIT_STEP }, (): Arc => {
      const wanted = pursuitCurvature(this.corridor, at);
      at.advance(PURSUIT_STEP, this.model.feasibleCurvature(at.curvature, wanted, PURSUIT_STEP, speed, speed));
      this.corridor.locate(at);
      return { length: PURSUIT_STEP, curvature: at.curvature, speed, kind: PURE_PURSUIT };
    });
    return new Path(root, arcs, this.corridor);
  }

  #drawRoad(station: number): void {
    const { path } = this.guide;
    const moved = this.#drawn?.path === path ? station - this.#drawn.station : Infinity;
    if (moved > -BEHIND / 2 && moved < ROAD_REUSE) return;
    const way = [];
    for (let ahead = -BEHIND; ahead <= AHEAD + ROAD_REUSE; ahead += 4) {
      way.push(path.pointAt(station + ahead, emptyReferencePoint()));
    }
    this.grids.road.cover(way, GRID_MARGIN);
    this.#drawn = { path, station };
  }

  #bounds(): Bounds {
    const { x, y } = this.corridor;
    const points = [];
    for (let i = 0; i < SAMPLES; i += 8) points.push({ x: x[i]!, y: y[i]! });
    return boundsOf(points, GRID_MARGIN);
  }

  /** The road's speeds, lowered round the obstacles that the car must steer clear of. */
  #speedsAmong(obstacles: readonly Standing[]): (station: number) => number {
    const { guide } = this;
    const inTheWay = obstacles.filter(({ station, offset, length, width, heading }) => {
      const halfWidth = halfExtent(width, length, heading - guide.path.pointAt(station, point).heading);
      return Math.abs(offset) - halfWidth - this.model.vehicle.width / 2 < PASSING_GAP;
    });
    return (station) => {
      let speed = Math.min(TOP_SPEED, guide.speedAt(station));
      for (const obstacle of inTheWay) {
        const before = obstacle.station - obstacle.length / 2 - PASSING_LEAD - station;
        if (station > obstacle.station + obstacle.length / 2) continue;
        speed = Math.min(speed, Math.sqrt(PASSING_SPEED ** 2 + 2 * PASSING_BRAKE * Math.max(0, before)));
      }
      return speed;
    };
  }

  /** Whether a mover comes within the search's reach, but never into the lane of the reference path. */
  #staysBeside({ actor, track }: Mover): boolean {
    const { x, y } = this.corridor;
    let nearest = Infinity;
    for (const box of track) {
      for (let i = 0; i < SAMPLES; i += 2) nearest = Math.min(nearest, norm(x[i]! - box.x, y[i]! - box.y));
    }
    return nearest < MAX_OFFSET && nearest > (actor.width + this.model.vehicle.width) / 2 + 2 * PASSING_GAP;
  }
}

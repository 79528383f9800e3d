import { wrapAngle } from "../../geometry/angle.js";
import type { Pose3 } from "../../geometry/pose.js";
import { clamp } from "../../geometry/scalar.js";
import type { GraphLane } from "../../road/graph-lane.js";
import type { LaneGraph } from "../../road/lane-graph.js";
import { type GraphPosition, nowhere, relocate } from "../../road/locator.js";
import type { Actor } from "../../vehicle/actor.js";
import type { Vehicle } from "../../vehicle/vehicle.js";
import { sideOf } from "./dynamical-path.js";
import { EdgePath, type Lateral } from "./edge-path.js";
import { edgeLengthAt, type Manoeuvre } from "./lattice.js";
import type { LatticeNode } from "./node.js";
import type { FelpSettings } from "./settings.js";

/** m off its path beyond which the ego is given a new one from where it is: at the start, and later. */
const STRAYED_AT_START = 0.1;
const STRAYED = 0.6;
/** m before its end at which a path is as good as the lane's centre. */
const NEARLY_DONE = 0.25;
/** rad. The most that a new path is taken to start across its lane. */
const MAX_ANGLE = 0.6;

/**
 * What FELP keeps from plan to plan: the lane that the ego follows and the path that it has started on. Plans begin
 * on that path rather than at the car, so that small tracking errors are the controller's to mend and do not
 * move the path.
 */
export class Commitment {
  /** The rear axle, on the lane that it follows or is changing to. */
  readonly position: GraphPosition;
  manoeuvre: Manoeuvre | undefined;
  readonly #graph: LaneGraph;
  readonly #vehicle: Vehicle;
  readonly #settings: FelpSettings;
  readonly #axle: Pose3 = { x: 0.5, y: 0.5, z: 0.5, heading: 0.5 };
  readonly #planned: Lateral = { offset: 0.5, angle: 0.5, curvature: 0.5 };

  constructor(graph: LaneGraph, station: number, vehicle: Vehicle, settings: FelpSettings) {
    this.position = nowhere(station);
    this.#graph = graph;
    this.#vehicle = vehicle;
    this.#settings = settings;
  }

  /** Finds the ego. False when it is on no lane of the route. */
  locate(ego: Actor): boolean {
    const { position } = this;
    const axle = this.#axle;
    axle.x = ego.x - this.#vehicle.rearAxle * Math.cos(ego.heading);
    axle.y = ego.y - this.#vehicle.rearAxle * Math.sin(ego.heading);
    axle.z = ego.z;
    axle.heading = ego.heading;
    const followed = position.lane;
    if (followed && followed.lastRow >= this.#graph.firstRow) {
      followed.project(axle.x, axle.y, position.station, position);
      if (Math.abs(position.offset - this.#plannedOffset(followed)) <= STRAYED) return true;
    }
    const { manoeuvre } = this;
    this.manoeuvre = undefined;
    if (!relocate(this.#graph, axle, position)) return false;
    if (manoeuvre?.from && manoeuvre.from === position.lane) {
      position.lane = manoeuvre.lane;
      manoeuvre.lane.project(axle.x, axle.y, position.station, position);
    }
    const from = position.lane === manoeuvre?.lane ? manoeuvre?.from : undefined;
    if (followed || Math.abs(position.offset) > STRAYED_AT_START) this.#rejoin(position.lane!, from, ego.speed);
    return true;
  }

  /** Commits to the first edge of a plan. */
  follow(edge: LatticeNode): void {
    if (edge.path !== edge.ownPath) return;
    const { lane } = edge.lane;
    this.position.lane = lane;
    this.manoeuvre = { lane, from: edge.from?.lane, path: edge.path, start: edge.pathStart, maxBrake: edge.maxBrake };
    edge.ownPath = new EdgePath();
  }

  #plannedOffset(lane: GraphLane): number {
    const { manoeuvre } = this;
    if (!manoeuvre) return 0;
    const along = lane.arcAt(this.position.station) - manoeuvre.start;
    const oldLaneGone = manoeuvre.from && manoeuvre.from.lastRow < this.#graph.firstRow;
    if (oldLaneGone) this.manoeuvre = { ...manoeuvre, from: undefined };
    if (along > manoeuvre.path.length - NEARLY_DONE) this.manoeuvre = undefined;
    return manoeuvre.path.at(along, this.#planned).offset;
  }

  #rejoin(lane: GraphLane, from: GraphLane | undefined, speed: number): void {
    const { station, offset } = this.position;
    const angle = clamp(wrapAngle(this.#axle.heading - lane.headingAt(station)), -MAX_ANGLE, MAX_ANGLE);
    const path = new EdgePath();
    const length = edgeLengthAt(Math.max(0, speed), this.#settings.edgeLength);
    if (!path.solve({ offset, angle, curvature: 0 }, length)) return;
    if (from) path.findCrossing(this.#vehicle, lane.widthAt(station), sideOf(from, lane, station));
    this.manoeuvre = { lane, from, path, start: lane.arcAt(station), maxBrake: this.#settings.maxInducedBrake };
  }
}

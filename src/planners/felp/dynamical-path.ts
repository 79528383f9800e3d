import { wrapAngle } from "../../geometry/angle.js";
import type { GraphLane, LaneOffset, SurfacePose } from "../../road/graph-lane.js";
import type { Vehicle } from "../../vehicle/vehicle.js";
import type { Lateral } from "./edge-path.js";
import type { LatticeNode } from "./node.js";

const pose: SurfacePose = { x: 0, y: 0, z: 0, heading: 0, pitch: 0 };
const place: LaneOffset = { station: 0, offset: 0 };
const lateral: Lateral = { offset: 0, angle: 0, curvature: 0 };

/** Re-expresses a lateral state at a station, from one lane's centre to another's. */
function transfer(state: Lateral, from: GraphLane, to: GraphLane, station: number): Lateral {
  from.poseAt(station, state.offset, pose);
  state.offset = to.project(pose.x, pose.y, station, place).offset;
  // On a banked road the lanes converge in plan without converging on the surface.
  if (to.foreshorteningAt(station) > 0.99) state.angle += wrapAngle(pose.heading - to.headingAt(station));
  return state;
}

/**
 * The paper's dynamicalPath, for an edge that starts a new spiral: a lane change or the way back from one.
 * The spiral ends at the station `end`. False where there is none that the car can steer.
 */
export function dynamicalPath(node: LatticeNode, end: number, vehicle: Vehicle): boolean {
  const start = node.parent!.endStation;
  const from = node.from!.lane;
  const to = node.lane.lane;
  if (node.path) node.path.at(from.arcAt(start) - node.pathStart, lateral);
  else lateral.offset = lateral.angle = lateral.curvature = 0;
  transfer(lateral, from, to, start);
  node.path = node.ownPath;
  node.pathStart = to.arcAt(start);
  if (!node.path.solve(lateral, to.arcAt(end) - node.pathStart)) return false;
  node.path.findCrossing(vehicle, to.widthAt(start), sideOf(from, to, start));
  return node.path.peakCurvature * vehicle.wheelbase <= Math.tan(vehicle.maxSteer);
}

/** 1 where `lane` lies on the left of `other`, −1 on its right. */
export function sideOf(lane: GraphLane, other: GraphLane, station: number): number {
  return other.neighbour("left", Math.max(other.firstRow, Math.min(station, lane.lastRow, other.lastRow))) === lane
    ? 1
    : -1;
}

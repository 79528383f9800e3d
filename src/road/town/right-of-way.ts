import { wrapAngle } from "../../geometry/angle.js";
import type { RoadNetwork } from "../../opendrive/network.js";
import type { Movement } from "./movement.js";
import { inJunction, trackOf } from "./track.js";

/** rad by which a movement may differ from the bend of its approach and still be the road going on. */
const GOING_ON = 0.6;
/** rad between two approaches below which they run side by side, or face each other. */
const PARALLEL = 0.5;

/** Whether `a` goes before `b`. Of two movements exactly one does. The first test that tells them apart decides. */
export function hasRightOfWay(network: RoadNetwork, a: Movement, b: Movement): boolean {
  const order =
    listedPriority(network, a, b) - listedPriority(network, b, a) ||
    signRank(a) - signRank(b) ||
    Number(isOnThroughRoad(a)) - Number(isOnThroughRoad(b)) ||
    fromKerbSide(a, b) ||
    turnRank(a) - turnRank(b) ||
    Math.abs(b.angle) - Math.abs(a.angle);
  return (order || a.siblings.indexOf(b) - a.siblings.indexOf(a)) > 0;
}

function listedPriority(network: RoadNetwork, a: Movement, b: Movement): number {
  const { road } = a.lanes[0]!;
  const listed = network.junctions.get(road.junction!)?.priorities ?? [];
  return Number(listed.some(({ high, low }) => high === road && low === b.lanes[0]!.road));
}

function signRank(movement: Movement): number {
  // Signs that stand with lights are for when those are dark, and must not let a turn cut across a green light.
  if (movement.lights.length > 0) return 0;
  return movement.has("stop") || movement.has("yield") ? -1 : Number(movement.has("priority"));
}

/** Straight on, or round with the road as on a roundabout. */
function goesOn(movement: Movement): boolean {
  if (movement.turn === "straight") return true;
  const approach = movement.lanes[0]!.predecessors[0];
  const track = approach && trackOf(approach);
  if (!track || track.length === 0) return false;
  return Math.abs(movement.angle - (track.turn / track.length) * movement.length) < GOING_ON;
}

/** The stem of a T is not. */
function isOnThroughRoad(movement: Movement): boolean {
  const road = approachOf(movement)?.road;
  return movement.siblings.some((each) => approachOf(each)?.road === road && goesOn(each));
}

const approachOf = ({ lanes }: Movement) => lanes[0]!.predecessors[0];

/** 1 where traffic keeps left, −1 where it keeps right: the sign of a turn towards the kerb. */
function kerbSide(movement: Movement): number {
  const approach = approachOf(movement);
  const lane = approach && !inJunction(approach) ? approach : movement.lanes[0]!;
  return Math.sign(lane.id) * lane.direction;
}

/** 1 if `a` comes from the kerb side of `b`, −1 the other way round, and 0 if they face each other or run together. */
function fromKerbSide(a: Movement, b: Movement): number {
  const angle = wrapAngle(a.heading - b.heading);
  if (Math.abs(Math.sin(angle)) < Math.sin(PARALLEL) || kerbSide(a) !== kerbSide(b)) return 0;
  return -kerbSide(a) * Math.sign(angle);
}

/** Going on comes before a turn to the kerb, and that before a turn across oncoming traffic. */
function turnRank(movement: Movement): number {
  return goesOn(movement) ? 2 : Number(Math.sign(movement.angle) === kerbSide(movement));
}

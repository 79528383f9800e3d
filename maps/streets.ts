// Streets and the junctions between them, for right-hand traffic on level ground. town.ts shows them in use.
import { wrapAngle } from "../src/geometry/angle.js";
import type { Pose } from "../src/geometry/pose.js";
import { ENDS, type End } from "../src/opendrive/records.js";
import { along, endOf, join, lengthOf, slice, type Waypoint } from "./alignment.js";
import {
  constant,
  ease,
  LANE_WIDTH,
  lanesAt,
  meets,
  type RoadPlan,
  type SignPlan,
  through,
} from "./write-opendrive.js";

const LIMIT_KMH = 50;
/** m. Gives the right turn between two plain streets a radius of about 8 m. */
const REACH = 12;
/** rad. A way that turns less than this goes straight on. */
const STRAIGHT_ON = Math.PI / 4;

export interface JunctionPlan extends Waypoint {
  /** A multiple of 100: its connecting roads take the ids after it. */
  readonly junction: number;
  /** m from its centre at which its streets end. */
  readonly reach?: number;
  /** What the roads that are not `main` get. With lights, the main roads get the first phase and the rest the second. */
  readonly sign?: SignPlan["kind"];
  /** The ids of the roads that have priority. With none, every road gets the sign. */
  readonly main?: readonly number[];
}

export interface StreetPlan extends Pick<RoadPlan, "overtaking" | "shoulder"> {
  readonly id: number;
  readonly name: string;
  /** Its centre line. An end that is not a junction is open. */
  readonly path: readonly (Waypoint | JunctionPlan)[];
  /** How many run along the path, and how many against it. */
  readonly lanes?: readonly [forward: number, back: number];
  readonly laneWidth?: number;
  readonly limitKmh?: number;
}

export function street(plan: StreetPlan): RoadPlan {
  const { id, name, path, lanes = [1, 1], laneWidth = LANE_WIDTH, limitKmh = LIMIT_KMH, overtaking, shoulder } = plan;
  const [from, to] = [path[0]!, path.at(-1)!].map((point) => (isJunction(point) ? point : undefined));
  const reach = (junction: JunctionPlan | undefined): number => (junction ? (junction.reach ?? REACH) : 0);
  const side = (count: number, sign: number): number[] => Array.from({ length: count }, (_, i) => sign * (i + 1));
  const ids = [...side(lanes[1], 1), ...side(lanes[0], -1)];
  const whole = along(path);
  return {
    id,
    name,
    limitKmh,
    overtaking,
    shoulder,
    inTown: true,
    predecessor: from && { junction: from.junction },
    successor: to && { junction: to.junction },
    alignment: slice(whole, reach(from), lengthOf(whole.segments) - reach(to)),
    sections: [{ s: 0, lanes: through(...ids).map((lane) => ({ ...lane, width: [constant(0, laneWidth)] })) }],
  };
}

/**
 * The roads with their signs, and then a connecting road for every way through each junction but turning back. Any road
 * whose predecessor or successor is the junction is one of its arms, whether `street` made it or not.
 */
export function withJunctions(roads: readonly RoadPlan[], junctions: readonly JunctionPlan[]): RoadPlan[] {
  const signed = roads.map((road) => {
    const signs = junctions.flatMap((plan) => armsOf(plan, [road]).flatMap((arm) => signOf(plan, arm) ?? []));
    return { ...road, signs: [...(road.signs ?? []), ...signs] };
  });
  return [...signed, ...junctions.flatMap((plan) => connectingRoads(plan, armsOf(plan, roads)))];
}

function isJunction(point: Waypoint): point is JunctionPlan {
  return "junction" in point;
}

interface Arm {
  readonly road: RoadPlan;
  readonly end: End;
}

/** The left edge of a lane where it enters or leaves a junction. */
interface Gate extends Arm {
  readonly lane: number;
  readonly width: number;
  readonly pose: Pose;
}

function armsOf({ junction }: JunctionPlan, roads: readonly RoadPlan[]): Arm[] {
  return roads.flatMap((road) => ENDS.filter((end) => meets(road, end, junction)).map((end) => ({ road, end })));
}

function signOf({ sign, main }: JunctionPlan, { road, end }: Arm): SignPlan | undefined {
  if (!sign || lanesAt(road, end, "in").length === 0) return undefined;
  const isMain = main?.includes(road.id);
  if (sign === "light") return { kind: sign, end, phase: isMain ? 0 : 1 };
  return isMain ? undefined : { kind: sign, end };
}

function connectingRoads({ junction, sign, main = [] }: JunctionPlan, arms: readonly Arm[]): RoadPlan[] {
  const ways = arms
    .flatMap((from) => arms.flatMap((to) => (to === from ? [] : pair(gates(from, "in"), gates(to, "out")))))
    .map(([from, to], i) => ({ id: junction + i + 1, from, to }));
  const first = sign === "light" ? [] : ways.filter(({ from }) => main.includes(from.road.id)).map(({ id }) => id);
  return ways.map(({ id, from, to }) => {
    const alignment = join(from.pose, to.pose);
    const width = [ease(0, lengthOf(alignment.segments), from.width, to.width)];
    return {
      id,
      name: `${from.road.id} to ${to.road.id}`,
      junction,
      inTown: true,
      predecessor: { road: from.road.id, contact: from.end },
      successor: { road: to.road.id, contact: to.end },
      limitKmh: Math.min(from.road.limitKmh, to.road.limitKmh),
      alignment,
      sections: [{ s: 0, lanes: [{ id: -1, predecessor: from.lane, successor: to.lane, width }] }],
      yieldsTo: first.includes(id) ? [] : first,
    };
  });
}

/** From the centre outwards. */
function gates(arm: Arm, flow: "in" | "out"): Gate[] {
  const { start, segments } = arm.road.alignment;
  const centre = arm.end === "start" ? start : endOf(segments, start);
  const heading = centre.heading + ((arm.end === "end") === (flow === "in") ? 0 : Math.PI);
  let right = 0;
  return lanesAt(arm.road, arm.end, flow).map(({ id, width }) => {
    const pose = { x: centre.x + right * Math.sin(heading), y: centre.y - right * Math.cos(heading), heading };
    right += width;
    return { ...arm, lane: id, width, pose };
  });
}

/** Left turns join the innermost lanes, right turns the outermost, and straight on each lane keeps its place. */
function pair(entries: readonly Gate[], exits: readonly Gate[]): [Gate, Gate][] {
  if (entries.length === 0 || exits.length === 0) return [];
  const turn = wrapAngle(exits[0]!.pose.heading - entries[0]!.pose.heading);
  if (turn > STRAIGHT_ON) return [[entries[0]!, exits[0]!]];
  if (turn < -STRAIGHT_ON) return [[entries.at(-1)!, exits.at(-1)!]];
  return entries.map((entry, i) => [entry, exits[i] ?? exits.at(-1)!]);
}

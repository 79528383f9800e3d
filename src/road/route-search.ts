import FlatQueue from "flatqueue";
import { wrapAngle } from "../geometry/angle.js";
import { emptyLanePoint, type Lane, type RoadNetwork, type Side } from "../opendrive/network.js";
import { type LanePosition, Route } from "./route.js";
import { carriagewayOf, fractionAt, lengthOf, MIN_LANE_WIDTH, sAlong } from "./spans.js";

/** What a lane change and a radian of turning inside a junction are worth, in m of road. */
const LANE_CHANGE_COST = 500;
const TURN_COST = 500;
/** m of road kept before a start, for the traffic behind the ego. */
const RUN_UP = 200;
/** m. A shorter loop is a roundabout or a pair of U-turns, and is the route only on a map with nothing longer. */
const SHORTEST_LOOP = 200;
/** 1/m. Junctions may offer U-turns that no car can follow. */
const SHARPEST = 1 / 5;
const point = emptyLanePoint();
const LANE_ENDS_TRIED = 10;
const SAMPLES = [0.1, 0.3, 0.5, 0.7, 0.9];
const SIDES: readonly Side[] = ["left", "right"];

const fits = (lane: Lane, fraction: number): boolean => lane.widthAt(sAlong(lane, fraction)) >= MIN_LANE_WIDTH;
const isConnection = (lane: Lane): boolean => lane.road.junction !== undefined;

function isSteerable(lane: Lane): boolean {
  return (
    !isConnection(lane) || SAMPLES.every((at) => Math.abs(lane.centreAt(sAlong(lane, at), point).curvature) <= SHARPEST)
  );
}

function onward(lane: Lane): Lane[] {
  return fits(lane, 1) ? lane.successors.filter((next) => fits(next, 0) && isSteerable(next)) : [];
}

function sideways(lane: Lane): Lane[] {
  if (isConnection(lane)) return [];
  return SIDES.flatMap((side) => {
    const other = lane[side];
    const open = (at: number): boolean => lane.mayChange(side, sAlong(lane, at)) && fits(lane, at) && fits(other!, at);
    return other && SAMPLES.some(open) ? [other] : [];
  });
}

/** How many lanes of a lane's carriageway can be driven along it. */
function breadth(lane: Lane): number {
  return carriagewayOf(lane).filter((each) => fits(each, 0.5)).length;
}

function drivingCost(lane: Lane): number {
  if (!isConnection(lane)) return lengthOf(lane);
  const entry = lane.centreAt(sAlong(lane, 0), emptyLanePoint());
  const exit = lane.centreAt(sAlong(lane, 1), emptyLanePoint());
  return lengthOf(lane) + TURN_COST * Math.abs(wrapAngle(exit.heading - entry.heading));
}

interface Visit {
  readonly lane: Lane;
  readonly cost: number;
  readonly from?: Visit;
}

/** Dijkstra's search over lanes. `leaveFirst` makes it drive out of the first section before it may arrive. */
function cheapestChain(from: Lane, to: Lane, leaveFirst: boolean, allowed: (lane: Lane) => boolean): Visit | undefined {
  const queue = new FlatQueue<Visit>();
  const settled = new Set<Lane>();
  const reach = (lane: Lane, cost: number, previous: Visit): void => {
    if (!settled.has(lane) && allowed(lane)) queue.push({ lane, cost, from: previous }, cost);
  };
  const first: Visit = { lane: from, cost: 0 };
  if (leaveFirst) for (const next of onward(from)) reach(next, drivingCost(next), first);
  else queue.push(first, 0);
  for (let visit = queue.pop(); visit; visit = queue.pop()) {
    const { lane, cost } = visit;
    if (lane === to) return visit;
    if (settled.has(lane)) continue;
    settled.add(lane);
    for (const next of onward(lane)) reach(next, cost + drivingCost(next), visit);
    // A short section leaves little room to change in.
    for (const next of sideways(lane)) reach(next, cost + LANE_CHANGE_COST * (1 + 50 / lengthOf(lane)), visit);
  }
  return undefined;
}

function chainOf(last: Visit): Lane[] {
  const chain: Lane[] = [];
  for (let visit: Visit | undefined = last; visit; visit = visit.from) chain.push(visit.lane);
  return chain.reverse();
}

/** The lanes left when those that lead nowhere, or that nothing leads to, are peeled away: every loop is among them. */
function possiblyOnLoops(lanes: readonly Lane[]): Set<Lane> {
  const kept = new Set(lanes);
  const linked = (lane: Lane, links: "successors" | "predecessors"): boolean =>
    carriagewayOf(lane).some((each) => each[links].some((other) => kept.has(other)));
  const doubtful = [...lanes];
  for (let lane = doubtful.pop(); lane; lane = doubtful.pop()) {
    if (!kept.has(lane) || (linked(lane, "successors") && linked(lane, "predecessors"))) continue;
    kept.delete(lane);
    doubtful.push(...[...lane.successors, ...lane.predecessors].flatMap(carriagewayOf));
  }
  return kept;
}

/** The loop whose narrowest road has the most lanes, through one of `starts`, which are tried in order. */
function broadestLoop(network: RoadNetwork, starts: readonly Lane[], shortest: number): Route | undefined {
  const broadest = network.lanes.reduce((most, lane) => Math.max(most, breadth(lane)), 0);
  for (let lanes = broadest; lanes >= 1; lanes--) {
    const kept = possiblyOnLoops(network.lanes.filter((lane) => isConnection(lane) || breadth(lane) >= lanes));
    for (const start of starts) {
      if (!kept.has(start)) continue;
      const loops = carriagewayOf(start).flatMap((lane) => cheapestChain(lane, lane, true, (l) => kept.has(l)) ?? []);
      const [best] = loops.sort((a, b) => a.cost - b.cost);
      if (!best) continue;
      const chain = chainOf(best);
      while (chain.length > 1 && carriagewayOf(start).includes(chain.at(-1)!)) chain.pop();
      const loop = new Route(chain, true);
      if (loop.length >= shortest) return loop;
    }
  }
  return undefined;
}

interface Run {
  /** Lane-metres from the start of the lane to the end of the run. */
  readonly worth: number;
  readonly chain: readonly Lane[];
}

/** The open chain with the most lane-metres, less its turns and lane changes, from any of `starts`. */
function longestChain(starts: readonly Lane[]): readonly Lane[] {
  const runs = new Map<Lane, Run>();
  const keepingLane = (lane: Lane): Run => {
    const own = lengthOf(lane) * (breadth(lane) + 1) - drivingCost(lane);
    const rest = best(onward(lane).map(changingLanes));
    return rest.worth > 0 ? { worth: own + rest.worth, chain: [lane, ...rest.chain] } : { worth: own, chain: [lane] };
  };
  const changingLanes = (lane: Lane): Run => {
    const known = runs.get(lane);
    if (known) return known;
    runs.set(lane, NO_RUN);
    const changes = sideways(lane).map(changingLanes);
    const run = best([
      keepingLane(lane),
      ...changes.map(({ worth, chain }) => ({ worth: worth - 1, chain: [lane, ...chain] })),
    ]);
    runs.set(lane, run);
    return run;
  };
  return best(starts.map(changingLanes)).chain;
}

const NO_RUN: Run = { worth: Number.NEGATIVE_INFINITY, chain: [] };
const best = (runs: readonly Run[]): Run => runs.reduce((a, b) => (b.worth > a.worth ? b : a), NO_RUN);

function withRunUp(chain: readonly Lane[]): Lane[] {
  const longer = [...chain];
  for (let length = 0; length < RUN_UP; length += lengthOf(longer[0]!)) {
    const [previous] = [...longer[0]!.predecessors].sort((a, b) => breadth(b) - breadth(a));
    if (!previous || carriagewayOf(previous).some((lane) => longer.includes(lane))) break;
    longer.unshift(previous);
  }
  return longer;
}

/**
 * With a goal, the cheapest way from the start to it. Otherwise a closed loop where there is one, else the longest
 * open road; through the start, if one is given. Undefined when the map has no such route.
 */
export function findRoute(network: RoadNetwork, from?: LanePosition, to?: LanePosition): Route | undefined {
  if (from && to) {
    const behind = from.lane.section === to.lane.section && fractionAt(to.lane, to.s) <= fractionAt(from.lane, from.s);
    const last = cheapestChain(from.lane, to.lane, behind, () => true);
    return last && new Route(withRunUp(chainOf(last)), false, to);
  }
  const roomiest = network.lanes
    .filter((lane) => !isConnection(lane) && !lane.left)
    .map((lane) => ({ lane, room: lengthOf(lane) * breadth(lane) }))
    .sort((a, b) => b.room - a.room)
    .map(({ lane }) => lane);
  const starts = from ? [from.lane] : roomiest;
  const loop = broadestLoop(network, starts, SHORTEST_LOOP);
  if (loop) return loop;
  const chain = longestChain(from ? [from.lane] : network.lanes.filter((lane) => fits(lane, 0)));
  const open = chain.length > 0 ? new Route(from ? withRunUp(chain) : chain, false) : undefined;
  return open && open.length >= SHORTEST_LOOP ? open : (broadestLoop(network, starts, 0) ?? open);
}

/** Routes along the lanes beside those that lead nowhere, the longest such lanes first. */
export function routesPastLaneEnds(network: RoadNetwork): Route[] {
  return network.lanes
    .filter((lane) => !isConnection(lane) && onward(lane).length === 0)
    .sort((a, b) => lengthOf(b) - lengthOf(a))
    .flatMap((lane) => sideways(lane).filter((other) => onward(other).length > 0))
    .slice(0, LANE_ENDS_TRIED)
    .flatMap((lane) => findRoute(network, { lane, s: sAlong(lane, 0) }) ?? []);
}

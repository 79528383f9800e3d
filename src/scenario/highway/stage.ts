import { InputError } from "../../base/errors.js";
import { quoted } from "../../base/text.js";
import type { LoadedMap } from "../../opendrive/load.js";
import type { RoadNetwork } from "../../opendrive/network.js";
import type { GraphLane } from "../../road/graph-lane.js";
import { wayOut } from "../../road/lane-ends.js";
import { LaneGraph } from "../../road/lane-graph.js";
import { nowhere, relocate } from "../../road/locator.js";
import type { Route } from "../../road/route.js";
import { findRoute } from "../../road/route-search.js";
import { LaneTraffic, type TrafficSettings } from "../../traffic/lane-traffic.js";
import { speedToStopWithin } from "../../traffic/road-speed.js";
import { SALOON } from "../../vehicle/vehicle.js";
import { saloonAt } from "../../world/embedded/embedded-world.js";
import type { Placement } from "../../world/world.js";
import { findPlace } from "../places.js";
import { type Scenario, STEP } from "../schema.js";
import type { Stage } from "../stage.js";
import { placeActors, roomFor } from "./named-actors.js";
import { findEndingLane, findStretch, type Start } from "./stretch.js";

/** The paper's window, in m, and the most agents that it is left to hold: beyond that it widens in proportion. */
const WINDOW = { ahead: 100, behind: 50, agents: 12 };
/** m between the front bumper and the end of an open route at which the ego has arrived. */
const END_MARGIN = 1;

/** A map's own route depends on nothing else, and a sweep asks for it thousands of times. */
const ownRoutes = new WeakMap<RoadNetwork, Route | undefined>();
/** The last start found on each. The search for it is a third of a short run's work. */
const lastStarts = new WeakMap<Route, { wanted: string; start: Start | undefined }>();

/** The ego on a route, among the scenario's named actors and a window of random agents. */
export function stageHighway(scenario: Scenario, map: LoadedMap): Stage {
  const { route, start } = scenario.route ? givenStart(scenario.route, map) : ownStart(scenario, map);
  const settings = trafficSettings(scenario, route);
  const traffic = new LaneTraffic(route, start.station, settings, scenario.speedRules, scenario.seed);
  const { graph } = traffic;
  const lane = graph.lanesAt(start.station)[start.lane]!;
  const ego = egoOn(lane, start.station, Math.min(scenario.ego.speed, fastestStart(graph, lane, start.station)));
  const box = saloonAt(ego);
  traffic.populate(box, placeActors(scenario, box, lane, start.station));

  const position = nowhere(start.station);
  return {
    route,
    ego,
    traffic,
    ground(placement) {
      if (!relocate(graph, placement, position)) return;
      const { z, pitch, heading } = position.lane!.poseAt(position.station, position.offset, { ...placement });
      placement.z = z;
      placement.pitch = pitch * Math.cos(placement.heading - heading);
    },
    hasArrived(car) {
      if (route.closed || !relocate(graph, car, position)) return false;
      return position.station + car.length / 2 + 2 * STEP * car.speed + END_MARGIN >= Math.floor(route.end);
    },
    revealedSpeed: (id) => (scenario.traffic.revealDesiredSpeeds ? traffic.desiredSpeedOf(id) : undefined),
  };
}

function ownStart({ name, ego, actors }: Scenario, map: LoadedMap): { route: Route; start: Start } {
  if (!ownRoutes.has(map.network)) ownRoutes.set(map.network, findRoute(map.network));
  const route = ownRoutes.get(map.network);
  const refuse = (reason: string): InputError =>
    new InputError(`Scenario ${quoted(name)} does not fit map ${quoted(map.name)}: ${reason}.`);
  if (!route) throw refuse("it has no lane that a car can drive along");
  const room = roomFor(actors);
  const wanted = JSON.stringify([ego.start, ego.lane, room]);
  if (lastStarts.get(route)?.wanted !== wanted) {
    const start = ego.start === "ending-lane" ? findEndingLane(route) : findStretch(route, ego.lane, room);
    lastStarts.set(route, { wanted, start });
  }
  const { start } = lastStarts.get(route)!;
  if (start) return { route, start };
  const advice = "Choose another map, or a start with route.from";
  if (ego.start === "ending-lane") throw refuse(`no lane of its route ends beside one that goes on. ${advice}`);
  const lanes = Math.max(ego.lane, room.left) + room.right + 1;
  const needed = lanes === 1 ? "a lane" : `${lanes} lanes side by side, with lane changes allowed,`;
  throw refuse(`its route of ${route.length.toFixed(0)} m nowhere has ${needed} for long enough. ${advice}`);
}

function givenStart(ends: NonNullable<Scenario["route"]>, map: LoadedMap): { route: Route; start: Start } {
  const from = findPlace(map, ends.from, "route.from");
  const route = findRoute(map.network, from, ends.to && findPlace(map, ends.to, "route.to"));
  if (!route) throw new InputError(`route: on map ${quoted(map.name)} no lanes lead from route.from to route.to.`);
  const waypoint = route.waypointOf(from);
  if (waypoint) {
    // The whole box must be on the route.
    const station = Math.max(waypoint.station, Math.ceil(route.start + SALOON.length / 2));
    const graph = new LaneGraph(route, station, 5, 5);
    const position = nowhere(station);
    const lane = relocate(graph, waypoint, position) ? graph.lanesAt(station).indexOf(position.lane!) : -1;
    if (lane >= 0) return { route, start: { station, lane } };
  }
  throw new InputError("route.from: the lane is too narrow for a car there, or ends. Choose another lane or s.");
}

function trafficSettings({ traffic }: Scenario, route: Route): TrafficSettings {
  const widening = Math.max(1, traffic.agents / WINDOW.agents);
  const { ahead = WINDOW.ahead * widening, behind = WINDOW.behind * widening } = traffic;
  if (route.closed && traffic.agents > 0 && ahead + behind > route.length) {
    const sizes = `the window is ${(ahead + behind).toFixed(0)} m long, but the loop only ${route.length.toFixed(0)} m`;
    throw new InputError(`traffic: ${sizes}. Lower traffic.agents, or set traffic.ahead and traffic.behind.`);
  }
  return { ...traffic, ahead, behind };
}

/** m/s from which the ego can still slow for the road ahead, and stop before its lane ends. */
function fastestStart(graph: LaneGraph, lane: GraphLane, station: number): number {
  const way = wayOut(graph, lane);
  return Math.min(lane.safeSpeedAt(station), speedToStopWithin(way ? way.waitAt - station : Infinity));
}

/** With its rear axle on the lane's centre and the middle of its box at `station`. */
function egoOn(lane: GraphLane, station: number, speed: number): Placement {
  const ego = { x: 0, y: 0, z: 0, heading: 0, pitch: 0, speed };
  lane.poseAt(lane.advance(station, -SALOON.rearAxle), 0, ego);
  ego.x += SALOON.rearAxle * Math.cos(ego.heading);
  ego.y += SALOON.rearAxle * Math.sin(ego.heading);
  return ego;
}

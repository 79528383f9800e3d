import { InputError } from "../../base/errors.js";
import { quoted } from "../../base/text.js";
import type { LoadedMap } from "../../opendrive/load.js";
import type { RoadNetwork } from "../../opendrive/network.js";
import { LaneGraph } from "../../road/lane-graph.js";
import { nowhere, relocate } from "../../road/locator.js";
import type { Route } from "../../road/route.js";
import { findRoute, routesPastLaneEnds } from "../../road/route-search.js";
import { SALOON } from "../../vehicle/vehicle.js";
import { findPlace } from "../places.js";
import type { Scenario } from "../schema.js";
import { roomFor } from "./named-actors.js";
import { findEndingLane, findStretch, type Room, type Start } from "./stretch.js";

/** The ego's route, and where on it the ego starts. */
export interface Departure extends Start {
  readonly route: Route;
}

/** The last that was found on each map. The search is a third of a short run's work, and a sweep repeats it. */
const remembered = new WeakMap<RoadNetwork, { wanted: string; departure: Departure }>();

export function findDeparture(scenario: Scenario, map: LoadedMap): Departure {
  if (scenario.route) return givenDeparture(scenario.route, map);
  const room = roomFor(scenario.actors);
  const wanted = JSON.stringify([scenario.ego.start, scenario.ego.lane, room]);
  const last = remembered.get(map.network);
  const departure = last?.wanted === wanted ? last.departure : ownDeparture(scenario, map, room);
  remembered.set(map.network, { wanted, departure });
  return departure;
}

function ownDeparture({ name, ego }: Scenario, map: LoadedMap, room: Room): Departure {
  const refuse = (reason: string): InputError =>
    new InputError(`Scenario ${quoted(name)} does not fit map ${quoted(map.name)}: ${reason}.`);
  const advice = "Choose another map, or a start with route.from";
  const route = findRoute(map.network);
  if (!route) throw refuse("it has no lane that a car can drive along");
  if (ego.start === "ending-lane") {
    for (const each of [route, ...routesPastLaneEnds(map.network)]) {
      const start = findEndingLane(each);
      if (start) return { route: each, ...start };
    }
    throw refuse(`no lane ends beside one that goes on, with room to change to it. ${advice}`);
  }
  const start = findStretch(route, ego.lane, room);
  if (start) return { route, ...start };
  const lanes = Math.max(ego.lane, room.left) + room.right + 1;
  const needed = lanes === 1 ? "a lane" : `${lanes} lanes side by side, with lane changes allowed,`;
  throw refuse(`its route of ${route.length.toFixed(0)} m nowhere has ${needed} for long enough. ${advice}`);
}

function givenDeparture(ends: NonNullable<Scenario["route"]>, map: LoadedMap): Departure {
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
    if (lane >= 0) return { route, station, lane };
  }
  throw new InputError("route.from: the lane is too narrow for a car there, or ends. Choose another lane or s.");
}

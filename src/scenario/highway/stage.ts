import { InputError } from "../../base/errors.js";
import { warnOnce } from "../../base/log.js";
import type { LoadedMap } from "../../opendrive/load.js";
import type { GraphLane } from "../../road/graph-lane.js";
import { wayOut } from "../../road/lane-ends.js";
import type { LaneGraph } from "../../road/lane-graph.js";
import { nowhere, relocate } from "../../road/locator.js";
import type { Route } from "../../road/route.js";
import { LaneTraffic, type TrafficSettings } from "../../traffic/lane-traffic.js";
import { speedToStopWithin } from "../../traffic/road-speed.js";
import { SALOON } from "../../vehicle/vehicle.js";
import { saloonAt } from "../../world/embedded/embedded-world.js";
import type { Placement } from "../../world/world.js";
import { type Scenario, STEP } from "../schema.js";
import type { Stage } from "../stage.js";
import { findDeparture } from "./departure.js";
import { placeActors } from "./named-actors.js";

/** The paper's window, in m, and the most agents that it is left to hold: beyond that it widens in proportion. */
const WINDOW = { ahead: 100, behind: 50, agents: 12 };
/** m between the front bumper and the end of an open route at which the ego has arrived. */
const END_MARGIN = 1;

/** The ego on a route, among the scenario's named actors and a window of random agents. */
export function stageHighway(scenario: Scenario, map: LoadedMap): Stage {
  const start = findDeparture(scenario, map);
  const { route } = start;
  const settings = trafficSettings(scenario, route);
  const traffic = new LaneTraffic(route, start.station, settings, scenario.speedRules, scenario.seed);
  const { graph } = traffic;
  const lane = graph.lanesAt(start.station)[start.lane]!;
  const ego = egoOn(lane, start.station, Math.min(scenario.ego.speed, fastestStart(graph, lane, start.station)));
  if (ego.speed < scenario.ego.speed)
    warnOnce("the road does not allow ego.speed at the start, so the ego starts slower");
  const box = saloonAt(ego);
  traffic.populate(box, placeActors(scenario, box, lane, start.station));
  if (traffic.actors.length - scenario.actors.length < settings.agents / 2) {
    warnOnce("fewer than half of traffic.agents fit into the window at the start");
  }

  const position = nowhere(start.station);
  const surface = { x: 0.5, y: 0.5, z: 0.5, heading: 0.5, pitch: 0.5 };
  return {
    route,
    ego,
    traffic,
    ground(placement) {
      if (!relocate(graph, placement, position)) return;
      const { z, pitch, heading } = position.lane!.poseAt(position.station, position.offset, surface);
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

import { InputError } from "../../base/errors.js";
import { didYouMean } from "../../base/nearest.js";
import { quoted } from "../../base/text.js";
import type { LoadedMap } from "../../opendrive/load.js";
import { emptyLanePoint } from "../../opendrive/network.js";
import { Route } from "../../road/route.js";
import { type Journey, JourneyProgress } from "../../road/town/journey.js";
import { LightCycle } from "../../road/town/light-cycle.js";
import type { RoutePath } from "../../road/town/route-path.js";
import type { TownMap } from "../../road/town/town-map.js";
import { speedToStopWithin } from "../../traffic/road-speed.js";
import { SpeedProfile } from "../../traffic/town/speed-profile.js";
import { TownTraffic } from "../../traffic/town/town-traffic.js";
import { SALOON } from "../../vehicle/vehicle.js";
import { saloonAt } from "../../world/embedded/embedded-world.js";
import type { Ground, Placement } from "../../world/world.js";
import type { Scenario } from "../schema.js";
import type { Stage } from "../stage.js";
import { placeTownActors } from "./actors.js";
import { draw } from "./draw.js";
import { planJourney } from "./journey.js";
import type { TownSettings } from "./schema.js";

/** The ego on a route through a town, among the scenario's named actors and random agents. */
export function stageTown(scenario: Scenario, map: LoadedMap): Stage & { readonly journey: Journey } {
  const { seed, town } = scenario;
  if (scenario.actors.length > 0) throw new InputError("actors: is for highways. In a town, list them in town.actors.");
  checkEvents(town!);
  const journey = planJourney(scenario, map);
  const { path } = journey;
  const station = draw(town!.startAt, seed, "startAt");
  if (station >= path.goal) {
    throw new InputError(`town.startAt: is ${station.toFixed(1)}, but the route is ${path.goal.toFixed(1)} m long.`);
  }
  const ego = egoOn(path, station, scenario.ego.speed);
  const box = saloonAt(ego);
  const traffic = new TownTraffic(journey.map, path, { ...scenario.traffic, sight: scenario.ego.sensorRange }, seed);
  traffic.populate(box, station, placeTownActors(scenario, map, journey, box));
  const cycle = new LightCycle(journey.map, town!.lights, seed);
  const progress = new JourneyProgress(journey);
  return {
    route: new Route(path.lanes, false),
    journey,
    ego,
    traffic,
    ground: groundOf(journey.map),
    lightsAt: (time) => cycle.at(time),
    hasArrived: (car) => progress.update(car),
  };
}

function checkEvents({ events, actors }: TownSettings): void {
  const ids = actors.map(({ id }) => id);
  for (const [
    i,
    { name, actor, after, from = 0, to = Infinity, min = -Infinity, max = Infinity },
  ] of events.entries()) {
    const refuse = (what: string): InputError => new InputError(`town.events.${i}${what}`.trimEnd());
    const earlier = events.slice(0, i).map((event) => event.name);
    if (earlier.includes(name)) throw refuse(`.name: ${quoted(name)} is used twice. Give each event its own.`);
    if (from > to || min > max) throw refuse(": can never happen. Keep from below to, and min below max.");
    if (actor !== undefined && !ids.includes(actor)) {
      throw refuse(`.actor: town.actors has no ${quoted(actor)}. ${didYouMean(actor, ids)}`);
    }
    if (after !== undefined && !earlier.includes(after)) {
      throw refuse(`.after: no event above it is named ${quoted(after)}. ${didYouMean(after, earlier)}`);
    }
  }
}

/** With its rear axle on the path, and slow enough for the bends and the first line at which it may have to stop. */
function egoOn(path: RoutePath, station: number, speed: number): Placement {
  const lines = [
    ...path.crossings.map((each) => each.start + each.movement.gate),
    ...path.signalLines.map(({ wait }) => wait),
  ];
  const room = Math.min(path.goal, ...lines.filter((line) => line > station)) - station - SALOON.length;
  const { pitch } = path.points[path.segmentAt(station)]!;
  const safe = Math.min(speed, new SpeedProfile(path).at(station), speedToStopWithin(room));
  const ego = path.poseAt(station - SALOON.rearAxle, { x: 0, y: 0, z: 0, heading: 0, pitch, speed: safe });
  ego.x += SALOON.rearAxle * Math.cos(ego.heading);
  ego.y += SALOON.rearAxle * Math.sin(ego.heading);
  return ego;
}

function groundOf(map: TownMap): Ground {
  const centre = emptyLanePoint();
  return (placement) => {
    const [match] = map.match(placement, "any way");
    if (!match) return;
    const { z, pitch, roll, heading } = match.track.lane.centreAt(match.track.sAt(match.station), centre);
    placement.z = z + match.offset * Math.tan(roll);
    placement.pitch = pitch * Math.cos(placement.heading - heading);
  };
}

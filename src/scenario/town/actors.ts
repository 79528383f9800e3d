import { InputError } from "../../base/errors.js";
import { quoted } from "../../base/text.js";
import { wrapAngle } from "../../geometry/angle.js";
import { boxesOverlap } from "../../geometry/box.js";
import type { LoadedMap } from "../../opendrive/load.js";
import { innerSideOf } from "../../road/town/cross-section.js";
import { fastestRoute } from "../../road/town/fastest-route.js";
import type { Journey } from "../../road/town/journey.js";
import { legsStraightOn } from "../../road/town/legs.js";
import { SAME_LEVEL } from "../../road/town/movement.js";
import { emptyReferencePoint } from "../../road/town/reference-path.js";
import { RoutePath } from "../../road/town/route-path.js";
import { trackOf } from "../../road/town/track.js";
import { BODIES } from "../../traffic/agent.js";
import { drawProfile } from "../../traffic/population.js";
import { ScriptedActor, type ScriptStep } from "../../traffic/town/scripted-actor.js";
import { TownAgent } from "../../traffic/town/town-agent.js";
import type { Actor } from "../../vehicle/actor.js";
import { findPlace } from "../places.js";
import type { Scenario } from "../schema.js";
import { draw, drawAll } from "./draw.js";
import type { TownActor } from "./schema.js";

/** m between each edge of the road and an actor that lies across all lanes. */
const KERB_GAP = 0.2;
/** m that a car in the next lane drives on beyond the end of the route. */
const RUN_ON = 100;

/** The scenario's named actors, each where its seed puts it. */
export function placeTownActors(scenario: Scenario, map: LoadedMap, journey: Journey, ego: Actor): ScriptedActor[] {
  const placed: ScriptedActor[] = [];
  for (const [index, actor] of scenario.town!.actors.entries()) {
    const key = `town.actors.${index}`;
    const path = pathOf(actor, map, journey, key);
    const agent = place(actor, drivesBeside(actor) ? pathBeside(path, key) : path, scenario, key);
    // A wall may be built of boxes that overlap.
    const others = placed.map((each) => each.agent).filter(({ kind }) => kind !== "static" || actor.kind !== "static");
    const hit = [ego, ...others].find((each) => boxesOverlap(each, agent) && Math.abs(each.z - agent.z) < SAME_LEVEL);
    if (hit) {
      throw new InputError(`${key}: ${quoted(actor.id)} starts inside ${quoted(hit.id)}. Change its at or offset.`);
    }
    placed.push(new ScriptedActor(agent, stepsOf(actor, scenario.seed)));
  }
  return placed;
}

const drives = ({ steps }: TownActor): boolean => steps.some((step) => step.do === "drive");
const drivesBeside = (actor: TownActor): boolean => actor.lane === "passing" && drives(actor);

function pathOf(actor: TownActor, map: LoadedMap, journey: Journey, key: string): RoutePath {
  const { route, lane, steps } = actor;
  if (lane === "opposite" && drives(actor)) {
    throw new InputError(`${key}: cannot drive by the rules in the opposite lane. Give it a route of its own.`);
  }
  if (!route) return journey.path;
  if (steps.some((step) => step.do === "wrong-way")) {
    throw new InputError(`${key}.route: a wrong-way driver goes against the ego's route. Take this route out.`);
  }
  const from = findPlace(map, route.from, `${key}.route.from`);
  const path = fastestRoute(journey.map, from, findPlace(map, route.to, `${key}.route.to`));
  if (path) return path;
  throw new InputError(`${key}.route: on map ${quoted(map.name)} no lanes lead from its from to its to.`);
}

function place(actor: TownActor, path: RoutePath, { seed, traffic }: Scenario, key: string): TownAgent {
  const lane = drivesBeside(actor) ? "own" : actor.lane;
  const { id, kind, length, width, height, at, offset, heading } = actor;
  const station = draw(at, seed, `${id}/at`);
  if (station > path.length) {
    throw new InputError(`${key}.at: is ${station.toFixed(1)}, but the route is ${path.goal.toFixed(1)} m long.`);
  }
  const { oppositeLane, passingLane, leftEdge, rightEdge } = path.pointAt(station, emptyReferencePoint());
  const centre = { own: 0, opposite: oppositeLane, passing: passingLane, all: (leftEdge + rightEdge) / 2 }[lane];
  if (Number.isNaN(centre)) {
    throw new InputError(
      `${key}.lane: the road has no ${lane} lane at ${station.toFixed(1)} m. Give an offset instead.`,
    );
  }
  const span = lane === "all" ? leftEdge - rightEdge - 2 * KERB_GAP : undefined;
  const body = { ...BODIES[kind], ...drawAll({ length, width: width ?? span, height }, seed, id) };
  const agent = new TownAgent(id, body, drawProfile(traffic, seed, id).driver);
  agent.offset = centre + draw(offset, seed, `${id}/offset`);
  agent.takePath(path, station, actor.route !== undefined || drivesBeside(actor));
  const facesBack = lane === "opposite" || actor.steps.some((step) => step.do === "wrong-way");
  agent.heading = wrapAngle(agent.heading + draw(heading ?? (facesBack ? Math.PI : 0), seed, `${id}/heading`));
  return agent;
}

/** Straight on in the next lane, from level with the start. */
function pathBeside(path: RoutePath, key: string): RoutePath {
  const { lane, s } = path.placeAt(0);
  const inner = innerSideOf(lane);
  const next = lane[inner] ?? lane[inner === "left" ? "right" : "left"];
  if (!next)
    throw new InputError(`${key}: no lane runs the same way where the route starts. Give it a route of its own.`);
  return new RoutePath(path.map, legsStraightOn(next, trackOf(next).stationOf(s), path.length + RUN_ON));
}

function stepsOf({ id, steps }: TownActor, seed: number): ScriptStep[] {
  return steps.map(({ when, do: action, ...values }, i) => ({
    do: action,
    when: drawAll(when, seed, `${id}/${i}/when`),
    ...drawAll(values, seed, `${id}/${i}`),
  }));
}

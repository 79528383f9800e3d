import { InputError } from "../../base/errors.js";
import { quoted } from "../../base/text.js";
import { boxesOverlap } from "../../geometry/box.js";
import type { GraphLane } from "../../road/graph-lane.js";
import { Agent, BODIES } from "../../traffic/agent.js";
import { drawProfile } from "../../traffic/population.js";
import { Script } from "../../traffic/script.js";
import { type Actor, onOneLevel } from "../../vehicle/actor.js";
import type { Scenario } from "../schema.js";
import type { NamedActor } from "./schema.js";
import type { Room } from "./stretch.js";

/** The lanes that the actors start in or cut in to, and how far they are from the ego. */
export function roomFor(actors: readonly NamedActor[]): Room {
  const lanes = [0];
  for (const { lane, script } of actors) {
    lanes.push(lane);
    for (const action of script.toSorted((a, b) => a.at - b.at)) {
      if (action.do === "cut-in") lanes.push(lanes.at(-1)! + (action.side === "right" ? 1 : -1));
    }
  }
  const places = [0, ...actors.map(({ ahead }) => ahead)];
  return {
    left: 0 - Math.min(...lanes),
    right: Math.max(...lanes),
    behind: 0 - Math.min(...places),
    ahead: Math.ceil(Math.max(...places)),
  };
}

/** The scenario's actors around an ego that is at `station` of `egoLane`. */
export function placeActors(scenario: Scenario, ego: Actor, egoLane: GraphLane, station: number): Agent[] {
  const placed: Agent[] = [];
  for (const [index, actor] of scenario.actors.entries()) {
    const { id, kind, speed, desiredSpeed = speed, manner, reactionTime } = actor;
    const at = egoLane.advance(station, actor.ahead);
    let lane: GraphLane | undefined = egoLane;
    for (let i = 0; i < Math.abs(actor.lane); i++) lane = lane?.neighbour(actor.lane > 0 ? "right" : "left", station);
    if (!lane?.has(at)) {
      throw new InputError(`actors.${index}: there is no lane where ${quoted(id)} starts. Change its lane or ahead.`);
    }
    const { length = BODIES[kind].length, width = BODIES[kind].width, height = BODIES[kind].height } = actor;
    const { driver } = drawProfile(scenario.traffic, scenario.seed, id);
    const start = { lane, station: at, speed, desiredSpeed };
    const agent = new Agent(id, { kind, length, width, height }, driver, start, {
      manner,
      reactionTime,
      restless: false,
    });
    agent.script = new Script(actor.script);
    const other = [ego, ...placed].find((each) => boxesOverlap(each, agent) && onOneLevel(each, agent));
    if (other) {
      const advice = "Move it: ahead is measured from centre to centre";
      throw new InputError(`actors.${index}: ${quoted(id)} starts inside ${quoted(other.id)}. ${advice}.`);
    }
    placed.push(agent);
  }
  return placed;
}

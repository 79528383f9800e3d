import { SystemFailure } from "../../base/errors.js";
import { log } from "../../base/log.js";
import { printable, quoted } from "../../base/text.js";
import { wrapAngle } from "../../geometry/angle.js";
import { boxesOverlap } from "../../geometry/box.js";
import type { Actor } from "../../vehicle/actor.js";
import type { Traffic } from "../world.js";
import type { Blueprints } from "./blueprints.js";
import { type ActorRow, type Batch, type Body, malformed, type Snapshot } from "./protocol.js";
import { newActor, readRow, wirePose } from "./rows.js";

/** m above its place at which an agent is spawned, try by try, and from where it is put down at once. */
export const LIFTS = [0.5, 1.5, 6];
/** Agents given up in a row, after which the run would no longer be its scenario. */
const MAX_LOSSES = 10;

interface Puppet {
  readonly agent: Actor;
  /** Undefined when the server has nothing like it. */
  readonly body: Body | undefined;
  /** Its box holds both the agent's and the blueprint's. */
  readonly shown: Actor;
  carlaId: number | undefined;
  failures: number;
  /** The last step on which the traffic had it. */
  seen: number;
}

/** Keeps an actor in CARLA, without physics, for each agent that Lanecraft simulates. */
export class Puppets {
  readonly #traffic: Traffic;
  readonly #blueprints: Blueprints;
  readonly #puppets = new Map<string, Puppet>();
  readonly #unmatchedKinds = new Set<string>();
  #spawning: Puppet[] = [];
  #steps = 0;
  #losses = 0;

  constructor(traffic: Traffic, blueprints: Blueprints) {
    this.#traffic = traffic;
    this.#blueprints = blueprints;
  }

  /** Adds the commands that make CARLA show the traffic as it is now. */
  async command(batch: Batch): Promise<void> {
    this.#steps++;
    this.#spawning = [];
    for (const agent of this.#traffic.actors) {
      const puppet = this.#puppets.get(agent.id) ?? (await this.#adopt(agent));
      puppet.seen = this.#steps;
      const { body, carlaId, failures } = puppet;
      if (carlaId !== undefined) {
        if (agent.speed !== 0 || !isAt(puppet.shown, agent)) batch.place.push([carlaId, ...wirePose(agent)]);
      } else if (body) {
        batch.spawn.push({ blueprint: body.blueprint, pose: wirePose(agent), lift: LIFTS[failures]!, physics: false });
        this.#spawning.push(puppet);
      }
    }
    for (const [id, { carlaId, seen }] of this.#puppets) {
      if (seen === this.#steps) continue;
      if (carlaId !== undefined) batch.remove.push(carlaId);
      this.#puppets.delete(id);
    }
  }

  /** Adds the agents to `out`, which already holds the actors of other clients. */
  observe({ spawned }: Snapshot, rows: ReadonlyMap<number, ActorRow>, out: Actor[]): void {
    if (spawned.length !== this.#spawning.length) throw malformed("it does not answer each spawn");
    this.#spawning.forEach((puppet, i) => {
      const outcome = spawned[i]!;
      if (typeof outcome === "string") this.#onBlocked(puppet, outcome, out);
      else [puppet.carlaId, puppet.failures, this.#losses] = [outcome, 0, 0];
    });
    for (const puppet of this.#puppets.values()) {
      const { agent, shown, carlaId } = puppet;
      const row = carlaId === undefined ? undefined : rows.get(carlaId);
      if (carlaId !== undefined && !row) {
        log.warn(`${quoted(agent.id)} vanished from the CARLA server, and is spawned again`);
        puppet.carlaId = undefined;
      }
      readRow(row ?? [0, ...wirePose(agent), 0], shown);
      // CARLA reports no velocity for an actor without physics.
      shown.speed = agent.speed;
      out.push(shown);
    }
  }

  find(carlaId: number): Actor | undefined {
    return [...this.#puppets.values()].find((puppet) => puppet.carlaId === carlaId)?.shown;
  }

  async #adopt(agent: Actor): Promise<Puppet> {
    const body = await this.#blueprints.forActor(agent);
    if (!body && !this.#unmatchedKinds.has(agent.kind)) {
      this.#unmatchedKinds.add(agent.kind);
      log.warn(`no blueprint fits ${quoted(agent.id)}: it and its like count in the run, but CARLA does not show them`);
    }
    const length = Math.max(agent.length, body?.length ?? 0);
    const width = Math.max(agent.width, body?.width ?? 0);
    const shown = newActor(agent.id, agent.kind, { length, width, height: agent.height });
    const puppet = { agent, body, shown, carlaId: undefined, failures: 0, seen: 0 };
    this.#puppets.set(agent.id, puppet);
    return puppet;
  }

  #onBlocked(puppet: Puppet, reason: string, strangers: readonly Actor[]): void {
    const { agent } = puppet;
    const taken = strangers.some((other) => Math.abs(other.z - agent.z) < 2 && boxesOverlap(other, agent));
    if (++puppet.failures < LIFTS.length && !taken) return;
    if (++this.#losses >= MAX_LOSSES) {
      throw new SystemFailure(`CARLA could not spawn ${MAX_LOSSES} agents in a row: ${printable(reason)}`);
    }
    log.warn(`CARLA could not spawn ${quoted(agent.id)}, so the run goes on without it: ${reason}`);
    this.#puppets.delete(agent.id);
    this.#traffic.remove(agent.id);
  }
}

/** To within what CARLA's 32-bit floats can hold, in m and rad. */
function isAt(shown: Actor, agent: Actor): boolean {
  const apart = Math.abs(shown.x - agent.x) + Math.abs(shown.y - agent.y) + Math.abs(shown.z - agent.z);
  return apart + Math.abs(wrapAngle(shown.heading - agent.heading)) < 1e-3;
}

import type { Actor } from "../../vehicle/actor.js";
import { kindOf } from "./blueprints.js";
import type { ActorRow, Snapshot } from "./protocol.js";
import { newActor, readRow } from "./rows.js";

/** m/s. A faster move was a jump to another place. */
const MAX_SPEED = 70;

/** The actors that other clients have put in the world. */
export class Strangers {
  readonly actors = new Map<number, Actor>();
  readonly #dt: number;

  constructor(dt: number) {
    this.#dt = dt;
  }

  observe({ appeared }: Snapshot, rows: ReadonlyMap<number, ActorRow>): void {
    for (const [id, actor] of this.actors) {
      const row = rows.get(id);
      if (row) this.#follow(actor, row);
      else this.actors.delete(id);
    }
    for (const { id, ...body } of appeared) {
      const row = rows.get(id);
      if (!row) continue;
      const actor = newActor(`carla-${id}`, kindOf(body), body);
      readRow(row, actor);
      this.actors.set(id, actor);
    }
  }

  /** One that its client moves without physics reports no velocity, so its speed comes from its poses. */
  #follow(actor: Actor, row: ActorRow): void {
    const { x, y } = actor;
    readRow(row, actor);
    if (actor.speed !== 0) return;
    const speed = ((actor.x - x) * Math.cos(actor.heading) + (actor.y - y) * Math.sin(actor.heading)) / this.#dt;
    if (Math.abs(speed) < MAX_SPEED) actor.speed = speed;
  }
}

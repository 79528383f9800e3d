import type { Actor, ActorKind } from "../../src/vehicle/actor.js";
import type { Placement, Traffic } from "../../src/world/world.js";

/** Agents that keep their speed, up the slope of the proving ground. */
export class Procession implements Traffic {
  actors: Actor[] = [];
  readonly seen: { egoX: number; light: string | undefined }[] = [];

  add(id: string, kind: ActorKind, [length, width]: [number, number], placement: Placement): void {
    this.actors.push({ id, kind, length, width, height: 1.5, ...placement });
  }

  step(...[dt, ego, lights]: Parameters<Traffic["step"]>): void {
    this.seen.push({ egoX: ego.x, light: lights?.get("signal") });
    for (const actor of this.actors) {
      actor.x += actor.speed * dt * Math.cos(actor.heading);
      actor.y += actor.speed * dt * Math.sin(actor.heading);
      actor.z += actor.speed * dt * Math.tan(actor.pitch);
    }
  }

  remove(id: string): void {
    this.actors = this.actors.filter((actor) => actor.id !== id);
  }
}

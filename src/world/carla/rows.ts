import type { Actor, ActorKind } from "../../vehicle/actor.js";
import type { Placement } from "../world.js";
import type { ActorRow, WirePose } from "./protocol.js";

type Size = Pick<Actor, "length" | "width" | "height">;

export function newActor(id: string, kind: ActorKind, { length, width, height }: Size): Actor {
  return { id, kind, x: 0, y: 0, z: 0, heading: 0, pitch: 0, speed: 0, length, width, height };
}

export function wirePose({ x, y, z, heading, pitch }: Placement): WirePose {
  return [x, y, z, heading, pitch];
}

export function readRow(row: ActorRow, out: Placement): void {
  out.x = row[1];
  out.y = row[2];
  out.z = row[3];
  out.heading = row[4];
  out.pitch = row[5];
  out.speed = row[6];
}

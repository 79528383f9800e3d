import type { Lights } from "../road/town/lights.js";
import type { Actor } from "../vehicle/actor.js";
import type { Controls, Vehicle } from "../vehicle/vehicle.js";

/** Where an actor is put, and how fast it is going there. */
export type Placement = Pick<Actor, "x" | "y" | "z" | "heading" | "pitch" | "speed">;

/** Sets the height and pitch of a placement to those of the road under it. It starts from the height it has. */
export type Ground = (placement: Placement) => void;

/** The ego is either driven, or placed on its plan (ideal actuation). */
export type Command = { readonly controls: Controls } | { readonly placement: Placement };

/** The agents that Lanecraft itself simulates. A world moves them on each step and shows them where they say. */
export interface Traffic {
  /** Agents come and go between steps. An id is never used twice. */
  readonly actors: readonly Actor[];
  /** Advances by `dt` seconds, reacting to the ego and the lights as they were at the start of the step. */
  step(dt: number, ego: Actor, lights?: Lights): void;
  /** Takes an agent out, for a world that could not spawn it. */
  remove(id: string): void;
}

export interface WorldSetup {
  readonly map: { readonly name: string; readonly text: string };
  /** s per step. */
  readonly step: number;
  readonly actuation: "controls" | "ideal";
  readonly ego: Placement;
  readonly traffic: Traffic;
  /** The traffic lights at a time, for a world that has none of its own. */
  readonly lightsAt?: ((time: number) => Lights) | undefined;
}

/** A touch that a simulator's physics felt. It keeps bodies apart, so their boxes need never overlap. */
export interface Contact {
  readonly other: Actor;
  /** m/s that the ego had just before. */
  readonly speed: number;
}

/** Valid until the next step: a world may reuse the objects. */
export interface WorldState {
  /** s since the start. */
  readonly time: number;
  readonly ego: Actor;
  /** Everyone but the ego. */
  readonly actors: readonly Actor[];
  readonly lights?: Lights | undefined;
  readonly contacts?: readonly Contact[];
}

/** Advances time and reports actors. Its calls reject with a SystemFailure when the simulator fails. */
export interface World {
  /** Resolves with the ego at its placement, already at its speed, and the traffic in place, at time 0. */
  start(setup: WorldSetup): Promise<{ vehicle: Vehicle; state: WorldState }>;
  step(command: Command): Promise<WorldState>;
  /** Safe to call at any moment, and twice. */
  close(): Promise<void>;
}

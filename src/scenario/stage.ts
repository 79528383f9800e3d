import type { Lot } from "../road/lot.js";
import type { RouteMap } from "../road/route-map.js";
import type { Journey } from "../road/town/journey.js";
import type { Lights } from "../road/town/lights.js";
import type { Actor } from "../vehicle/actor.js";
import type { Ground, Placement, Traffic } from "../world/world.js";

/** A scenario laid out on a map, ready for a world. Each kind of scenario has its own way to one: see `staging.ts`. */
export interface Stage {
  readonly route: RouteMap;
  readonly ego: Placement;
  readonly traffic: Traffic;
  readonly ground: Ground;
  /** In a town. */
  readonly journey?: Journey;
  /** The traffic lights at a time, for a world that has none of its own. */
  lightsAt?(time: number): Lights;
  /** Where the route ends in one. */
  readonly lot?: Lot;
  /** Whether the ego has come to the end of its way, which ends the run. Asked once on every step. */
  hasArrived(ego: Actor): boolean;
  /** m/s that an agent would like, where the scenario reveals it to planners. */
  revealedSpeed?(id: string): number | undefined;
}

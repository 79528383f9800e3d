import { InputError, SystemFailure } from "../../base/errors.js";
import { didYouMean } from "../../base/nearest.js";
import { printable, quoted } from "../../base/text.js";
import type { Actor, ActorKind } from "../../vehicle/actor.js";
import { SALOON } from "../../vehicle/vehicle.js";
import type { BridgeClient } from "./bridge-client.js";
import type { Body, Family } from "./protocol.js";

type Size = Pick<Actor, "length" | "width">;

const FAMILIES: Record<ActorKind, Family> = { car: "vehicle", truck: "vehicle", pedestrian: "walker", static: "prop" };
/** CARLA's usual egos, best first. */
const USUAL_EGOS = ["vehicle.lincoln.mkz_2020", "vehicle.lincoln.mkz_2017", "vehicle.tesla.model3"];
/** How much worse a metre too large is than a metre too small. */
const OVERHANG_COST = 20;
/** m. */
const LONGEST_CAR = 6.5;
const NARROWEST_CAR = 1.2;

/** What the server can spawn, asked for one family at a time. */
export class Blueprints {
  readonly #bridge: BridgeClient;
  readonly #known = new Map<Family, Body[]>();

  constructor(bridge: BridgeClient) {
    this.#bridge = bridge;
  }

  /** The one that is named, or else a saloon. */
  async forEgo(name: string | undefined): Promise<Body> {
    const vehicles = await this.#family("vehicle");
    if (vehicles.length === 0) throw new SystemFailure("the CARLA server has no vehicles");
    const names = vehicles.map(({ blueprint }) => blueprint);
    const wanted = name ?? USUAL_EGOS.find((usual) => names.includes(usual));
    if (wanted === undefined) return nearest(cars(vehicles), SALOON, 1)!;
    if (names.includes(wanted)) return vehicles[names.indexOf(wanted)]!;
    const hint = didYouMean(wanted, names) || `It has: ${printable(names.join(", "))}`;
    throw new InputError(`The CARLA server has no vehicle ${quoted(wanted)}. ${hint}`);
  }

  /** The nearest in size, and within the actor's box where there is a choice. A prop must be within it. */
  async forActor(actor: Actor): Promise<Body | undefined> {
    const family = FAMILIES[actor.kind];
    const bodies = await this.#family(family);
    const fits = ({ length, width }: Body): boolean => length <= actor.length && width <= actor.width;
    if (family === "prop") return nearest(bodies.filter(fits), actor, 1);
    return nearest(family === "vehicle" && actor.width >= NARROWEST_CAR ? cars(bodies) : bodies, actor, OVERHANG_COST);
  }

  async #family(family: Family): Promise<Body[]> {
    const bodies = this.#known.get(family) ?? (await this.#bridge.request("blueprints", { family })).blueprints;
    this.#known.set(family, bodies);
    return bodies;
  }
}

export function kindOf({ blueprint, length }: Body): ActorKind {
  if (blueprint.startsWith("vehicle.")) return length > LONGEST_CAR ? "truck" : "car";
  return blueprint.startsWith("walker.") ? "pedestrian" : "static";
}

/** Not the two-wheelers, unless there is nothing else. */
function cars(vehicles: Body[]): Body[] {
  const wide = vehicles.filter(({ width }) => width >= NARROWEST_CAR);
  return wide.length > 0 ? wide : vehicles;
}

function nearest(bodies: Body[], wanted: Size, overhangCost: number): Body | undefined {
  const cost = (excess: number): number => (excess > 0 ? overhangCost * excess : -excess);
  const misfit = (body: Body): number => cost(body.length - wanted.length) + cost(body.width - wanted.width);
  return bodies.toSorted((a, b) => misfit(a) - misfit(b))[0];
}

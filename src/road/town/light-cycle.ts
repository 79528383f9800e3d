import { Random } from "../../base/random.js";
import type { Signal } from "../../opendrive/network.js";
import type { LightColour, Lights } from "./lights.js";
import type { Movement } from "./movement.js";
import type { TownMap } from "./town-map.js";

/** s of each phase. `clearance` is red for everyone. */
export interface LightTiming {
  readonly green: number;
  readonly yellow: number;
  readonly clearance: number;
}

/** rad within which two approaches lie on one axis, and share a phase. */
const SAME_AXIS = 0.5;
/** A junction that lists more controllers has one for each signal head, and those are no phases. */
const MAX_PHASES = 5;

/** The ids of the lights that are green together. */
type Phase = readonly string[];

/** The embedded world's traffic lights. Each junction gives green to its phases in turn, from a seeded start. */
export class LightCycle {
  readonly #timing: LightTiming;
  readonly #junctions: { phases: Phase[]; start: number }[];
  readonly #lights = new Map<string, LightColour>();

  constructor(map: TownMap, timing: LightTiming, seed: number) {
    const random = new Random(seed, "lights");
    this.#timing = timing;
    this.#junctions = phasesOf(map).map((phases) => ({ phases, start: random.next() }));
  }

  /** Valid until the next call. */
  at(time: number): Lights {
    const { green, yellow, clearance } = this.#timing;
    const slot = green + yellow + clearance;
    for (const { phases, start } of this.#junctions) {
      // A light on its own still turns red, as for people crossing.
      const period = slot * Math.max(2, phases.length);
      const now = (time + start * period) % period;
      for (const phase of phases) for (const id of phase) this.#lights.set(id, "red");
      const colour = now % slot < green ? "green" : now % slot < green + yellow ? "yellow" : "red";
      for (const id of phases[Math.floor(now / slot)] ?? []) this.#lights.set(id, colour);
    }
    return this.#lights;
  }
}

/** The phases of each junction with lights, and then those of the lights that stand between junctions, road by road. */
function phasesOf(map: TownMap): Phase[][] {
  const left = new Set(map.network.signals.filter(({ kind, places }) => kind === "light" && places.length > 0));
  if (left.size === 0) return [];
  const cycles: Signal[][][] = [];
  for (const { id, controllers } of map.network.junctions.values()) {
    const byAxis = phasesByAxis(map.movementsOf(id), left);
    const own = new Set(byAxis.flat());
    const listed = controllers.map(({ signals }) => signals.filter((s) => own.has(s))).filter((s) => s.length > 0);
    const isComplete = listed.length > 1 && listed.length <= MAX_PHASES && new Set(listed.flat()).size === own.size;
    if (own.size > 0) cycles.push(isComplete ? listed : byAxis);
    for (const signal of own) left.delete(signal);
  }
  for (const road of new Set([...left].map(({ places }) => places[0]!.lane.road))) {
    cycles.push([[...left].filter(({ places }) => places[0]!.lane.road === road)]);
  }
  return cycles.map((phases) => phases.map((signals) => signals.map(({ id }) => id)));
}

function phasesByAxis(movements: readonly Movement[], lights: ReadonlySet<Signal>): Signal[][] {
  const axes: { heading: number; signals: Signal[] }[] = [];
  for (const { heading, controls } of movements) {
    for (const { signal } of controls) {
      if (!lights.has(signal) || axes.some(({ signals }) => signals.includes(signal))) continue;
      const axis = axes.find((each) => Math.abs(Math.sin(each.heading - heading)) < Math.sin(SAME_AXIS));
      if (axis) axis.signals.push(signal);
      else axes.push({ heading, signals: [signal] });
    }
  }
  return axes.map(({ signals }) => signals);
}

// The look that the replay and the scenes for Foxglove have in common.
import type { LightColour } from "../road/town/lights.js";
import type { ActorKind } from "../vehicle/actor.js";

export const EGO_COLOUR = "#3d94ff";
export const PLAN_COLOUR = "#5cc8ff";
export const FALLBACK_COLOUR = "#ff5a5f";

export const ACTOR_COLOURS: Record<ActorKind, string> = {
  car: "#dde3ec",
  truck: "#c4b79f",
  pedestrian: "#ffb224",
  static: "#8f99a8",
};

export const LIGHT_COLOURS: Record<LightColour, string> = { red: "#ff4d52", yellow: "#ffc53d", green: "#3dd68c" };

const PAINTS = new Map([
  ["yellow", "#e8c34a"],
  ["blue", "#5b9bf0"],
  ["green", "#55b87e"],
  ["red", "#e0605f"],
  ["orange", "#ee9440"],
  ["kerb", "#7b8594"],
]);

/** Of a road mark. OpenDRIVE's "standard" is white. */
export function paintColour(name: string): string {
  return PAINTS.get(name) ?? "#e9edf2";
}

const LINE_COLOURS = ["#5fd9b5", "#ff9f6b", "#c3a6ff", "#b5e061", "#f58fc9", "#f2d675", "#9fb4d0"];

/** The colours of layers' lines. A kind that has none of its own gets the next, in the order in which kinds are met. */
export class Palette {
  readonly #colours = new Map([
    ["chosen", PLAN_COLOUR],
    ["costlier", "#8fdc9b"],
    ["collides", "#ff7a7e"],
    ["refused", "#c3a6ff"],
  ]);
  #given = 0;

  of(kind: string): string {
    if (!this.#colours.has(kind)) this.#colours.set(kind, LINE_COLOURS[this.#given++ % LINE_COLOURS.length]!);
    return this.#colours.get(kind)!;
  }
}

/** m of paint, and then of gap, in a broken line. OpenDRIVE files seldom say. */
export const DASHES = [3, 6] as const;

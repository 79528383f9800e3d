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

const KNOWN_KINDS = new Map([
  ["chosen", PLAN_COLOUR],
  ["costlier", "#8fdc9b"],
  ["collides", "#ff7a7e"],
  ["refused", "#c3a6ff"],
]);
const LINE_COLOURS = ["#5fd9b5", "#c3a6ff", "#ff9f6b", "#f58fc9", "#b5e061", "#9fb4d0"];

/** Of a layer's lines. It depends on the name alone, so that a kind looks the same in every run. */
export function lineColour(kind: string): string {
  let hash = 0;
  for (let i = 0; i < kind.length; i++) hash = (hash * 31 + kind.charCodeAt(i)) % 65_521;
  return KNOWN_KINDS.get(kind) ?? LINE_COLOURS[hash % LINE_COLOURS.length]!;
}

/** m of paint, and then of gap, in a broken line. OpenDRIVE files seldom say. */
export const DASHES = [3, 6] as const;

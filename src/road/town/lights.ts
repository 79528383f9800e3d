import type { Control } from "./movement.js";

export type LightColour = "red" | "yellow" | "green";

/** By OpenDRIVE signal id. A light that is not listed is dark, and its junction is driven as if it had none. */
export type Lights = ReadonlyMap<string, LightColour>;

/** What the lights of one lane and direction tell a driver: the most permissive of them, or nothing if all are dark. */
export function colourOf(controls: readonly Control[], lights: Lights | undefined): LightColour | undefined {
  let shown: LightColour | undefined;
  for (const { signal } of controls) {
    const colour = lights?.get(signal.id);
    if (colour === "green") return colour;
    if (colour && shown !== "yellow") shown = colour;
  }
  return shown;
}

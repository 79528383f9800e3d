export type LightColour = "red" | "yellow" | "green";

/** By OpenDRIVE signal id. A light that is not listed is dark, and its junction is driven as if it had none. */
export type Lights = ReadonlyMap<string, LightColour>;

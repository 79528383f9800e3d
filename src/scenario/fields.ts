import { z } from "zod";
import { EGO_ID } from "../vehicle/actor.js";

// The building blocks of scenario schemas. Bounds are far beyond real use, and refuse what could only be a slip.

export const MAX_ACTORS = 1000;
const DAY = 86_400;

/** m/s. */
export const speed = z.number().min(0).max(90);
/** s. */
export const seconds = z
  .number()
  .min(0)
  .max(30 * DAY);
export const side = z.enum(["left", "right"]);
export const name = z.string().min(1).max(200);

/** Both ends of a uniform draw. */
export function range(value: z.ZodNumber, min: number, max: number) {
  return z
    .strictObject({ min: value.default(min), max: value.default(max) })
    .refine((ends) => ends.min <= ends.max, "has its min above its max. Lower the min or raise the max")
    .prefault({});
}

/** A place in a lane, by OpenDRIVE's ids and m along the road. */
export const place = z.strictObject({ road: name, lane: z.int(), s: z.number().min(0) });
export type Place = z.infer<typeof place>;

export const actorId = name.refine(
  (id) => id !== EGO_ID && !/^agent-\d+$/.test(id),
  "is kept for the ego or an agent. Choose another",
);
export const actorKind = z.enum(["car", "truck", "pedestrian", "static"]);
/** m, of a side of an actor's box. */
export const size = z.number().min(0.1).max(50);

export function uniqueIds<T extends z.ZodType<{ id: string }[]>>(actors: T): T {
  return actors.refine(
    (all) => new Set(all.map(({ id }) => id)).size === all.length,
    "has an id twice. Give each its own",
  );
}

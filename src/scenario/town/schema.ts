import { z } from "zod";
import { actorId, actorKind, MAX_ACTORS, name, place, seconds, side, size, speed, uniqueIds } from "../fields.js";

/** A number, or both ends of a seeded, uniform draw. */
function varied(value: z.ZodNumber) {
  const ends = z
    .strictObject({ min: value, max: value })
    .refine(({ min, max }) => min <= max, "has its min above its max. Lower the min or raise the max");
  return z.union([value, ends]);
}
export type Varied = number | { readonly min: number; readonly max: number };

const metres = z.number().min(0).max(1_000_000);
const limit = z.number().min(0).nullable();

const when = z
  .strictObject({
    time: varied(seconds).optional(),
    after: varied(seconds).optional(),
    egoWithin: varied(metres).optional(),
    egoPast: varied(metres).optional(),
    egoStopped: varied(seconds).optional(),
    egoReversed: varied(metres).optional(),
  })
  .prefault({});

const moving = { when, speed: varied(speed), distance: varied(metres).optional() };
const step = z.discriminatedUnion("do", [
  z.strictObject({ do: z.literal("drive"), ...moving }),
  z.strictObject({ do: z.literal("walk"), ...moving }),
  z.strictObject({ do: z.literal("wrong-way"), ...moving, haltGap: varied(metres).optional() }),
  z.strictObject({ do: z.literal("stop"), when, deceleration: varied(z.number().min(0.1).max(15)).optional() }),
  z.strictObject({ do: z.literal("vanish"), when }),
]);

const actor = z.strictObject({
  id: actorId,
  kind: actorKind.default("car"),
  length: varied(size).optional(),
  width: varied(size).optional(),
  height: varied(size).optional(),
  route: z.strictObject({ from: place, to: place }).optional(),
  at: varied(metres).default(0),
  lane: z.enum(["own", "opposite", "passing", "all"]).default("own"),
  offset: varied(z.number().min(-100).max(100)).default(0),
  heading: varied(z.number().min(-7).max(7)).optional(),
  steps: z.array(step).max(1000).default([]),
});
export type TownActor = z.infer<typeof actor>;

const bounds = {
  name,
  from: metres.optional(),
  to: metres.optional(),
  after: name.optional(),
  min: z.number().optional(),
  max: z.number().optional(),
};
const event = z.discriminatedUnion("check", [
  z.strictObject({
    check: z.enum(["stopped", "braked", "reversed", "reversals", "turned-round", "rerouted"]),
    ...bounds,
    actor: name.optional(),
  }),
  z.strictObject({ check: z.enum(["turned", "left-lane"]), ...bounds, actor: name.optional(), side: side.optional() }),
  z.strictObject({ check: z.enum(["passed", "pulled-off"]), ...bounds, actor: name, side: side.optional() }),
  z.strictObject({ check: z.literal("gave-way"), ...bounds, actor: name }),
  z.strictObject({ check: z.literal("decision"), ...bounds, actor: name.optional(), text: name }),
]);
export type TownEvent = z.infer<typeof event>;

const site = z
  .strictObject({
    from: metres.default(0),
    to: metres,
    junction: metres.min(1).optional(),
    lanes: z.int().min(1).max(20).default(1),
    width: z.strictObject({ min: metres.default(0), max: metres.min(1).optional() }).optional(),
    shoulder: metres.default(0),
    detour: metres.min(1).optional(),
    checkpoint: metres.default(0),
  })
  .refine(({ from, to }) => from < to, "must have its from below its to");
export type SiteSettings = z.infer<typeof site>;

/** docs/town.md explains every key. */
export const townSchema = z.strictObject({
  routeLength: metres.min(20).max(100_000).default(500),
  site: site.nullable().default(null),
  via: z.array(place).max(1000).default([]),
  startAt: varied(metres).default(0),
  lights: z
    .strictObject({
      green: seconds.min(1).default(10),
      yellow: seconds.min(2).default(3),
      clearance: seconds.default(2),
    })
    .prefault({}),
  actors: uniqueIds(z.array(actor).max(MAX_ACTORS)).default([]),
  events: z.array(event).max(1000).default([]),
  criteria: z
    .strictObject({
      arrive: z.boolean().default(true),
      maxRedLights: limit.default(0),
      maxStopSigns: limit.default(0),
      maxNeedlessReversing: limit.default(0.1),
    })
    .prefault({}),
});
export type TownSettings = z.infer<typeof townSchema>;

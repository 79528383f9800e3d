import { z } from "zod";
import { name } from "../scenario/fields.js";
import { FIGURES } from "./figures.js";

/** Of one sweep. At about 2 kB a run, its results still fit in a string, as a baseline must. */
export const MAX_RUNS = 100_000;

const scalar = z.union([z.number(), z.boolean(), z.string(), z.null()]);
/** Dotted scenario keys and their values, which the scenario's own schema checks. */
const keys = z.record(z.string(), z.unknown());
const values = z.array(z.unknown()).min(1).max(MAX_RUNS);
const figure = z.enum(FIGURES);

const axis = z.union([
  values,
  z.strictObject({
    keys: z.array(name).min(1).optional(),
    values: values.optional(),
    from: z.number().optional(),
    to: z.number().optional(),
    step: z.number().positive().optional(),
    min: z.number().optional(),
    max: z.number().optional(),
    cases: z.record(z.string(), keys).optional(),
  }),
]);
export type AxisSpec = z.infer<typeof axis>;

const where = z.record(z.string(), z.union([scalar, z.array(scalar)])).default({});
export type Where = z.infer<typeof where>;

/** A number in the figure's own unit, or a share of the baseline's value such as `5%`. */
const tolerance = z.union([
  z.number().min(0),
  z.string().regex(/^\s*\d+(\.\d+)?\s*%\s*$/, "must be a number, or a percentage such as 5%"),
]);
export const tolerancesSchema = z.partialRecord(figure, tolerance);
export type Tolerances = z.infer<typeof tolerancesSchema>;

const group = z
  .strictObject({
    name,
    description: z.string().max(2000),
    scenario: z.union([z.string().min(1), keys]),
    set: keys,
    grid: z.record(z.string(), axis),
    sample: z.strictObject({
      count: z.int().min(1).max(MAX_RUNS),
      seed: z.int().min(0).default(1),
      draw: z.record(z.string(), axis),
    }),
    figures: z.array(figure),
    by: z.array(name),
    published: z.array(z.strictObject({ where, figures: z.partialRecord(figure, z.number()) })),
    mayFail: z.array(z.strictObject({ where, criteria: z.array(name).min(1).optional() })),
    heatMap: z.array(name).length(2),
  })
  .partial();
export type GroupSpec = z.infer<typeof group>;

/** docs/sweeps.md explains every key. */
export const sweepSchema = group.extend({
  formatVersion: z.literal(1).default(1),
  tolerances: tolerancesSchema.default({}),
  groups: z
    .array(group.required({ name: true }))
    .min(1)
    .max(1000)
    .optional(),
});
export type SweepSpec = z.infer<typeof sweepSchema>;

import { z } from "zod";
import { speed } from "../fields.js";

/** docs/parking.md explains every key. */
export const lotSchema = z.strictObject({
  occupancy: z.number().min(0).max(1).default(0.75),
  facing: z.enum(["in", "out", "either"]).default("either"),
  movingCarSpeed: speed.max(5).default(2),
  leave: z.boolean().default(false),
  maxDistance: z.number().min(0).default(0.15),
  maxAngle: z
    .number()
    .min(0)
    .default((2 * Math.PI) / 180),
});

export type LotSettings = z.infer<typeof lotSchema>;

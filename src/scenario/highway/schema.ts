import { z } from "zod";
import { NOMINAL_DRIVER } from "../../traffic/car-following.js";
import { actorId, actorKind, MAX_ACTORS, range, seconds, side, size, speed, uniqueIds } from "../fields.js";

const timeGap = z.number().min(0.1).max(10);
const standstillGap = z.number().min(0.5).max(50);
const brake = z.number().min(0.1).max(15);
const share = z.number().min(0).max(1).default(0);
const reactionTime = z.number().min(0).max(5);
const windowReach = z.number().min(40).max(20_000);

export const trafficSchema = z.strictObject({
  agents: z.int().min(0).max(MAX_ACTORS).default(8),
  ahead: windowReach.optional(),
  behind: windowReach.optional(),
  model: z.enum(["idm", "improved-idm", "acc"]).default("acc"),
  speed: range(speed, 20, 28),
  timeGap: range(timeGap, 0.8, 1.2),
  standstillGap: range(standstillGap, 5, 7),
  speedNoise: z.number().min(0).max(10).default(1.41),
  revealDesiredSpeeds: z.boolean().default(false),
  reactionTime: range(reactionTime, 0, 0),
  unyielding: share,
  laneChanging: share,
  mobil: z
    .strictObject({
      politeness: z.number().min(-1).max(2).default(0.2),
      threshold: z.number().min(0).max(10).default(0.2),
      maxInducedBrake: brake.default(3),
    })
    .prefault({}),
  jams: z
    .strictObject({ every: seconds.min(1).default(120), duration: seconds.min(1).default(20) })
    .nullable()
    .default(null),
});

const at = seconds.default(0);
const action = z.discriminatedUnion("do", [
  z.strictObject({ at, do: z.literal("brake"), deceleration: brake, toSpeed: speed.default(0) }),
  z.strictObject({ at, do: z.literal("accelerate"), acceleration: brake, toSpeed: speed }),
  z.strictObject({ at, do: z.literal("cut-in"), side, duration: z.number().min(0.5).max(60).default(3) }),
  z.strictObject({ at, do: z.literal("stand") }),
  z.strictObject({ at, do: z.literal("drive"), desiredSpeed: speed }),
]);

const actor = z
  .strictObject({
    id: actorId,
    kind: actorKind.default("car"),
    lane: z.int().min(-20).max(20).default(0),
    ahead: z.number().min(-400).max(400),
    speed: speed.default(0),
    desiredSpeed: speed.optional(),
    manner: z.enum(["yielding", "unyielding", "blind"]).default("yielding"),
    reactionTime: reactionTime.default(0),
    length: size.optional(),
    width: size.optional(),
    height: size.optional(),
    script: z.array(action).max(1000).default([]),
  })
  .refine(
    ({ kind, speed, desiredSpeed, script }) => kind !== "static" || !(speed || desiredSpeed || script.length),
    "is static, so it cannot have a speed or a script. Take them out, or choose another kind",
  );
export type NamedActor = z.infer<typeof actor>;

export const actorsSchema = uniqueIds(z.array(actor).max(MAX_ACTORS));

export const felpSchema = z.strictObject({
  edgeLength: z.number().min(20).max(200).default(65),
  edges: z.int().min(1).max(6).default(3),
  horizon: z.number().min(30).max(600).default(150),
  changeLanes: z.boolean().default(true),
  maxInducedBrake: brake.default(1.2),
  followerReaction: reactionTime.default(0.75),
  minHeadway: z.number().min(0).max(10).default(1),
  maxLateralAcceleration: z.number().min(0.5).max(10).default(3.5),
  driver: z
    .strictObject({
      timeGap: timeGap.default(1.2),
      standstillGap: standstillGap.default(NOMINAL_DRIVER.standstillGap),
      maxAccel: z.number().min(0.1).max(10).default(NOMINAL_DRIVER.maxAccel),
      comfortDecel: brake.default(NOMINAL_DRIVER.comfortDecel),
    })
    .prefault({}),
});

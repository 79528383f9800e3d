import msgpack from "msgpack-lite";
import { z } from "zod";
import { SystemFailure } from "../../base/errors.js";
import type { Inputs } from "../../control/chauffeur.js";
import { packTable, unpackTable } from "./table.js";

/** The messages of docs/protocol.md. */
export const PROTOCOL_VERSION = 1;
export const MAX_MESSAGE_BYTES = 256 * 2 ** 20;
/** s. CARLA's physics is unreliable on longer steps. */
export const MAX_STEP = 0.1;

export type Family = "vehicle" | "walker" | "prop";
/** x, y, z, heading, pitch: the ground under the centre of a box. */
export type WirePose = [number, number, number, number, number];

export interface Spawn {
  blueprint: string;
  pose: WirePose;
  /** m above the pose at which it appears, since a spawn that touches the road fails. */
  lift: number;
  physics: boolean;
}

export interface Control extends Inputs {
  /** Null leaves it to the gearbox. */
  gear: number | null;
}

export interface Batch {
  remove: number[];
  place: [id: number, ...WirePose][];
  spawn: Spawn[];
  /** The ego's, overwritten once. */
  velocity: [number, number, number] | null;
  control: Control | null;
}

export function emptyBatch(): Batch {
  return { remove: [], place: [], spawn: [], velocity: null, control: null };
}

export interface Requests {
  ping: object;
  status: object;
  map: { name: string };
  open: { step: number; map: string; opendrive: string };
  blueprints: { family: Family };
  ego: { id: number; physics: boolean };
  step: Batch;
  close: object;
}

const number = z.number();
const id = z.int().nonnegative();
const size = z.number().nonnegative();
const body = z.object({ blueprint: z.string(), length: size, width: size, height: size });
const POSE_VALUES = 5;
const actors = z.instanceof(Uint8Array).transform((data, context) => {
  const rows = unpackTable(data, POSE_VALUES + 1);
  if (typeof rows === "string") context.addIssue(rows);
  return rows as ActorRow[];
});

const RESULTS = {
  ping: z.object({ bridge: z.string(), server: z.string(), busy: z.boolean() }),
  status: z.object({ version: z.string(), maps: z.array(z.string()) }),
  map: z.object({ opendrive: z.string() }),
  open: z.object({
    map: z.string(),
    endpoint: z.string().optional(),
    shortcut: z
      .string()
      .regex(/^[0-9a-f]{1,64}$/)
      .optional(),
  }),
  blueprints: z.object({ blueprints: z.array(body) }),
  ego: z.object({
    wheelbase: number,
    rearAxle: number,
    track: size,
    maxWheelAngle: size,
    steeringCurve: z.array(z.tuple([number, size])),
    upshifts: z.array(number),
  }),
  step: z.object({
    frame: id,
    actors,
    spawned: z.array(z.union([id, z.string()])).default([]),
    appeared: z.array(body.extend({ id })).default([]),
    lights: z.array(z.tuple([z.string(), z.enum(["red", "yellow", "green", "off"])])).default([]),
    collisions: z.array(z.object({ frame: id, id, blueprint: z.string(), impulse: size })).default([]),
  }),
  close: z.object({}),
};

const envelope = z.object({
  seq: id.nullable(),
  pending: z.boolean().optional(),
  error: z.object({ code: z.string(), message: z.string() }).optional(),
  result: z.unknown().optional(),
});

export type Result<Type extends keyof Requests> = z.infer<(typeof RESULTS)[Type]>;
export type Snapshot = Result<"step">;
export type Chassis = Result<"ego">;
export type Body = z.infer<typeof body>;
export type ActorRow = [id: number, ...WirePose, speed: number];
export type Reply = z.infer<typeof envelope>;

/** Without the library's extension types, which would build objects that the protocol does not have. */
const options = { codec: msgpack.createCodec() };

export function encodeRequest<Type extends keyof Requests>(
  client: string,
  seq: number,
  type: Type,
  fields: Requests[Type],
): Buffer {
  const message = { v: PROTOCOL_VERSION, seq, client, type };
  return msgpack.encode(type === "step" ? withBatch(message, fields as Batch) : { ...message, ...fields }, options);
}

/** What is empty is left out. */
function withBatch(message: Record<string, unknown>, { remove, place, spawn, velocity, control }: Batch): object {
  if (remove.length > 0) message.remove = remove;
  if (place.length > 0) message.place = packTable(place, POSE_VALUES);
  if (spawn.length > 0) message.spawn = spawn;
  if (velocity) message.velocity = velocity;
  if (control) message.control = control;
  return message;
}

export function decodeReply(data: Buffer): Reply {
  if (data.length > MAX_MESSAGE_BYTES) {
    throw malformed(`it has ${data.length} bytes, and the limit is ${MAX_MESSAGE_BYTES}`);
  }
  let message: { v?: unknown } | null;
  try {
    message = msgpack.decode(data, options);
  } catch {
    throw malformed("it is not MessagePack");
  }
  if (typeof message?.v !== "number") throw malformed("it has no protocol version");
  if (message.v !== PROTOCOL_VERSION) {
    throw new SystemFailure(
      `the bridge speaks protocol version ${message.v}, and this Lanecraft version ${PROTOCOL_VERSION}. ` +
        "Install both from the same release.",
    );
  }
  return checked(envelope, message);
}

export function resultOf<Type extends keyof Requests>(type: Type, reply: Reply): Result<Type> {
  return checked<unknown>(RESULTS[type], reply.result) as Result<Type>;
}

function checked<T>(schema: z.ZodType<T>, value: unknown): T {
  const { success, data, error } = schema.safeParse(value);
  if (success) return data;
  const { path, message } = error.issues[0]!;
  throw malformed(`${path.join(".") || "result"}: ${message}`);
}

export function malformed(reason: string): SystemFailure {
  return new SystemFailure(`the bridge sent a malformed reply: ${reason}`);
}

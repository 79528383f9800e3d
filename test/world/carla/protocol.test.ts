import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import msgpack from "msgpack-lite";
import { expect, test } from "vitest";
import { SystemFailure } from "../../../src/base/errors.js";
import { decodeReply, emptyBatch, encodeRequest, type Requests, resultOf } from "../../../src/world/carla/protocol.js";
import { packTable } from "../../../src/world/carla/table.js";
import { ROOT } from "../../support/needs.js";
import type { Message } from "./harness.js";

interface Sample {
  /** Of the request that a reply answers. */
  type?: keyof Requests;
  message: Message;
  hex: string;
}

/** The bridge's tests read the same file. */
const samples: Record<"requests" | "replies", Sample[]> = JSON.parse(
  readFileSync(join(ROOT, "bridge/tests/samples.json"), "utf8"),
);
const step = samples.replies.find(({ type }) => type === "step")!;
/** The samples show tables as arrays. */
const sent: Message = msgpack.decode(Buffer.from(step.hex, "hex"));

test.for(samples.requests)("writes the sample of a $message.type request", ({ message, hex }) => {
  const { v: _, seq, client, type, ...fields } = message;
  expect(
    encodeRequest(client, seq, type, type === "step" ? { ...emptyBatch(), ...fields } : fields).toString("hex"),
  ).toBe(hex);
});

test.for(samples.replies)("reads sample reply %#", ({ type, message, hex }) => {
  const reply = decodeReply(Buffer.from(hex, "hex"));
  expect({ v: 1, ...reply, result: undefined }).toEqual({ ...message, result: undefined });
  if (type) expect(resultOf(type, reply)).toEqual(message.result);
});

test.for([
  [{ actors: packTable([[41, 1, 2, 3, Number.NaN, 0, 0]], 6) }, /actors: row 0 holds NaN/],
  [{ actors: packTable([[41, 1, 2]], 2) }, /actors: must be rows of 52 bytes/],
  [{ actors: [[41, 1, 2, 3, 0, 0, 0]] }, /actors/],
  [{ frame: "7" }, /frame/],
  [{ lights: [["362", "blue"]] }, /lights\.0\.1/],
] as const)("refuses bad step %#, and says where", ([change, place]) => {
  const data = msgpack.encode({ ...sent, result: { ...sent.result, ...change } });
  expect(() => resultOf("step", decodeReply(data))).toThrow(place);
});

test("ignores keys that a later bridge may add", () => {
  const data = msgpack.encode({ ...sent, more: 1, result: { ...sent.result, more: 1 } });
  expect(resultOf("step", decodeReply(data))).toEqual(step.message.result);
});

test("a damaged reply is read or refused, and nothing else", () => {
  const whole = Buffer.from(step.hex, "hex");
  const damage = fc.tuple(fc.nat(whole.length - 1), fc.nat(255), fc.nat(3));
  const property = fc.property(damage, ([at, byte, cut]) => {
    const data = Buffer.from(whole).fill(byte, at, at + 1);
    try {
      expect(resultOf("step", decodeReply(data.subarray(0, data.length - cut))).actors[0]).toHaveLength(7);
    } catch (error) {
      expect(error).toBeInstanceOf(SystemFailure);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

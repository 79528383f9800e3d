import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import msgpack from "msgpack-lite";
import { expect, test } from "vitest";
import { SystemFailure } from "../../../src/base/errors.js";
import { decodeReply, encodeRequest, type Requests, resultOf } from "../../../src/world/carla/protocol.js";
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

test.for(samples.requests)("writes the sample of a $message.type request", ({ message, hex }) => {
  const { v: _, seq, client, type, ...fields } = message;
  expect(encodeRequest(client, seq, type, fields).toString("hex")).toBe(hex);
});

test.for(samples.replies)("reads sample reply %#", ({ type, message, hex }) => {
  const reply = decodeReply(Buffer.from(hex, "hex"));
  expect({ v: 1, ...reply }).toEqual(message);
  if (type) expect(resultOf(type, reply)).toEqual(message.result);
});

test.for([
  [{ actors: [[41, 1, 2, 3, Number.NaN, 0, 0]] }, /actors\.0\.4/],
  [{ actors: [[41, 1, 2]] }, /actors\.0/],
  [{ frame: "7" }, /frame/],
  [{ lights: [["362", "blue"]] }, /lights\.0\.1/],
] as const)("refuses a step with %j, and says where", ([change, place]) => {
  const data = msgpack.encode({ ...step.message, result: { ...step.message.result, ...change } });
  expect(() => resultOf("step", decodeReply(data))).toThrow(place);
});

test("ignores keys that a later bridge may add", () => {
  const data = msgpack.encode({ ...step.message, more: 1, result: { ...step.message.result, more: 1 } });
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

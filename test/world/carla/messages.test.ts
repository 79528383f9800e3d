import msgpack from "msgpack-lite";
import { expect, test } from "vitest";
import { MAX_MESSAGE_BYTES } from "../../../src/world/carla/protocol.js";
import { CarlaRun, expectClean, type Message, meddler, startRig } from "./harness.js";

/** A request well into the run. */
const LATE = 80;

test("lost requests and replies cost no step and repeat none", async (context) => {
  const rig = await startRig(context);
  const undisturbed = new CarlaRun(rig.endpoint, "merge");
  await undisturbed.expectPass();

  const [lostRequests, lostReplies] = [new Set([1, 150]), new Set([1, 3, 100, 101])];
  const frames = new Map<number, number[]>();
  const endpoint = await meddler(rig.endpoint, {
    request: ({ seq }) => (lostRequests.delete(seq) ? null : undefined),
    reply({ seq, result }) {
      if (result?.frame) frames.set(seq, [...(frames.get(seq) ?? []), result.frame]);
      return result && lostReplies.delete(seq) ? null : undefined;
    },
  });
  const run = new CarlaRun(endpoint, "merge");
  await run.expectPass();
  const frame = frames.get(99)![0]!;
  expect([lostRequests.size, lostReplies.size]).toEqual([0, 0]);
  expect(frames.get(100)!.slice(0, 2)).toEqual([frame + 1, frame + 1]);
  expect(frames.get(200)![0]).toBe(frame + 101);
  expect(run.summary.distance).toBe(undisturbed.summary.distance);
  await expectClean(rig);
});

const garbage = (): Buffer => Buffer.from([0x93, 0x01]);
const oversized = (): Buffer => Buffer.alloc(MAX_MESSAGE_BYTES + 1);
const changed = (fields: Message) => (message: Message) => msgpack.encode({ ...message, ...fields });

test.for([
  ["request", "cut off", garbage, /the request is not one MessagePack value/],
  ["request", "out of range", changed({ velocity: [0, Number.NaN, 0] }), /velocity\.1 must be a number/],
  ["request", "oversized", oversized, /the request has 268435457 bytes/],
  ["request", "of another version", changed({ v: 2 }), /the bridge speaks protocol 1, and the client 2/],
  ["reply", "cut off", garbage, /malformed reply: it is not MessagePack/],
  ["reply", "incomplete", changed({ result: { frame: 1 } }), /malformed reply: actors/],
  ["reply", "oversized", oversized, /malformed reply: it has 268435457 bytes/],
  ["reply", "of another version", changed({ v: 2 }), /the bridge speaks protocol version 2/],
] as const)("a %s that is %s ends the run with the cause", async ([way, , spoil, cause], context) => {
  const rig = await startRig(context);
  let spoiled!: () => void;
  const moment = new Promise<void>((resolve) => {
    spoiled = resolve;
  });
  let waiting = true;
  const tamper = (message: Message): Buffer | null | undefined => {
    if (message.seq !== LATE || message.pending) return undefined;
    // The resends are lost, or one might overtake a long message.
    if (!waiting) return null;
    waiting = false;
    spoiled();
    return spoil(message);
  };
  const run = new CarlaRun(await meddler(rig.endpoint, { [way]: tamper }), "merge");
  await moment;
  await run.expectAbort(3, cause, 10);
  await expectClean(rig);
});

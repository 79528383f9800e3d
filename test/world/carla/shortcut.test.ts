import { randomBytes } from "node:crypto";
import { connect, createServer } from "node:net";
import { pipeline } from "node:stream";
import { setTimeout } from "node:timers/promises";
import msgpack from "msgpack-lite";
import { expect, onTestFinished, test } from "vitest";
import { Dealer, Pair, Router } from "zeromq";
import { BridgeClient } from "../../../src/world/carla/bridge-client.js";
import { emptyBatch } from "../../../src/world/carla/protocol.js";
import { PROVING_GROUND } from "../../../src/world/carla/proving-ground.js";
import { PairPeer } from "../../../src/world/carla/zmtp.js";
import { type Message, startRig } from "./harness.js";

const OPEN = { step: 0.05, map: PROVING_GROUND.name, opendrive: PROVING_GROUND.text };
const LINUX = process.platform === "linux";

function closed<T extends { close(): unknown }>(socket: T): T {
  onTestFinished(() => void socket.close());
  return socket;
}

async function ask(socket: Dealer | Pair, message: Message): Promise<Message> {
  await socket.send(msgpack.encode({ v: 1, client: "a", type: "step", ...message }));
  for (;;) {
    const reply = msgpack.decode((await socket.receive())[0]!);
    if (!reply.pending) return reply.result;
  }
}

test("a step that comes both ways ticks once, and the shortcut takes no other client's", async (context) => {
  const rig = await startRig(context);
  const [usual, shortcut] = [closed(new Dealer({ linger: 0 })), closed(new Pair({ linger: 0 }))];
  usual.connect(rig.endpoint);
  const opened = await ask(usual, { seq: 1, type: "open", ...OPEN });
  expect(opened.endpoint).toBe(rig.endpoint);
  shortcut.connect(`ipc://@lanecraft-${opened.shortcut}`);

  const { frame } = await ask(shortcut, { seq: 2 });
  expect((await ask(usual, { seq: 2 })).frame).toBe(frame);
  await shortcut.send(msgpack.encode({ v: 1, client: "b", type: "step", seq: 9 }));
  await shortcut.send(msgpack.encode({ v: 1, client: "a", type: "close", seq: 9 }));
  await shortcut.send("no MessagePack");
  expect((await ask(shortcut, { seq: 3 })).frame).toBe(frame + 1);
  expect((await ask(usual, { seq: 4 })).frame).toBe(frame + 2);
});

test("Node's own peer reaches the worker, and its leaving does not end the session", async (context) => {
  const rig = await startRig(context);
  const usual = closed(new Dealer({ linger: 0 }));
  usual.connect(rig.endpoint);
  const { shortcut } = await ask(usual, { seq: 1, type: "open", ...OPEN });
  const replies: Message[] = [];
  const peer = closed(new PairPeer(`\0lanecraft-${shortcut}`, 1000, (data) => replies.push(msgpack.decode(data))));
  await expect.poll(() => peer.send(msgpack.encode({ v: 1, client: "a", type: "step", seq: 2 }))).toBe(true);
  await expect.poll(() => replies.length).toBe(1);
  peer.close();
  expect((await ask(usual, { seq: 3 })).frame).toBe(replies[0]!.result.frame + 1);
});

/** Which of 50 steps reach a mock bridge's shortcut, which loses every tenth, and which reach its usual socket. */
async function ways(options: { proxied: boolean; reachable: boolean }): Promise<Record<"short" | "usual", number[]>> {
  const [router, pair] = [closed(new Router({ linger: 0 })), closed(new Pair({ linger: 0 }))];
  const shortcut = randomBytes(8).toString("hex");
  await router.bind("tcp://127.0.0.1:*");
  await pair.bind("tcp://127.0.0.1:*");
  // Node 20 and ZeroMQ's library spell an abstract address differently, so the bytes are passed on.
  const relay = createServer((near) => {
    const far = connect({ host: "127.0.0.1", port: Number(pair.lastEndpoint!.split(":").at(-1)), noDelay: true });
    pipeline(near, far, near, () => {});
  });
  if (options.reachable) closed(relay.listen(`\0lanecraft-${shortcut}`));
  const endpoint = options.proxied ? "tcp://127.0.0.1:1" : router.lastEndpoint;
  const seen = { short: [] as number[], usual: [] as number[] };
  const reply = (seq: number): Buffer =>
    msgpack.encode({ v: 1, seq, result: { map: "m", endpoint, shortcut, frame: seq, actors: Buffer.alloc(0) } });
  void (async () => {
    for await (const [route, data] of router) {
      const { seq } = msgpack.decode(data!);
      seen.usual.push(seq);
      await router.send([route!, reply(seq)]);
    }
  })();
  void (async () => {
    for await (const [data] of pair) {
      const { seq } = msgpack.decode(data!);
      if (seen.short.push(seq) % 10 !== 0) await pair.send(reply(seq));
    }
  })();
  const client = new BridgeClient({ endpoint: router.lastEndpoint! });
  await client.open(OPEN);
  await setTimeout(100);
  for (let seq = 2; seq < 52; seq++) expect((await client.request("step", emptyBatch())).frame).toBe(seq);
  await client.close();
  return seen;
}

test.runIf(LINUX)("Node takes the shortcut, and sends what is lost there the usual way", async () => {
  const { short, usual } = await ways({ proxied: false, reachable: true });
  expect(short.length).toBeGreaterThan(20);
  expect(usual).toEqual(expect.arrayContaining([short[9], short[19]]));
  expect(usual.length).toBeLessThan(35);
});

test.runIf(LINUX).for([
  { title: "behind a proxy", proxied: true, reachable: true },
  { title: "on another machine", proxied: false, reachable: false },
])("Node sends every step the usual way to a bridge $title", async (options) => {
  const { short, usual } = await ways(options);
  expect([short.length, new Set(usual).size]).toEqual([0, 52]);
});

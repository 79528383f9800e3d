import { randomBytes } from "node:crypto";
import msgpack from "msgpack-lite";
import { expect, onTestFinished, test } from "vitest";
import { Dealer, Pair, Router } from "zeromq";
import { BridgeClient } from "../../../src/world/carla/bridge-client.js";
import { emptyBatch } from "../../../src/world/carla/protocol.js";
import { PROVING_GROUND } from "../../../src/world/carla/proving-ground.js";
import { type Message, startRig } from "./harness.js";

const OPEN = { step: 0.05, map: PROVING_GROUND.name, opendrive: PROVING_GROUND.text };
const LINUX = process.platform === "linux";

function closed<T extends { close(): unknown }>(socket: T): T {
  onTestFinished(() => void socket.close());
  return socket;
}

test("a step that comes both ways ticks once, and the shortcut takes no other client's", async (context) => {
  const rig = await startRig(context);
  const [usual, shortcut] = [closed(new Dealer({ linger: 0 })), closed(new Pair({ linger: 0 }))];
  const ask = async (socket: Dealer | Pair, message: Message): Promise<Message> => {
    await socket.send(msgpack.encode({ v: 1, client: "a", type: "step", ...message }));
    for (;;) {
      const reply = msgpack.decode((await socket.receive())[0]!);
      if (!reply.pending) return reply.result;
    }
  };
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

/** Which of 50 steps reach a mock bridge's shortcut, which loses every tenth, and which reach its usual socket. */
async function ways(options: { proxied: boolean; reachable: boolean }): Promise<Record<"short" | "usual", number[]>> {
  const [router, pair] = [closed(new Router({ linger: 0 })), closed(new Pair({ linger: 0 }))];
  const shortcut = randomBytes(8).toString("hex");
  await router.bind("tcp://127.0.0.1:*");
  if (options.reachable) await pair.bind(`ipc://@lanecraft-${shortcut}`);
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

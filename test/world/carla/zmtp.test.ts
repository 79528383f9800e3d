import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Pair } from "zeromq";
import { PairPeer } from "../../../src/world/carla/zmtp.js";

async function connected(maxBytes: number): Promise<{ ours: PairPeer; theirs: Pair; received: Buffer[] }> {
  const folder = mkdtempSync(join(tmpdir(), "zmtp-"));
  const path = join(folder, "socket");
  const theirs = new Pair({ linger: 0 });
  await theirs.bind(`ipc://${path}`);
  const received: Buffer[] = [];
  const ours = new PairPeer(path, maxBytes, (message) => received.push(message));
  onTestFinished(() => {
    ours.close();
    theirs.close();
    rmSync(folder, { recursive: true });
  });
  await expect.poll(() => ours.send(Buffer.from("hello"))).toBe(true);
  expect(`${await theirs.receive()}`).toBe("hello");
  return { ours, theirs, received };
}

test("messages of any length pass both ways with ZeroMQ's library", async () => {
  const { ours, theirs, received } = await connected(300_000);
  const messages = [0, 1, 255, 256, 65_536, 300_000, 7].map((length) => Buffer.alloc(length, `${length}-`));
  for (const message of messages) ours.send(message);
  for (const _ of messages) await theirs.send(await theirs.receive());
  await expect.poll(() => received.length).toBe(messages.length);
  expect(received.map(String)).toEqual(messages.map(String));
});

test("a message over the limit ends the connection unread", async () => {
  const { ours, theirs, received } = await connected(300);
  await theirs.send(Buffer.alloc(301));
  await expect.poll(() => ours.send(Buffer.alloc(0))).toBe(false);
  expect(received).toEqual([]);
});

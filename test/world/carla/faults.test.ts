import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { BridgeClient } from "../../../src/world/carla/bridge-client.js";
import { emptyBatch } from "../../../src/world/carla/protocol.js";
import { PROVING_GROUND } from "../../../src/world/carla/proving-ground.js";
import { lanecraft, testFolder } from "../../support/cli.js";
import { CarlaRun, eventually, expectClean, idleRig, startRig, TIMEOUT } from "./harness.js";

const HASTY_RUN = ["--set", `carla.timeout=${TIMEOUT}`];
const HASTY_WITH_SERVER = { bridge: ["--carla-timeout", `${TIMEOUT}`] };
const HASTY_WITH_CLIENT = { bridge: ["--client-timeout", `${TIMEOUT}`] };
const SIGNALS = [
  ["SIGINT", 130],
  ["SIGTERM", 143],
] as const;

describe("the bridge", () => {
  test("starts late, and the run waits for it", async (context) => {
    const rig = idleRig(context);
    rig.endpoint = `ipc://${join(testFolder(), "bridge")}`;
    await rig.startServer();
    const run = new CarlaRun(rig.endpoint, "merge");
    await setTimeout(2500);
    await rig.startBridge();
    await run.expectPass();
    await expectClean(rig);
  });

  test("never starts", async () => {
    const { finished } = new CarlaRun(`ipc://${join(testFolder(), "bridge")}`, "merge", "--set", "carla.timeout=1");
    expect(await finished).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(/no bridge answered .* 1 s. Start/),
    });
  });

  test("is killed, and its worker cleans up", async (context) => {
    const rig = await startRig(context);
    const run = await CarlaRun.underWay(rig.endpoint, ...HASTY_RUN);
    expect(await rig.leftovers()).toContain("synchronous mode");
    await rig.bridge.kill();
    await run.expectAbort(3, /the bridge at .* stopped answering for 3 s/, TIMEOUT);
    await expectClean(rig);
  });

  test("is killed with its worker, and the next bridge cleans up", async (context) => {
    const rig = await startRig(context);
    const run = await CarlaRun.underWay(rig.endpoint);
    const [worker] = rig.bridge.children();
    process.kill(worker!, "SIGSTOP");
    await rig.bridge.kill();
    process.kill(worker!, "SIGKILL");
    expect(await rig.leftovers()).toContain("sensor.other.collision");
    await rig.startBridge();
    await run.expectAbort(3, /no session for this client: it may have been restarted/);
    await expectClean(rig);
  });

  test("hangs, and its worker cleans up", async (context) => {
    const rig = await startRig(context, HASTY_WITH_CLIENT);
    const run = await CarlaRun.underWay(rig.endpoint, ...HASTY_RUN);
    rig.bridge.process.kill("SIGSTOP");
    await run.expectAbort(3, /the bridge at .* stopped answering/, TIMEOUT);
    await expectClean(rig);
  });

  test.for([
    { fate: "aborts", signal: "SIGABRT", cause: /CARLA client crashed \(SIGABRT\)/ },
    { fate: "hangs", signal: "SIGSTOP", cause: /CARLA client hung in a step request/ },
  ])("replaces a wheel that $fate", async ({ signal, cause }, context) => {
    const rig = await startRig(context, HASTY_WITH_SERVER);
    const run = await CarlaRun.underWay(rig.endpoint, ...HASTY_RUN);
    process.kill(rig.bridge.children()[0]!, signal);
    await run.expectAbort(3, cause, 2 * TIMEOUT);
    await expectClean(rig);
    await new CarlaRun(rig.endpoint, "merge").expectPass();
  });

  test.for(SIGNALS)("gets %s", async ([signal, code], context) => {
    const rig = await startRig(context);
    const run = await CarlaRun.underWay(rig.endpoint);
    rig.bridge.process.kill(signal);
    await run.expectAbort(3, new RegExp(`the bridge was stopped by ${signal}`));
    expect(await rig.bridge.exited).toBe(code);
    expect(await rig.leftovers()).toEqual([]);
  });

  test("is stopped while Node is busy planning, and Node still hears why", async (context) => {
    const rig = await startRig(context);
    const client = new BridgeClient({ endpoint: rig.endpoint, timeoutSeconds: TIMEOUT });
    onTestFinished(() => client.close());
    await client.request("open", { step: 0.05, map: PROVING_GROUND.name, opendrive: PROVING_GROUND.text });
    await setTimeout(1000);
    rig.bridge.process.kill("SIGTERM");
    await rig.bridge.exited;
    await setTimeout(300);
    await expect(client.request("step", emptyBatch())).rejects.toThrow("the bridge was stopped by SIGTERM");
  });

  test("refuses a second client, and the first drives on", async (context) => {
    const rig = await startRig(context);
    const first = await CarlaRun.underWay(rig.endpoint);
    const busy = expect.stringMatching(/the bridge is in use by another client/);
    expect(await new CarlaRun(rig.endpoint, "merge").finished).toMatchObject({ code: 3, stderr: busy });
    expect(await lanecraft(["doctor", "--bridge", rig.endpoint])).toMatchObject({ code: 3, stdout: busy });
    first.signal("SIGINT");
    await first.expectAbort(130, /interrupted by SIGINT/);
  });
});

describe("the server", () => {
  test("dies", async (context) => {
    const rig = await startRig(context, HASTY_WITH_SERVER);
    const run = await CarlaRun.underWay(rig.endpoint, "--set", "carla.timeout=2");
    await rig.server.kill();
    await run.expectAbort(3, /the CARLA server at .* stopped answering for 3 s/, TIMEOUT);
  });

  test("is restarted, and the same bridge serves the next run", async (context) => {
    const rig = await startRig(context, HASTY_WITH_SERVER);
    const run = await CarlaRun.underWay(rig.endpoint);
    await rig.server.kill();
    await rig.startServer();
    await run.expectAbort(3, /restarted/, TIMEOUT);
    await new CarlaRun(rig.endpoint, "merge").expectPass();
    await expectClean(rig);
  });

  test("hangs, and is cleaned up when it comes back", async (context) => {
    const rig = await startRig(context, HASTY_WITH_SERVER);
    const run = await CarlaRun.underWay(rig.endpoint);
    rig.server.process.kill("SIGSTOP");
    await run.expectAbort(3, /the CARLA server at .* stopped answering/, TIMEOUT);
    rig.server.process.kill("SIGCONT");
    await expectClean(rig, TIMEOUT);
  });

  test("is ticked by another client", async (context) => {
    const rig = await startRig(context);
    const run = await CarlaRun.underWay(rig.endpoint);
    await rig.call("tick_cue");
    await run.expectAbort(3, /another client is advancing the CARLA server/);
    await expectClean(rig);
  });

  test("loses the ego", async (context) => {
    const rig = await startRig(context);
    const run = await CarlaRun.underWay(rig.endpoint);
    await rig.call("destroy_actor", (await rig.actors())[0]!.id);
    await run.expectAbort(3, /the ego vanished/);
    await expectClean(rig);
  });

  test("is of another version", async (context) => {
    const rig = await startRig(context, { server: ["--version", "0.9.15"] });
    const stderr = expect.stringMatching(/server is version 0\.9\.15, and the bridge's client is 0\.9\.16/);
    expect(await new CarlaRun(rig.endpoint, "merge").finished).toMatchObject({ code: 3, stderr });
  });
});

describe("Node", () => {
  test.for(SIGNALS)("gets %s", async ([signal, code], context) => {
    const rig = await startRig(context);
    const run = await CarlaRun.underWay(rig.endpoint);
    run.signal(signal);
    await run.expectAbort(code, new RegExp(`interrupted by ${signal}`));
    expect(await rig.leftovers()).toEqual([]);
  });

  test("gets SIGINT while the server hangs, and does not wait for it", async (context) => {
    const rig = await startRig(context, { bridge: ["--carla-timeout", "60"] });
    const run = await CarlaRun.underWay(rig.endpoint);
    rig.server.process.kill("SIGSTOP");
    await setTimeout(300);
    run.signal("SIGINT");
    await run.expectAbort(130, /interrupted by SIGINT/, 3);
    rig.server.process.kill("SIGCONT");
    await expectClean(rig);
  });

  test("is killed, and a run that starts at once gets the bridge", async (context) => {
    const rig = await startRig(context);
    const run = await CarlaRun.underWay(rig.endpoint);
    run.signal("SIGKILL");
    await run.finished;
    const next = new CarlaRun(rig.endpoint, "merge");
    await eventually(() => rig.bridge.log, 3 + 5).toMatch(/its client's connection had closed/);
    await next.expectPass();
    await expectClean(rig);
  });

  test("goes silent, and hears why its session ended when it wakes", async (context) => {
    const rig = await startRig(context, HASTY_WITH_CLIENT);
    const run = await CarlaRun.underWay(rig.endpoint);
    run.signal("SIGSTOP");
    await expectClean(rig, TIMEOUT);
    run.signal("SIGCONT");
    await run.expectAbort(3, /no request came for 3 s \(--client-timeout\)/);
  });
});

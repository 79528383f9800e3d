import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkConformance } from "../../../src/world/carla/conformance.js";
import type { Finding } from "../../../src/world/carla/doctor.js";
import type { ActorRow } from "../../../src/world/carla/protocol.js";
import { packTable, unpackTable } from "../../../src/world/carla/table.js";
import { lanecraft, testFolder } from "../../support/cli.js";
import { scratchFiles } from "../../support/input.js";
import { type Message, meddler, startRig } from "./harness.js";

const save = scratchFiles();

describe("doctor", () => {
  async function doctor(endpoint: string, ...args: string[]) {
    const { code, stdout } = await lanecraft(["doctor", "--bridge", endpoint, "--json", ...args]);
    const checks: Finding[] = JSON.parse(stdout).checks;
    const advice = checks.find(({ passed }) => passed === false)?.detail;
    return { code, passed: checks.map(({ passed }) => passed), advice };
  }

  test("finds a map here or on the server, and says what is wrong with another", async (context) => {
    const { endpoint } = await startRig(context, { maps: join(save("towns/Harbour.xodr", ""), "..") });
    const healthy = { code: 0, passed: [true, true, true, true] };
    expect(await doctor(endpoint)).toEqual(healthy);
    expect(await doctor(endpoint, "--map", "harbour")).toEqual(healthy);
    const badMap = (advice: RegExp) => ({
      code: 2,
      passed: [true, true, true, false],
      advice: expect.stringMatching(advice),
    });
    expect(await doctor(endpoint, "--map", "Harbor")).toEqual(badMap(/The server has: Harbour. Did you mean/));
    expect(await doctor(endpoint, "--map", save("broken.xodr", "<OpenDRIVE><road"))).toEqual(badMap(/broken.xodr/));
  });

  test("says how to start a bridge", async () => {
    expect(await doctor(`ipc://${join(testFolder(), "bridge")}`)).toEqual({
      code: 3,
      passed: [false, null, null, true],
      advice: expect.stringMatching(/npm run bridge/),
    });
  });

  test("says where the bridge looks for the server", async (context) => {
    const rig = await startRig(context, { bridge: ["--carla-timeout", "1"] });
    await rig.server.kill();
    expect(await doctor(rig.endpoint, "--map", "Harbour")).toEqual({
      code: 3,
      passed: [true, false, null, null],
      advice: expect.stringMatching(new RegExp(`no CARLA server answered at 127.0.0.1:${rig.port}.* Start CARLA`)),
    });
  });

  test("names both versions", async (context) => {
    const { endpoint } = await startRig(context, { server: ["--version", "0.10.0"] });
    expect(await doctor(endpoint)).toEqual({
      code: 3,
      passed: [true, true, false, true],
      advice: expect.stringMatching(/0\.10\.0.*0\.9\.16.*pip install/),
    });
  });

  test("refuses what is no endpoint", async () => {
    const stderr = expect.stringMatching(/"bridge" is no endpoint .* tcp:/);
    expect(await lanecraft(["doctor", "--bridge", "bridge"])).toMatchObject({ code: 2, stderr });
  });
});

describe("conformance", () => {
  test("passes on the stand-in's smallest and largest cars, and names a mistyped one", async (context) => {
    const rig = await startRig(context);
    const check = (car: string) => lanecraft(["conformance", "--bridge", rig.endpoint, "--blueprint", car]);
    for (const car of ["vehicle.standin.city", "vehicle.standin.van"]) {
      const { code, stdout } = await check(car);
      expect(stdout.match(/^pass +\w+/gm)?.map((line) => line.slice(6))).toEqual([
        "frames",
        "units",
        "steering",
        "braking",
        "reverse",
        "collision",
      ]);
      expect(code).toBe(0);
    }
    const stderr = expect.stringContaining('Did you mean "vehicle.standin.van"?');
    expect(await check("vehicle.standin.vann")).toMatchObject({ code: 2, stderr });
    expect(await rig.leftovers()).toEqual([]);
  });

  const scaled = (column: number, factor: number) => ({
    reply({ result }: Message): void {
      if (!result?.actors) return;
      const rows = (unpackTable(result.actors, 6) as ActorRow[]).map((row) => row.with(column, row[column]! * factor));
      result.actors = packTable(rows as ActorRow[], 6);
    },
  });
  const controlled = (change: (control: Message) => Message) => ({
    request: ({ control }: Message): void => void (control && Object.assign(control, change(control))),
  });

  test.for([
    ["frames", "a mirrored y", scaled(2, -1)],
    ["frames", "a mirrored pitch", scaled(5, -1)],
    ["units", "speeds in km/h", scaled(6, 3.6)],
    ["steering", "a mirrored wheel", controlled(({ steer }) => ({ steer: -steer }))],
    ["braking", "feeble brakes", controlled(({ brake }) => ({ brake: brake / 4 }))],
    ["reverse", "no reverse gear", controlled(() => ({ reverse: false }))],
    ["collision", "a deaf sensor", { reply: ({ result }: Message): void => void result?.collisions?.splice(0) }],
  ] as const)("fails first on %s with %s", async ([name, , tamper], context) => {
    const rig = await startRig(context);
    const findings = await checkConformance({ endpoint: await meddler(rig.endpoint, tamper) });
    expect(findings.find(({ passed }) => !passed)?.name).toBe(name);
  });
});

import { dirname } from "node:path";
import { expect, test } from "vitest";
import { sharedMap } from "../../support/needs.js";
import { CarlaRun, expectClean, startRig } from "./harness.js";

function withCar(car: string): string[] {
  return ["--set", `carla.blueprint=vehicle.standin.${car}`];
}

test.for(["city", "van"])("the %s merges, and drives the server's Town04 for 150 s", async (car, context) => {
  const rig = await startRig(context, { maps: dirname(sharedMap(context, "carla/Town04.xodr")) });
  const merge = new CarlaRun(rig.endpoint, "merge", ...withCar(car));
  await merge.expectPass();
  const highway = new CarlaRun(rig.endpoint, "highway", "--map", "Town04", "--duration", "150", ...withCar(car));
  await highway.expectPass();
  for (const { summary } of [merge, highway]) expect(summary.metrics.pathError!.p99).toBeLessThan(0.3);
  expect(highway.summary.distance).toBeGreaterThan(2000);
  await expectClean(rig);
});

test.for(["urban-course", "parking-lot", "merge --actuation ideal"])("%s passes", async (words, context) => {
  // A planner may first have tables to build.
  const rig = await startRig(context, { bridge: ["--client-timeout", "100"] });
  await new CarlaRun(rig.endpoint, ...words.split(" ")).expectPass();
  await expectClean(rig);
});

test("a crash fails the run, though the server keeps the boxes apart", async (context) => {
  const { endpoint } = await startRig(context);
  const parked = 'actors=[{"id": "parked", "lane": 0, "ahead": 12, "speed": 0}]';
  const run = new CarlaRun(endpoint, "highway", "--duration", "3", "--agents", "0", "--set", parked);
  expect((await run.finished).code).toBe(1);
  expect(run.summary).toMatchObject({ collisions: 1, atFaultCollisions: 1 });
});

test("a town that neither side has is bad input", async (context) => {
  const { finished } = new CarlaRun((await startRig(context)).endpoint, "highway", "--map", "Atlantis");
  expect(await finished).toMatchObject({ code: 2, stderr: expect.stringMatching(/server has no map 'Atlantis'/) });
});

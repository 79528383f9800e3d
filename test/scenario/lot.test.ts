import { expect, test } from "vitest";
import { Frame as Coordinates } from "../../src/geometry/frame.js";
import type { Pose } from "../../src/geometry/pose.js";
import { loadMap } from "../../src/opendrive/load.js";
import { ParkingCheck } from "../../src/run/lot/parking-check.js";
import type { Findings, Frame } from "../../src/run/observer.js";
import { loadScenario } from "../../src/scenario/load.js";
import { stageScenario } from "../../src/scenario/staging.js";
import { saloonAt } from "../../src/world/embedded/embedded-world.js";
import { sharedMap } from "../support/needs.js";
import { drive, failures } from "../support/run.js";

test("the car parks and leaves, with its way out planned before it has parked", async () => {
  const drawn = new Set<string>();
  let parked = false;
  const summary = await drive(
    "parking-lot",
    { seed: 5 },
    {
      step({ time, layers }, { events }) {
        parked ||= events.some(({ kind }) => kind === "parked");
        if (parked || Math.round(20 * time) % 40 !== 0) return;
        for (const { name, lines, grid } of layers()) if (lines?.length || grid?.cells.includes(255)) drawn.add(name);
      },
    },
  );
  expect(failures(summary)).toEqual([]);
  expect(summary.criteria.map(({ name }) => name)).toEqual(expect.arrayContaining(["parked-position", "left-the-lot"]));
  expect([...drawn]).toEqual(
    expect.arrayContaining(["cost map", "plan improving", "candidate trajectories", "way out"]),
  );
});

test("a map without a dead end says so", async () => {
  await expect(drive("parking-lot", { map: "loop" })).rejects.toThrow(
    /does not fit map "loop": no lane .* ends in open ground/,
  );
});

const scenario = loadScenario("parking-lot", []);
const lot = stageScenario(scenario, loadMap(scenario.map)).lot!;
const beside = (pose: Pose, x: number, y: number, heading = 0): Pose =>
  new Coordinates(pose).worldPose({ x, y, heading });
/** Two seconds at a pose. */
const stand = (pose: Pose, speed = 0) => Array.from({ length: 40 }, () => saloonAt({ ...pose, z: 0, pitch: 0, speed }));
const out = stand(beside(lot.exit, 0.5, 0), 2);

test.for([
  { title: "parks and leaves", way: [...stand(lot.spot), ...out], failed: [] },
  { title: "pauses on its way out", way: [...stand(lot.spot), ...stand(beside(lot.spot, 0.5, 0)), ...out], failed: [] },
  { title: "is 0.2 m off", way: [...stand(beside(lot.spot, 0, 0.2)), ...out], failed: ["parked-position"] },
  { title: "is 3° off", way: [...stand(beside(lot.spot, 0, 0, 0.052)), ...out], failed: ["parked-heading"] },
  { title: "stays", way: stand(lot.spot), failed: ["left-the-lot"] },
  {
    title: "drives through the spot",
    way: [...stand(lot.spot, 1), ...out],
    failed: ["parked-position", "parked-heading", "left-the-lot"],
  },
  {
    title: "mounts a kerb",
    way: [...stand({ ...lot.islands[0]![0]!, heading: 1 }), ...stand(lot.spot), ...out],
    failed: ["clear-of-kerbs"],
  },
])("the criteria for a car that $title", ({ way, failed }) => {
  const check = new ParkingCheck(lot, scenario.lot!);
  for (const ego of way) check.step({ time: 0, ego } as Frame, { events: [] } as unknown as Findings);
  expect(check.results().flatMap(({ name, passed }) => (passed ? [] : [name]))).toEqual(failed);
});

test("the ego does not dodge into a moving car that would pass it if it stood", async () => {
  // With this seed its path turns across that car's way just as the two meet.
  expect(await drive("parking-lot", { seed: 160, duration: 27 })).toMatchObject({ collisions: 0, fallbacks: 0 });
});

test("a dead end with a traffic light gets no lot", (context) => {
  const { journey } = stageScenario(scenario, loadMap(sharedMap(context, "scenic/Issue189.xodr")));
  const last = journey!.path.placeAt(journey!.path.goal).lane;
  expect(journey!.map.controlsOn(last).map(({ signal }) => signal.kind)).not.toContain("light");
});

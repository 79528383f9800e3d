import { expect, test } from "vitest";
import { loadMap } from "../../../src/opendrive/load.js";
import { highwayStretches, type Stretch } from "../../../src/planners/auto/highway-stretches.js";
import { fastestRoute } from "../../../src/road/town/fastest-route.js";
import { townMapOf } from "../../../src/road/town/town-map.js";
import type { Frame } from "../../../src/run/observer.js";
import { drive, failures } from "../../support/run.js";

function stretchesOf(map: string, from: string, to: string): Stretch[] {
  const { network } = loadMap(map);
  const start = (id: string) => ({ lane: network.lanes.find((lane) => lane.road.id === id && lane.id === -1)!, s: 0 });
  return highwayStretches(fastestRoute(townMapOf(network), start(from), start(to))!);
}

test("the highway runs from the on-ramp to the exit, and a town has none", () => {
  const [stretch, ...others] = stretchesOf("journey", "3", "10");
  expect(others).toEqual([]);
  expect(stretch!.from).toBe(0);
  // 253 m of ramp, and the exit is 1000 m after it.
  expect(Math.abs(stretch!.to - 1253)).toBeLessThan(10);
  expect(stretchesOf("town", "1", "8")).toEqual([]);
});

test("a journey passes through each planner once, and the car rolls smoothly through both handovers", async () => {
  const handovers: { to: string; time: number }[] = [];
  const speeds: number[] = [];
  const step = ({ plan, time, ego }: Frame): void => {
    const to = plan.decision!.split(":")[0]!;
    if (to !== handovers.at(-1)?.to) handovers.push({ to, time });
    if (handovers.length > 1 && time - handovers.at(-1)!.time < 1) speeds.push(ego.speed);
  };
  expect(failures(await drive("journey", { "traffic.agents": 4 }, { step }))).toEqual([]);
  expect(handovers.map(({ to }) => to)).toEqual(["highway", "streets", "lot"]);
  expect(Math.min(...speeds)).toBeGreaterThan(1.5);
});

test("a destination on the highway is left to the planner that can stop at it", async () => {
  const route = { from: { road: 1, lane: -1, s: 10 }, to: { road: 2, lane: -1, s: 200 } };
  const decisions = new Set<string>();
  const step = ({ plan }: Frame): void => void decisions.add(plan.decision!.split(":")[0]!);
  const summary = await drive("journey", { route, lot: null, "town.events": [], "traffic.agents": 0 }, { step });
  expect(failures(summary)).toEqual([]);
  expect([...decisions]).toEqual(["highway", "streets"]);
});

test("without a town, auto drives just as FELP does", async () => {
  const [auto, felp] = [await drive("merge", { planner: "auto" }), await drive("merge", { planner: "felp" })];
  expect([auto.distance, auto.laneChanges]).toEqual([felp.distance, felp.laneChanges]);
});

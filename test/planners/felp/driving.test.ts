import { describe, expect, test } from "vitest";
import type { Observer } from "../../../src/run/observer.js";
import { sharedMap } from "../../support/needs.js";
import { drive, failures } from "../../support/run.js";

const FELPS = ["felp", "c-felp", "r-felp"];
const ALL = [...FELPS, "stlp"];
/** Three straight lanes with nobody on them but the actors of a test. */
const ALONE = { "traffic.agents": 0, duration: 20 };

function decisions(): Observer & { seen: string[] } {
  const seen: string[] = [];
  return {
    seen,
    step({ plan }) {
      if (plan.decision !== seen.at(-1)) seen.push(plan.decision!);
    },
  };
}

describe("the merge of Fig. 5", () => {
  test.each(FELPS)("%s takes the gap, in one unbroken change, and the follower brakes for it", async (planner) => {
    const log = decisions();
    const summary = await drive("merge", { planner }, log);
    expect(failures(summary)).toEqual([]);
    expect(log.seen).toEqual(["keep lane", "change right", "keep lane"]);
    expect(summary.metrics.inducedBrake!.max).toBeGreaterThan(3);
  });

  test("STLP does not, and neither does FELP when it may ask only gentle braking", async () => {
    for (const keys of [{ planner: "stlp" }, { "felp.maxInducedBrake": 1.2 }]) {
      const summary = await drive("merge", keys);
      expect(failures(summary)).toEqual([expect.stringContaining("lane-change at 4 s")]);
      expect(summary.metrics.inducedBrake?.max ?? 0).toBeLessThan(1.2);
    }
  });

  test("it is safe even when the follower does not yield and reacts late", async () => {
    const summary = await drive("merge", { "actors.2.manner": "unyielding", "actors.2.reactionTime": 0.75 });
    expect(summary.collisions).toBe(0);
  });
});

test.each([1, 26, 51, 76])("on-ramp merges without a collision on 25 seeds from %d", async (first) => {
  for (let seed = first; seed < first + 25; seed++)
    expect(failures(await drive("on-ramp", { seed })), `seed ${seed}`).toEqual([]);
});

test("on-ramp finds the lane drop of another map, though it is off that map's own route", async () => {
  expect(failures(await drive("on-ramp", { map: "loop" }))).toEqual([]);
});

describe.each(ALL)("%s", (planner) => {
  test("drives off from a standstill", async () => {
    const summary = await drive("highway", { ...ALONE, planner, "ego.speed": 0 });
    expect(failures(summary)).toEqual([]);
    expect(summary.metrics.speed!.max).toBeGreaterThan(18);
  });

  test("waits at a blocked road, and pulls out round a standing truck once the next lane clears", async () => {
    const actors = [
      { id: "truck", kind: "truck", ahead: 124 },
      { id: "beside", lane: 1, ahead: 112, script: [{ at: 25, do: "drive", desiredSpeed: 20 }] },
      { id: "beyond", lane: 2, ahead: 112 },
    ];
    const summary = await drive("highway", {
      ...ALONE,
      planner,
      actors,
      duration: 50,
      route: { from: { road: "1", lane: -1, s: 1800 } },
    });
    expect(failures(summary)).toEqual([]);
    expect(summary.metrics.speed!.min).toBeLessThan(0.5);
    expect(summary.distance).toBeGreaterThan(200);
  });

  test("brakes as hard as it can, and counts a fallback, when a crash cannot be avoided", async () => {
    const summary = await drive("highway", { ...ALONE, planner, duration: 3, actors: [{ id: "wall", ahead: 15 }] });
    expect(summary.fallbacks).toBeGreaterThan(0);
    expect(summary.metrics.acceleration!.min).toBeLessThan(-7.9);
    expect(summary).toMatchObject({ status: "failed", collisions: 1, atFaultCollisions: 1 });
  });

  test("passes five minutes of highway on Town04", async (context) => {
    const map = sharedMap(context, "carla/Town04.xodr");
    const summary = await drive("highway", { planner, map, duration: planner === "stlp" ? 100 : 300 });
    expect(failures(summary)).toEqual([]);
    expect(summary.metrics.speed!.mean).toBeGreaterThan(15);
  });
});

test("the old leader still counts during a lane change", async () => {
  const script = [{ at: 0.3, do: "brake", deceleration: 9.81 }];
  const summary = await drive("merge", {
    "actors.0.script": script,
    "actors.0.ahead": 14,
    "criteria.laneChange": null,
  });
  expect(summary.collisions).toBe(0);
});

test("on an empty road the ego keeps its lane", async () => {
  expect((await drive("highway", ALONE)).laneChanges).toBe(0);
});

test("the ego does not pull out in front of a car that is speeding up hard", async () => {
  const script = [{ do: "accelerate", acceleration: 3, toSpeed: 22 }];
  const actors = [
    { id: "slow", ahead: 70, speed: 8 },
    { id: "surging", lane: 1, ahead: -8, speed: 8, manner: "blind", script },
  ];
  const summary = await drive("highway", { ...ALONE, actors, ego: { speed: 14, desiredSpeed: 14 }, duration: 10 });
  expect(summary.collisions).toBe(0);
});

test("a car that pulls out from a standstill is seen coming", async () => {
  const script = [
    { at: 1, do: "accelerate", acceleration: 1.5, toSpeed: 10 },
    { at: 1.5, do: "cut-in", side: "left", duration: 6 },
  ];
  const actors = [{ id: "pulling-out", lane: 1, ahead: 52, script }];
  const keys = { actors, ego: { speed: 14, desiredSpeed: 14 }, "felp.changeLanes": false, duration: 8 };
  expect((await drive("highway", { ...ALONE, ...keys })).collisions).toBe(0);
});

test("a change is given up when another car takes the gap", async () => {
  const actors = [
    { id: "slow", ahead: 60, speed: 14 },
    { id: "rival", lane: 2, ahead: 1, speed: 20, manner: "blind", script: [{ at: 0.1, do: "cut-in", side: "left" }] },
  ];
  const log = decisions();
  const summary = await drive("highway", { ...ALONE, actors, "ego.desiredSpeed": 20, duration: 8 }, log);
  expect(log.seen[0]).toBe("change right");
  expect(summary.collisions).toBe(0);
});

test.for([
  ["carla/Town06.xodr", "the time is up"],
  ["esmini/velodrome.xodr", "the time is up"],
  ["netconvert/chatt.xodr", "the car reached the end of its route"],
  ["esmini/e6mini-lht.xodr", "the car reached the end of its route"],
  ["maliput/Highway.xodr", "the car reached the end of its route"],
])("highway passes on %s, until %s", async ([name, ending], context) => {
  const summary = await drive("highway", { map: sharedMap(context, name!), duration: 120 });
  expect(failures(summary)).toEqual([]);
  expect(summary.ending).toBe(ending);
});

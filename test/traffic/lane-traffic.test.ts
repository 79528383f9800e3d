import { expect, test } from "vitest";
import { touch } from "../../src/run/collisions.js";
import { loadScenario } from "../../src/scenario/load.js";
import type { Agent } from "../../src/traffic/agent.js";
import { LaneTraffic, type TrafficSettings } from "../../src/traffic/lane-traffic.js";
import { drive } from "../support/run.js";
import { car, type StraightLane, straightRoad } from "../support/straight-road.js";

const { traffic: paper, speedRules } = loadScenario("highway-paper");

/** Steps traffic around an ego that holds 20 m/s beside the road, where nobody reacts to it. */
function* flow(lanes: StraightLane[], seconds: number, changes: Partial<TrafficSettings> = {}) {
  const settings = { ...paper, ahead: 100, behind: 50, ...changes };
  const traffic = new LaneTraffic(straightRoad(lanes, 20_000), 100, settings, speedRules, 1);
  const ego = car("ego", -1, 100, 20);
  traffic.populate(ego, []);
  for (let step = 0; step < seconds * 20; step++) {
    traffic.step(0.05, ego);
    ego.x++;
    yield { ego, agents: traffic.actors };
  }
}

const anyTouch = (agents: Agent[]) => agents.some((a, i) => agents.slice(0, i).some((b) => touch(a, b)));

test("the window keeps its agents between 50 m behind and 100 m ahead, and nobody brakes hard for a new one", () => {
  const ids = new Set<string>();
  const seen = { nearest: 0, furthest: 0, hardest: 0, agentSteps: 0 };
  for (const { ego, agents } of flow([{}, {}, {}, {}], 600)) {
    for (const { id, x, acceleration } of agents) {
      ids.add(id);
      seen.nearest = Math.min(seen.nearest, x - ego.x);
      seen.furthest = Math.max(seen.furthest, x - ego.x);
      seen.hardest = Math.min(seen.hardest, acceleration);
      seen.agentSteps++;
    }
  }
  expect(ids.size).toBeGreaterThan(40);
  expect(seen.agentSteps / 12_000).toBeCloseTo(8, 1);
  expect(seen.nearest).toBeGreaterThan(-50);
  expect(seen.furthest).toBeLessThan(100);
  // 2 m/s² for the gap, and what a driver above its desired speed brakes anyway.
  expect(seen.hardest).toBeGreaterThan(-3.5);
});

test("the noise on desired speeds has the paper's spread, and forgets 2.5% in a step", () => {
  const sums = { squares: 0, products: 0, count: 0 };
  const before = new Map<Agent, number>();
  for (const { agents } of flow([{}, {}, {}, {}], 600)) {
    for (const agent of agents) {
      const last = before.get(agent) ?? 0;
      sums.squares += last * last;
      sums.products += last * agent.mood;
      sums.count++;
      before.set(agent, agent.mood);
    }
  }
  expect(Math.sqrt(sums.squares / sums.count)).toBeCloseTo(1.41, 1);
  expect(sums.products / sums.squares).toBeCloseTo(0.975, 2);
});

test("agents leave a lane that ends, and hit nobody", () => {
  const merged = new Set<string>();
  for (const { agents } of flow([{}, {}, { to: 700 }], 60)) {
    for (const { id, change } of agents) if (change) merged.add(id);
    expect(anyTouch(agents) || agents.some(({ x, y }) => x > 700 && y < -3.6)).toBe(false);
  }
  expect(merged.size).toBeGreaterThan(0);
});

test("only restless drivers change lanes on an open road, and never across a solid line", () => {
  const changesAt = (laneChanging: number) => {
    const places = [];
    for (const { agents } of flow([{ solid: [0, 3000] }, {}], 400, { laneChanging, agents: 6 })) {
      places.push(...agents.filter(({ change }) => change).map(({ x }) => x));
      expect(anyTouch(agents)).toBe(false);
    }
    return places;
  };
  expect(changesAt(0)).toEqual([]);
  const places = changesAt(1);
  expect(places.length).toBeGreaterThan(100);
  expect(Math.min(...places)).toBeGreaterThan(3000);
});

/** The s at which an actor first does something, in a run of `merge` with other keys. */
async function firstTime(keys: Record<string, unknown>, id: string, does: (agent: Agent) => boolean): Promise<number> {
  let first = Infinity;
  await drive(
    "merge",
    { "traffic.speedNoise": 0, ...keys },
    {
      step({ time, actors }) {
        if (does(actors.find((actor) => actor.id === id) as Agent)) first = Math.min(first, time);
      },
    },
  );
  return first;
}

test("a late driver brakes its reaction time later, one who does not yield later too, and a blind one never", async () => {
  const brakes = (keys = {}) => firstTime(keys, "target-follower", ({ acceleration }) => acceleration < -2);
  const prompt = await brakes();
  expect(await brakes({ "actors.2.reactionTime": 0.5 })).toBeCloseTo(prompt + 0.5, 6);
  expect(await brakes({ "actors.2.manner": "unyielding" })).toBeGreaterThan(prompt + 0.3);
  expect(await brakes({ "actors.2.manner": "blind" })).toBe(Infinity);
});

test.each([
  [{ do: "brake", deceleration: 5, toSpeed: 5 }, (agent: Agent) => agent.speed < 5.001, 3],
  [{ do: "accelerate", acceleration: 2, toSpeed: 21 }, (agent: Agent) => agent.speed > 20.999, 4],
  [{ do: "stand" }, (agent: Agent) => agent.speed < 0.001, 7],
  [
    { do: "cut-in", side: "right", duration: 2 },
    (agent: Agent) => Math.abs(agent.offset) > 0 && Math.abs(agent.offset) < 1.76,
    2,
  ],
])("the action %j, begun at 1 s, takes its time", async (action, done, expected) => {
  const actors = [{ id: "scripted", ahead: 100, speed: 15, script: [{ at: 1, ...action }] }];
  expect(await firstTime({ actors }, "scripted", done)).toBeCloseTo(expected, 6);
});

test("a cut-in waits for the one before it, and a standing car does not slide", async () => {
  const script = [
    { do: "cut-in", side: "right" },
    { at: 1, do: "cut-in", side: "left" },
  ];
  const isBack = ({ change }: Agent) => change !== undefined && change.startOffset < 0;
  const at = (speed: number) => ({ actors: [{ id: "scripted", ahead: 100, speed, script }] });
  expect(await firstTime(at(15), "scripted", isBack)).toBeCloseTo(3.1, 0);
  expect(await firstTime(at(0), "scripted", ({ change }) => (change?.progress ?? 0) > 0)).toBe(Infinity);
});

test("a jam slows the traffic to a crawl, and clears", async () => {
  const speeds: number[] = [];
  const keys = { "traffic.jams": { every: 40, duration: 25 }, "traffic.agents": 12, duration: 120 };
  await drive("highway", keys, {
    step: ({ actors }) => void speeds.push(Math.min(...actors.map(({ speed }) => speed))),
  });
  const jammed = speeds.findIndex((speed) => speed < 5.1);
  expect(jammed).toBeGreaterThan(20 * 20);
  expect(Math.max(...speeds.slice(jammed))).toBeGreaterThan(12);
});

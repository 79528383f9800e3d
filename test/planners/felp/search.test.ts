import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Felp } from "../../../src/planners/felp/felp.js";
import type { LatticeNode } from "../../../src/planners/felp/node.js";
import { VARIANTS, type Variant } from "../../../src/planners/felp/settings.js";
import { sensorOf } from "../../../src/run/sensor.js";
import { loadScenario } from "../../../src/scenario/load.js";
import type { Actor } from "../../../src/vehicle/actor.js";
import { SALOON } from "../../../src/vehicle/vehicle.js";
import { car, straightRoad } from "../../support/straight-road.js";

const scenario = loadScenario("highway-paper");
type Name = keyof typeof VARIANTS;

function plannerAmong(name: Name, lanes: number, ego: Actor, actors: Actor[], edges = 3): Felp {
  const map = straightRoad(Array.from({ length: lanes }, () => ({})));
  const context = {
    map,
    vehicle: SALOON,
    step: 0.05,
    desiredSpeed: 20,
    sensor: sensorOf(scenario),
    seed: 1,
    options: {},
  };
  const settings = { ...scenario.felp, edges, horizon: edges * scenario.felp.edgeLength };
  const observation = { time: 0, ego, actors };
  const felp = new Felp(context, { settings, variant: VARIANTS[name], rules: scenario.speedRules }, observation);
  // Twice, so that nobody's acceleration is unknown.
  felp.observe(observation);
  felp.observe(observation);
  return felp;
}

/** Algorithms 2 and 3 as the paper has them: breadth first, with every edge rolled out. */
function exhaustive(
  felp: Felp,
  { speedBins }: Variant,
  speed: number,
): { cost: number; moves: string[]; edges: number } {
  const { lattice, rollout } = felp;
  const leaves: LatticeNode[] = [];
  for (let level = [felp.root(speed, false)]; level.length > 0; ) {
    const first = lattice.size;
    for (const node of level) lattice.expand(node);
    const children = lattice.nodes.slice(first, lattice.size);
    for (const child of children) rollout.simulate(child);
    const waypoints = new Set<string>();
    const kept = children
      .sort((a, b) => a.cost - b.cost)
      .filter(({ outcome, lane, speed }) => {
        if (!speedBins || outcome !== "arrived") return outcome !== "refused";
        const { size } = waypoints;
        return waypoints.add(`${lane.index} ${speedBins.filter((bound) => speed >= bound).length}`).size > size;
      });
    leaves.push(...kept.filter(({ outcome }) => outcome !== "arrived"));
    level = kept.filter(({ outcome }) => outcome === "arrived");
  }
  for (const leaf of leaves) leaf.cost += rollout.terminalCost(leaf);
  const best = leaves.reduce((a, b) => (b.cost < a.cost ? b : a));
  return { cost: best.cost, moves: movesTo(best), edges: lattice.size - 1 };
}

/** Left and right may tie exactly, as may two of STLP's accelerations that come to the same speeds. */
const movesTo = (node: LatticeNode) =>
  node.backtrace().map(({ from, speed }) => `${from ? "change" : "keep"} ${speed}`);

function edgesOnEmptyRoad(name: Name, lanes: number, lane: number, depth: number): number {
  return exhaustive(plannerAmong(name, lanes, car("ego", lane, 200, 20), [], depth), VARIANTS[name], 20).edges;
}

describe("without pruning, the edges evaluated", () => {
  test.each([
    ["felp", 20, 32],
    ["c-felp", 9, 15],
    ["r-felp", 15, 21],
  ] as const)(
    "by %s on four lanes are the original's %d from an outer lane and %d from an inner",
    (name, outer, inner) => {
      expect([0, 1].map((lane) => edgesOnEmptyRoad(name, 4, lane, 3))).toEqual([outer, inner]);
    },
  );

  const depths = [1, 2, 3, 4, 5];
  test("grow exponentially with the horizon for FELP", () => {
    expect(depths.map((n) => edgesOnEmptyRoad("felp", 11, 5, n))).toEqual(depths.map((n) => (3 ** (n + 1) - 3) / 2));
  });

  test("grow quadratically for C-FELP", () => {
    expect(depths.map((n) => edgesOnEmptyRoad("c-felp", 11, 5, n))).toEqual(depths.map((n) => n * n + 2 * n));
  });

  test("grow linearly for R-FELP", () => {
    expect(depths.map((n) => edgesOnEmptyRoad("r-felp", 3, 1, n))).toEqual(depths.map((n) => 3 + 7 * (n - 1)));
  });
});

const speed = fc.integer({ min: 0, max: 2600 }).map((n) => n / 100);
const traffic = fc.uniqueArray(fc.record({ lane: fc.nat(3), slot: fc.nat(9), jitter: fc.nat(90), speed }), {
  selector: ({ lane, slot }) => `${lane} ${slot}`,
  minLength: 4,
  maxLength: 14,
});

test.each(Object.keys(VARIANTS) as Name[])("%s's pruned search returns the exhaustive search's plan", (name) => {
  const seen = { pruned: 0, all: 0, firstMoves: new Set<string>() };
  fc.assert(
    fc.property(fc.nat(3), speed, traffic, (egoLane, egoSpeed, others) => {
      const actors = others
        .filter(({ lane, slot }) => lane !== egoLane || slot !== 3)
        .map(({ lane, slot, jitter, speed }, i) => car(`${i}`, lane, 150 + 16 * slot + jitter / 10, speed));
      const felp = plannerAmong(name, 4, car("ego", egoLane, 202, egoSpeed), actors);
      const expected = exhaustive(felp, VARIANTS[name], egoSpeed);
      const best = felp.search.run(felp.root(egoSpeed, false));
      expect(best.cost).toBeCloseTo(expected.cost, 9);
      expect(movesTo(best)).toEqual(expected.moves);
      seen.pruned += felp.search.evaluated;
      seen.all += expected.edges;
      seen.firstMoves.add(best.backtrace()[0]!.move);
    }),
    { seed: 1, numRuns: name === "stlp" ? 30 : 60 },
  );
  expect(seen.firstMoves).toEqual(new Set(["keep", "left", "right"]));
  expect(seen.pruned).toBeLessThan(seen.all);
});

import { expect, test, vi } from "vitest";
import { boxesOverlap } from "../../../src/geometry/box.js";
import type { Actor } from "../../../src/vehicle/actor.js";
import { actorAt, driveAmong, plainGuide, type Step, streetNetwork, urbanOn } from "./streets.js";

// Stations are x, and offsets are y.
const network = streetNetwork({
  path: [
    { x: -10, y: 1.75 },
    { x: 130, y: 1.75 },
  ],
  overtaking: true,
});

type Role = [station: number, offset: number, turn: number, fields: Partial<Actor>];

function setUp(speed: number, ...roles: Role[]) {
  const guide = plainGuide(network, 10);
  const planner = urbanOn(guide);
  const cast = roles.map((role, i) => ({ ...actorAt(guide, ...role), id: `actor ${i}` }));
  const start = actorAt(guide, 0, 0, 0, { speed });
  return { planner, start, cast, drive: (seconds = 40) => [...driveAmong(planner, guide, start, cast, seconds)] };
}

const collides = ({ ego, actors }: Step): boolean => actors.some((actor) => boxesOverlap(ego, actor));

test("it searches every 3 m, and speeds up although no search does", () => {
  const { planner, drive } = setUp(0);
  const search = vi.spyOn(planner.replanner, "plan");
  const steps = drive();
  const metresPerSearch = steps.at(-1)!.ego.x / search.mock.calls.length;
  expect(metresPerSearch).toBeGreaterThan(2.9);
  expect(metresPerSearch).toBeLessThan(3.5);
  expect(Math.max(...steps.map(({ ego }) => ego.speed))).toBeCloseTo(10, 1);
});

test("it searches at once when an obstacle appears on its path, and not for one beside it", () => {
  const { planner, start, cast } = setUp(5, [25, 3.5, 0, { kind: "static" }], [25, 0, 0, { kind: "static" }]);
  const search = vi.spyOn(planner.replanner, "plan");
  const searches = [[], [cast[0]!], [cast[1]!]].map((actors, i) => {
    planner.plan({ time: i * 0.05, ego: start, actors });
    return search.mock.calls.length;
  });
  expect(searches).toEqual([1, 1, 2]);
});

test("with the road blocked close ahead it makes an emergency stop, says so, and stays", () => {
  const steps = setUp(10, [12, 1.75, 0, { kind: "static", length: 1, width: 7 }]).drive(6);
  expect(steps[0]!.plan).toMatchObject({ decision: "emergency stop", fallback: "no way to stop gently" });
  expect(steps.at(-1)).toMatchObject({ ego: { speed: 0 }, plan: { fallback: "no path to the goal" } });
  expect(steps.some(collides)).toBe(false);
});

test.each([70, 90, 110, 130])(
  "it passes a parked car without meeting one that comes the other way from %d m",
  (station) => {
    const steps = setUp(8, [45, 0, 0, { kind: "static" }], [station, 3.5, Math.PI, { speed: 9 }]).drive();
    expect(steps.some(collides)).toBe(false);
    expect(steps.at(-1)!.ego.x).toBeGreaterThan(110);
    expect(steps.some(({ ego }) => ego.speed < 0)).toBe(false);
  },
);

test("it gives way to a pedestrian in its own lane instead of swerving", () => {
  const steps = setUp(10, [40, -5, Math.PI / 2, { kind: "pedestrian", length: 0.5, width: 0.5, speed: 1.3 }]).drive();
  expect(steps.some(({ plan }) => plan.decision === "yield")).toBe(true);
  expect(Math.max(...steps.map(({ ego }) => Math.abs(ego.y)))).toBeLessThan(0.2);
  expect(steps.some(collides)).toBe(false);
});

test("it drives under a bridge that has a car on it", () => {
  const steps = setUp(10, [40, 0, Math.PI / 2, { z: 6 }]).drive();
  expect(Math.max(...steps.map(({ ego }) => Math.abs(ego.y)))).toBeLessThan(0.01);
});

test("its layers show both grids and every kind of edge", () => {
  const { planner, start, cast } = setUp(5, [20, 0, 0, { kind: "static" }], [90, 3.5, Math.PI, { speed: 8 }]);
  planner.plan({ time: 0, ego: start, actors: cast });
  const [fixed, moving, tree] = planner.layers();
  const shadeAt = (
    { x, y, cellSize, columns, cells }: NonNullable<NonNullable<typeof fixed>["grid"]>,
    px: number,
    py: number,
  ) => cells[Math.floor((py - y) / cellSize) * columns + Math.floor((px - x) / cellSize)]!;
  expect([shadeAt(fixed!.grid!, 20, 0), shadeAt(fixed!.grid!, 5, 1)]).toEqual([255, 0]);
  expect(shadeAt(moving!.grid!, 50, 3.5)).toBeGreaterThan(shadeAt(moving!.grid!, 35, 3.5));
  expect(new Set(tree!.lines!.map(({ kind }) => kind))).toEqual(new Set(["regular", "one-shot", "pure pursuit"]));
});

test("it shunts through a corner that it cannot take in one go", () => {
  const path = [
    { x: 0, y: 0 },
    { x: 60, y: 0, radius: 2 },
    { x: 60, y: -40 },
  ];
  const guide = plainGuide(streetNetwork({ path, laneWidth: 1.7, overtaking: true }), 8);
  const steps = [...driveAmong(urbanOn(guide), guide, actorAt(guide, 0, 0, 0, { speed: 3 }), [], 90)];
  expect(steps.some(({ ego }) => ego.speed < 0)).toBe(true);
  expect(steps.at(-1)!.ego.y).toBeLessThan(-20);
});

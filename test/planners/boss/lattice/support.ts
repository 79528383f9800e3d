import { Random } from "../../../../src/base/random.js";
import type { Box } from "../../../../src/geometry/box.js";
import { Frame } from "../../../../src/geometry/frame.js";
import { boxCorners, type Point, type Polygon, polygonContains } from "../../../../src/geometry/polygon.js";
import type { Pose } from "../../../../src/geometry/pose.js";
import type { Waypoint } from "../../../../src/planners/boss/lattice/path.js";
import type { ParkingCase } from "../../../../src/planners/boss/lattice/tpcap.js";
import { SALOON } from "../../../../src/vehicle/vehicle.js";

export function saloonAtAxle(axle: Pose, margin = 0): Box {
  const centre = new Frame(axle).worldPose({ x: SALOON.rearAxle, y: 0, heading: 0 });
  return { ...centre, length: SALOON.length + 2 * margin, width: SALOON.width + 2 * margin };
}

export const rectangle = (left: number, right: number, bottom: number, top: number): Polygon => [
  { x: left, y: bottom },
  { x: right, y: bottom },
  { x: right, y: top },
  { x: left, y: top },
];

// The benchmark's car, from its published figures and not from the planner's.
const BODY = rectangle(-0.929, 2.8 + 0.96, -0.971, 0.971);
const MAX_CURVATURE = Math.tan(0.75) / 2.8;

const side = (a: Point, b: Point, p: Point): number => Math.sign((b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x));
const edgesOf = (polygon: Polygon): [Point, Point][] => polygon.map((point, i) => [polygon.at(i - 1)!, point]);

export function polygonsOverlap(a: Polygon, b: Polygon): boolean {
  if (polygonContains(a, b[0]!.x, b[0]!.y) || polygonContains(b, a[0]!.x, a[0]!.y)) return true;
  const others = edgesOf(b);
  return edgesOf(a).some(([p, q]) =>
    others.some(([r, s]) => side(p, q, r) * side(p, q, s) < 0 && side(r, s, p) * side(r, s, q) < 0),
  );
}

function collides(pose: Pose, obstacles: readonly Polygon[]): boolean {
  const frame = new Frame(pose);
  const body = BODY.map((corner) => frame.worldPoint(corner));
  return obstacles.some((obstacle) => polygonsOverlap(body, obstacle));
}

/** What is wrong with a path for the benchmark's car. Curvature is judged by the poses as well as by what is claimed. */
export function faultsOf({ start, goal, obstacles }: ParkingCase, path: readonly Waypoint[]): string[] {
  const faults = new Set<string>();
  for (const [name, wanted, got] of [["start", start, path[0]!] as const, ["goal", goal, path.at(-1)!] as const]) {
    const { x, y, heading } = new Frame(wanted).localPose(got);
    if (Math.hypot(x, y) > 1e-3 || Math.abs(heading) > 1e-3) faults.add(`misses the ${name}`);
  }
  for (const [i, point] of path.entries()) {
    const before = path[i - 1] ?? point;
    const { x, y, heading } = new Frame(before).localPose(point);
    const step = Math.hypot(x, y);
    if (step > 0.1) faults.add("has a gap");
    if (Math.abs(point.curvature) > MAX_CURVATURE) faults.add("claims too tight a turn");
    if (Math.abs(heading) > MAX_CURVATURE * step + 1e-5) faults.add("turns too tightly");
    if (Math.abs(y - x * Math.tan(heading / 2)) > 3e-4) faults.add("slides sideways");
    if (x * point.direction < -1e-5 || (point.direction !== before.direction && step > 1e-4))
      faults.add("is in the wrong gear");
    if (collides(point, obstacles)) faults.add("overlaps an obstacle");
  }
  return [...faults];
}

type Draw = (low: number, high: number) => number;
const pose = (x: number, y: number, heading: number): Pose => ({ x, y, heading });
const block = (x: number, y: number, heading: number, length: number, width: number): Polygon =>
  boxCorners({ x, y, heading, length, width });

/** Kinds of case like the benchmark's, each with its goal at the origin. */
export const KINDS: Record<string, (draw: Draw) => Omit<ParkingCase, "goal">> = {
  parallel(draw) {
    const [back, front, kerb] = [-0.929 - draw(0.2, 0.7), 3.76 + draw(0.3, 0.8), -0.971 - draw(0.15, 0.5)];
    const street = draw(5.5, 8);
    const obstacles = [rectangle(-20, back, -1, 1), rectangle(front, 22, -1, 1), rectangle(-20, 22, kerb - 1, kerb)];
    return {
      start: pose(draw(-8, 8), draw(2.6, 3.6), draw(-0.15, 0.15)),
      obstacles: [...obstacles, rectangle(-20, 22, street, street + 1)],
    };
  },
  perpendicular(draw) {
    const [half, aisle] = [0.971 + draw(0.08, 0.45), draw(4.6, 7)];
    const obstacles = [rectangle(-1.3, 3.9, half, 20), rectangle(-1.3, 3.9, -20, -half), rectangle(-2, -1.3, -20, 20)];
    const start = pose(3.9 + aisle / 2, draw(-12, 12), Math.sign(draw(-1, 1)) * (Math.PI / 2));
    return { start, obstacles: [...obstacles, rectangle(3.9 + aisle, 5 + aisle, -20, 20)] };
  },
  cluttered(draw) {
    const start = pose(draw(-25, 25), draw(10, 25), draw(-4, 4));
    const spiky = (x: number, y: number): Polygon =>
      Array.from({ length: 7 }, (_, i) => new Frame(pose(x, y, 0.9 * i)).worldPoint({ x: draw(0.2, 2), y: 0 }));
    const scattered = Array.from({ length: 55 }, () => spiky(draw(-28, 28), draw(-8, 28)));
    return {
      start,
      obstacles: scattered.filter((each) => !collides(start, [each]) && !collides(pose(0, 0, 0), [each])),
    };
  },
  /** The only way is a slanted passage that is too narrow for the lattice, far from both ends. */
  passage(draw) {
    const frame = new Frame(pose(draw(14, 20), draw(-3, 3), draw(-0.6, 0.6)));
    const [half, depth] = [0.971 + draw(0.06, 0.2), draw(0.5, 3)];
    const walls = [rectangle(-depth, depth, half, 30), rectangle(-depth, depth, -30, -half)];
    const fence = [rectangle(-12, 45, 13, 14), rectangle(-12, 45, -14, -13), rectangle(-13, -12, -14, 14)];
    const obstacles = [...walls.map((wall) => wall.map((corner) => frame.worldPoint(corner))), ...fence];
    return { start: pose(draw(32, 40), draw(-6, 6), draw(-4, 4)), obstacles };
  },
  /** The car starts deep in a winding lane, between blocks that leave it a few decimetres. */
  lane(draw) {
    const obstacles: Polygon[] = [];
    let at = pose(9, draw(-3, 3), draw(-0.5, 0.5));
    let bend = 0;
    let start = at;
    for (let i = 0; i < 24; i++) {
      if (i % 6 === 0) bend = draw(-0.14, 0.14);
      const frame = new Frame(at);
      for (const sign of [-1, 1]) {
        const { x, y, heading } = frame.worldPose(pose(0, sign * (2.35 + draw(0, 0.15)), 0));
        obstacles.push(block(x, y, heading, 1.3, 1));
      }
      if (i === 18) start = at;
      at = frame.worldPose(pose(1, bend / 2, bend));
    }
    return { start, obstacles: [...obstacles, block(at.x, at.y, at.heading, 1, 6)] };
  },
};

/** A case of one kind, somewhere in the plane and turned at random. */
export function makeCase(kind: string, seed: number): ParkingCase {
  const random = new Random(seed, kind);
  const draw: Draw = (low, high) => random.uniform(low, high);
  const { start, obstacles } = KINDS[kind]!(draw);
  const goal = pose(draw(-100, 100), draw(-100, 100), draw(-7, 7));
  const frame = new Frame(goal);
  return {
    start: frame.worldPose(start),
    goal,
    obstacles: obstacles.map((each) => each.map((at) => frame.worldPoint(at))),
  };
}

import { Tracker } from "../../src/control/tracker.js";
import { wrapAngle } from "../../src/geometry/angle.js";
import type { PathPoint } from "../../src/geometry/pose.js";
import { clamp } from "../../src/geometry/scalar.js";
import type { TrajectoryPoint } from "../../src/vehicle/trajectory.js";
import { DT, type TestCar } from "./test-car.js";

/** m, and the curvature at its start and at its end. */
export type Piece = readonly [length: number, from: number, to?: number];

/** Driven at `speed`, negative in reverse, and to a stop at its end if `stop` is set. */
export interface Leg {
  readonly speed: number;
  readonly pieces: readonly Piece[];
  readonly stop?: boolean;
}

export interface Driven {
  /** The worst of each, in m, m/s² and m/s. */
  offPath: number;
  lateral: number;
  offStop: number;
  overSpeed: number;
  seconds: number;
}

const SPACING = 0.02;

/** Drives the legs as our planners would: the path is fixed, and the speeds are planned anew on every step. */
export function driveCourse(car: TestCar, legs: readonly Leg[]): Driven {
  const { actor, vehicle } = car;
  const tracker = new Tracker(vehicle);
  const driven = { offPath: 0, lateral: 0, offStop: 0, overSpeed: 0, seconds: 0 };
  let start: PathPoint = { x: 0, y: 0, heading: 0, curvature: 0 };
  for (const leg of legs) {
    const path = layOut(start, leg);
    const direction = Math.sign(leg.speed);
    const length = (path.length - 1) * SPACING;
    const at = (s: number): PathPoint => path[clamp(Math.round(s / SPACING), 0, path.length - 1)]!;
    for (let s = 0; driven.seconds < 300; driven.seconds += DT) {
      const { x, y, heading } = at(s);
      const dx = actor.x - vehicle.rearAxle * Math.cos(actor.heading) - x;
      const dy = actor.y - vehicle.rearAxle * Math.sin(actor.heading) - y;
      s = clamp(Math.round(s / SPACING) * SPACING, 0, length);
      s += direction * (dx * Math.cos(heading) + dy * Math.sin(heading));
      if (leg.stop ? s > length - 0.03 && Math.abs(actor.speed) < 0.02 : s > length - 20) {
        if (leg.stop) driven.offStop = Math.max(driven.offStop, Math.abs(s - length));
        break;
      }
      driven.offPath = Math.max(driven.offPath, Math.abs(dy * Math.cos(heading) - dx * Math.sin(heading)));
      driven.overSpeed = Math.max(driven.overSpeed, Math.abs(actor.speed) - Math.abs(leg.speed));
      const before = actor.heading;
      car.step(tracker.follow(plan(car, leg, s, length, at), actor));
      driven.lateral = Math.max(driven.lateral, Math.abs((wrapAngle(actor.heading - before) / DT) * actor.speed));
    }
    start = path.at(-1)!;
  }
  return driven;
}

function layOut(start: PathPoint, { speed, pieces }: Leg): PathPoint[] {
  const path = [{ ...start, curvature: pieces[0]![1] }];
  const ds = Math.sign(speed) * SPACING;
  for (const [length, from, to = from] of pieces) {
    for (let s = 0; s < length; s += SPACING) {
      const { x, y, heading } = path.at(-1)!;
      const curvature = from + ((to - from) * s) / length;
      const middle = heading + (curvature * ds) / 2;
      const next = { x: x + ds * Math.cos(middle), y: y + ds * Math.sin(middle) };
      path.push({ ...next, heading: heading + curvature * ds, curvature });
    }
  }
  return path;
}

function plan(car: TestCar, leg: Leg, from: number, end: number, at: (s: number) => PathPoint): TrajectoryPoint[] {
  const { rearAxle } = car.vehicle;
  const direction = Math.sign(leg.speed);
  let [s, speed] = [from, Math.max(0, direction * car.actor.speed)];
  return Array.from({ length: 24 }, (_, i) => {
    const needed = leg.stop ? (end - s < 0.03 ? 2 : Math.min(2, (speed * speed) / (2 * (end - s)))) : 0;
    const acceleration = needed > 0.7 ? -needed : clamp((Math.abs(leg.speed) - speed) / 0.5, -2, 1);
    const { x, y, heading, curvature } = at(s);
    const centre = { x: x + rearAxle * Math.cos(heading), y: y + rearAxle * Math.sin(heading), heading, curvature };
    const point = { ...centre, time: i * DT, speed: direction * speed, acceleration: direction * acceleration };
    s += speed * DT;
    speed = Math.max(0, speed + acceleration * DT);
    return point;
  });
}

/** Arcs without transitions at 2.5 m/s², as on Town04, with a reversal of the bend and a brisk lane change. */
export function bends(speed: number): Leg[] {
  const k = 2.5 / speed ** 2;
  const timed: Piece[] = [
    [2, 0],
    [5, k],
    [4, 0],
    [5, -k],
    [4, k / 2],
    [4, 0],
    [0.8, 0, k],
    [1.6, k, -k],
    [0.8, -k, 0],
  ];
  return [{ speed, pieces: [...timed.map(([seconds, ...rest]): Piece => [seconds * speed, ...rest]), [5 * speed, 0]] }];
}

/** Past a bay, back into it, and two shunts, on a radius of 6.7 m. */
export const PARKING: Leg[] = [
  {
    speed: 2,
    stop: true,
    pieces: [
      [5, 0],
      [2, 0, 0.15],
      [3, 0.15],
      [2, 0.15, 0],
    ],
  },
  {
    speed: -1.2,
    stop: true,
    pieces: [
      [1.5, 0, -0.15],
      [5, -0.15],
      [1.5, -0.15, 0],
      [3, 0],
    ],
  },
  { speed: 0.6, stop: true, pieces: [[1, 0, 0.1]] },
  { speed: -0.6, stop: true, pieces: [[0.4, 0.1]] },
];

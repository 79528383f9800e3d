import { wrapAngle } from "../../../geometry/angle.js";
import { alongArc } from "../../../geometry/arc.js";
import { CubicSpiral } from "../../../geometry/cubic-spiral.js";
import type { Pose } from "../../../geometry/pose.js";
import { norm } from "../../../geometry/scalar.js";
import { curvatureResponse } from "../generator/vehicle-model.js";
import type { Car } from "./car.js";
import { CRUISE_SPEED } from "./cost.js";
import { SPACING, type Waypoint, waypoint } from "./path.js";
import { CELL, headingAngle, headingStep } from "./state.js";

/** A forward motion from the centre of cell (0, 0) to that of cell (dx, dy). */
export interface Shape {
  readonly from: number;
  /** In headings, positive left. */
  readonly turn: number;
  readonly dx: number;
  readonly dy: number;
  readonly length: number;
  readonly path: readonly Waypoint[];
}

/**
 * Smooth shapes begin and end with straight wheels, and are driven at cruising speed. Sharp ones are near to arcs, and
 * are driven slowly. With their mirror images and two straights they make 18 a heading, and 12 of those turn by an even
 * number: in both gears, the 36 and 24 actions of Fig. 12.
 */
const LEFT_TURNS = [
  { turn: 1, sharp: true },
  { turn: 2, sharp: true },
  { turn: 3, sharp: true },
  { turn: 4, sharp: true },
  { turn: 1, sharp: false },
  { turn: 2, sharp: false },
  { turn: 4, sharp: false },
  // A sidestep.
  { turn: 0, sharp: false },
] as const;

/** m/s through sharp shapes. */
const CRAWL_SPEED = 1;
/** m: about the length of the long straight, and the least that a sidestep gains. */
const LONG_STRAIGHT = 3;
const SIDESTEP = 0.2;
/** m by which the vehicle model may miss the end of a shape. */
const TOLERANCE = 0.01;
/** 1/m to the right that a sharp left turn may steer at any point. */
const COUNTERSTEER = 0.02;
/** Cells. No car needs an action that long. */
const FARTHEST = 160;

const spiral = new CubicSpiral();

export function straightShapes(from: number): Shape[] {
  const [dx, dy] = headingStep(from);
  return [1, Math.round(LONG_STRAIGHT / (CELL * norm(dx, dy)))].map((steps) => {
    join(from, 0, steps * dx, steps * dy, false);
    return sample(from, 0, steps * dx, steps * dy);
  });
}

/** For each kind of left turn, the one to the nearest cell that the vehicle model can follow. */
export function leftShapes(car: Car, from: number): Shape[] {
  return LEFT_TURNS.map(({ turn, sharp }) => {
    for (const [dx, dy] of cellsTowards(from, turn)) {
      if (join(from, turn, dx, dy, sharp) && isDrivable(car, sharp)) return sample(from, turn, dx, dy);
    }
    throw new RangeError("the car steers too little or too slowly for the lattice");
  });
}

/** Cells between the two headings, or for a sidestep to the left of the one, the nearest first. */
function* cellsTowards(from: number, turn: number): Generator<[number, number]> {
  const [ax, ay] = headingStep(from);
  const [bx, by] = headingStep(from + Math.max(turn, 1));
  const least = turn === 0 ? (SIDESTEP / CELL) * norm(ax, ay) : 1;
  for (let outer = 8; outer <= FARTHEST; outer += 8) {
    const ring: [number, number][] = [];
    for (let dx = -outer; dx <= outer; dx++) {
      for (let dy = -outer; dy <= outer; dy++) {
        const between = ax * dy - ay * dx >= least && bx * dy - by * dx < 0;
        if (between && norm(dx, dy) > outer - 8 && norm(dx, dy) <= outer) ring.push([dx, dy]);
      }
    }
    yield* ring.sort((a, b) => norm(...a) - norm(...b));
  }
}

/** A sharp shape takes its end curvatures from the clothoid between its poses, which steers least. */
function join(from: number, turn: number, dx: number, dy: number, sharp: boolean): boolean {
  const scale = sharp ? 1 / (CELL * norm(dx, dy)) : 0;
  const leaving = wrapAngle(headingAngle(from) - Math.atan2(dy, dx));
  const arriving = wrapAngle(headingAngle(from + turn) - Math.atan2(dy, dx));
  return spiral.connect(
    { x: 0, y: 0, heading: headingAngle(from), curvature: -scale * (4 * leaving + 2 * arriving) },
    { x: dx * CELL, y: dy * CELL, heading: headingAngle(from + turn), curvature: scale * (2 * leaving + 4 * arriving) },
  );
}

/** Drives the vehicle model with the spiral's curvature as its command. */
function isDrivable({ model, maxCurvature }: Car, sharp: boolean): boolean {
  const steps = Math.ceil(spiral.length / SPACING);
  const stride = spiral.length / steps;
  const wanted: Pose = { x: 0, y: 0, heading: 0 };
  const driven: Pose = { x: 0, y: 0, heading: 0 };
  let curvature = spiral.curvatureAt(0);
  for (let i = 0; i <= steps; i++) {
    const command = spiral.curvatureAt(i / steps);
    if (Math.abs(command) > maxCurvature || (sharp && command < -COUNTERSTEER)) return false;
    if (i === 0) continue;
    const next = curvatureResponse(model, curvature, command, stride / (sharp ? CRAWL_SPEED : CRUISE_SPEED));
    alongArc(wanted, (spiral.curvatureAt((i - 1) / steps) + command) / 2, stride, wanted);
    alongArc(driven, (curvature + next) / 2, stride, driven);
    curvature = next;
  }
  return norm(driven.x - wanted.x, driven.y - wanted.y) + Math.abs(driven.heading - wanted.heading) <= TOLERANCE;
}

function sample(from: number, turn: number, dx: number, dy: number): Shape {
  const { length } = spiral;
  const steps = Math.ceil(length / SPACING);
  const path: Waypoint[] = [];
  let [x, y] = [0, 0];
  for (let i = 0; i <= steps; i++) {
    path.push(waypoint(x, y, wrapAngle(spiral.headingAt(i / steps)), spiral.curvatureAt(i / steps), 1));
    // Simpson's rule.
    for (let at = 0; at <= 2; at++) {
      const weight = at === 1 ? 4 : 1;
      const heading = spiral.headingAt((i + at / 2) / steps);
      x += (weight * length * Math.cos(heading)) / (6 * steps);
      y += (weight * length * Math.sin(heading)) / (6 * steps);
    }
  }
  Object.assign(path.at(-1)!, { x: dx * CELL, y: dy * CELL });
  return { from, turn, dx, dy, length, path };
}

import { wrapAngle } from "../../../geometry/angle.js";
import type { Car } from "./car.js";
import { CUSP_COST, steeringCost, travelCost } from "./cost.js";
import { chainAlong, type Footprint, type Link, sweep } from "./footprint.js";
import { reversed, type Waypoint } from "./path.js";
import { leftShapes, type Shape, straightShapes } from "./shapes.js";
import { HEADINGS, LAYERS, layerFor } from "./state.js";

/** An edge of the lattice that can start in any cell. A change of gear has no path and sweeps nothing. */
export interface Action {
  /** Layers. */
  readonly from: number;
  readonly to: number;
  /** Cells. */
  readonly dx: number;
  readonly dy: number;
  /** On free ground. */
  readonly cost: number;
  readonly path: readonly Waypoint[];
  readonly footprint: Footprint;
  readonly chain: readonly Link[];
}

const QUARTER = HEADINGS / 4;
const NOTHING: Footprint = { left: 0, right: 0, bottom: 0, top: 0, spans: [] };
const known = new Map<string, readonly Action[]>();

/** The action set, made once for each car. It has all eight symmetries of the square. */
export function actionsOf(car: Car): readonly Action[] {
  const key = JSON.stringify(car);
  if (!known.has(key)) known.set(key, makeActions(car));
  return known.get(key)!;
}

function makeActions(car: Car): Action[] {
  const actions: Action[] = [];
  for (let heading = 0; heading < QUARTER; heading++) {
    const turns = leftShapes(car, heading);
    let shapes = [...straightShapes(heading), ...turns, ...turns.map(mirrored)];
    for (let quarter = 0; quarter < 4; quarter++) {
      for (const shape of shapes) actions.push(...inBothGears(car, shape));
      shapes = shapes.map(quarterTurned);
    }
  }
  for (let layer = 0; layer < LAYERS; layer++) {
    actions.push({
      from: layer,
      to: layer ^ 1,
      dx: 0,
      dy: 0,
      cost: CUSP_COST,
      path: [],
      footprint: NOTHING,
      chain: [],
    });
  }
  return actions;
}

/** A reverse action is a forward one, played backwards. */
function inBothGears(car: Car, { from, turn, dx, dy, length, path }: Shape): Action[] {
  const steering = steeringCost(0, path[0]!.curvature) + steeringCost(path.at(-1)!.curvature, 0);
  const forward = path.map((point): Waypoint => ({ ...point, heading: wrapAngle(point.heading), direction: 1 }));
  const end = forward.at(-1)!;
  const backward = reversed(forward).map((point) => ({ ...point, x: point.x - end.x, y: point.y - end.y }));
  const footprint = sweep(car, forward);
  // The tolerance keeps the rounding of a straight's length from making it dearer.
  const costOf = (direction: 1 | -1): number => Math.ceil(travelCost(length, direction) + steering - 1e-6);
  return [
    {
      from: layerFor(from, 1),
      to: layerFor(from + turn, 1),
      dx,
      dy,
      cost: costOf(1),
      path: forward,
      footprint,
      chain: chainAlong(forward),
    },
    {
      from: layerFor(from + turn, -1),
      to: layerFor(from, -1),
      dx: 0 - dx,
      dy: 0 - dy,
      cost: costOf(-1),
      path: backward,
      footprint: shifted(footprint, -dx, -dy),
      chain: chainAlong(backward),
    },
  ];
}

function shifted({ left, right, bottom, top, spans }: Footprint, dx: number, dy: number): Footprint {
  const moved = spans.map((span) => ({ dx: span.dx + dx, dy: span.dy + dy, width: span.width }));
  return { left: left + dx, right: right + dx, bottom: bottom + dy, top: top + dy, spans: moved };
}

function mirrored(shape: Shape): Shape {
  const path = shape.path.map(({ x, y, heading, curvature }) => ({
    x,
    y: -y,
    heading: -heading,
    curvature: -curvature,
  }));
  return { ...shape, from: -shape.from, turn: -shape.turn, dy: 0 - shape.dy, path };
}

function quarterTurned(shape: Shape): Shape {
  const path = shape.path.map(({ x, y, heading, curvature }) => ({
    x: -y,
    y: x,
    heading: heading + Math.PI / 2,
    curvature,
  }));
  return { ...shape, from: shape.from + QUARTER, dx: 0 - shape.dy, dy: shape.dx, path };
}

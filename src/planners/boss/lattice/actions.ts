import { wrapAngle } from "../../../geometry/angle.js";
import type { Car } from "./car.js";
import { CUSP_COST, steeringCost, travelCost } from "./cost.js";
import { type Cells, chainAlong, type Footprint, footprintOf, type Link, movedCells, sweep } from "./footprint.js";
import { type Waypoint, waypoint } from "./path.js";
import { leftShapes, type Shape, straightShapes } from "./shapes.js";
import { type Direction, HEADINGS, LAYERS, layerFor } from "./state.js";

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
/** Matrices, row by row. */
const QUARTER_TURN = [0, -1, 1, 0] as const;
const MIRROR = [1, 0, 0, -1] as const;
const NOTHING: Footprint = { left: 0, right: 0, bottom: 0, top: 0, spans: [] };

/** The action set of a car. It has all eight symmetries of the square. */
export function makeActions(car: Car): Action[] {
  const actions: Action[] = [];
  const addTurned = (shape: Shape, swept: Cells): void => {
    for (let quarter = 0; quarter < 4; quarter++) {
      actions.push(...inBothGears(shape, footprintOf(swept)));
      [shape, swept] = [quarterTurned(shape), movedCells(swept, QUARTER_TURN)];
    }
  };
  for (let heading = 0; heading < QUARTER; heading++) {
    for (const shape of straightShapes(heading)) addTurned(shape, sweep(car, shape.path));
    for (const shape of leftShapes(car, heading)) {
      const swept = sweep(car, shape.path);
      addTurned(shape, swept);
      addTurned(mirrored(shape), movedCells(swept, MIRROR));
    }
  }
  for (let from = 0; from < LAYERS; from++) {
    actions.push({ from, to: from ^ 1, dx: 0, dy: 0, cost: CUSP_COST, path: [], footprint: NOTHING, chain: [] });
  }
  return actions;
}

/** A reverse action is a forward one, played backwards. */
function inBothGears({ from, turn, dx, dy, length, path }: Shape, footprint: Footprint): Action[] {
  const end = path.at(-1)!;
  const steering = steeringCost(0, path[0]!.curvature) + steeringCost(end.curvature, 0);
  // The tolerance keeps the rounding of a straight's length from making it dearer.
  const costOf = (direction: Direction): number => Math.ceil(travelCost(length, direction) + steering - 1e-6);
  const chain = chainAlong(path);
  const forward = {
    from: layerFor(from, 1),
    to: layerFor(from + turn, 1),
    dx,
    dy,
    cost: costOf(1),
    path,
    footprint,
    chain,
  };
  const backward = {
    from: forward.to ^ 1,
    to: forward.from ^ 1,
    dx: 0 - dx,
    dy: 0 - dy,
    cost: costOf(-1),
    path: path.map(({ x, y, heading, curvature }) => waypoint(x - end.x, y - end.y, heading, curvature, -1)).reverse(),
    footprint: shifted(footprint, -dx, -dy),
    chain: chain
      .map(({ cost }, i) => ({ dx: (chain[i - 1]?.dx ?? 0) - dx, dy: (chain[i - 1]?.dy ?? 0) - dy, cost }))
      .reverse(),
  };
  return [forward, backward];
}

function shifted({ left, right, bottom, top, spans }: Footprint, dx: number, dy: number): Footprint {
  const moved = spans.map((span) => ({ dx: span.dx + dx, dy: span.dy + dy, width: span.width }));
  return { left: left + dx, right: right + dx, bottom: bottom + dy, top: top + dy, spans: moved };
}

function mirrored({ from, turn, dx, dy, length, path }: Shape): Shape {
  const image = path.map(({ x, y, heading, curvature }) => waypoint(x, -y, -heading, -curvature, 1));
  return { from: -from, turn: -turn, dx, dy: 0 - dy, length, path: image };
}

function quarterTurned({ from, turn, dx, dy, length, path }: Shape): Shape {
  const image = path.map(({ x, y, heading, curvature }) =>
    waypoint(-y, x, wrapAngle(heading + Math.PI / 2), curvature, 1),
  );
  return { from: from + QUARTER, turn, dx: 0 - dy, dy: dx, length, path: image };
}

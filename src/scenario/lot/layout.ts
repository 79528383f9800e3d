import type { Arc } from "../../geometry/arc.js";
import type { Polygon } from "../../geometry/polygon.js";
import type { Pose } from "../../geometry/pose.js";

// The lot's plan, in m. The lane that leads to it ends at (0, 0) and heads along x. Two aisles run on in that direction
// with a row of spots on each side, and are joined at both ends.

export const SPOT = { length: 5.5, width: 2.7 };
const SPOTS_IN_ROW = 12;
const AISLE = 7;
const CROSS_AISLE = 8;
const KERB = 1.5;
/** Beyond the head of each spot, for the nose of a long car. */
const OVERHANG = 0.5;
/** Between the lanes in and out, and between the two halves of an aisle. */
const LANE = 3.5;
/** The gate takes in the last of the road, and is a little wider than its two lanes. */
const GATE = { back: -8, front: 4, right: -2.5, left: LANE + 2.5 };

const ROW_START = GATE.front + CROSS_AISLE + KERB;
const ROW_END = ROW_START + SPOTS_IN_ROW * SPOT.width;
const FAR = ROW_END + KERB + CROSS_AISLE;
const DEPTH = SPOT.length + OVERHANG;
const RIGHT = (LANE - AISLE) / 2 - DEPTH;
const MIDDLE = RIGHT + 2 * DEPTH + AISLE;
const LEFT = 2 * MIDDLE - RIGHT;

export const OUTLINE: Polygon = [
  { x: GATE.back, y: GATE.right },
  { x: GATE.front, y: GATE.right },
  { x: GATE.front, y: RIGHT },
  { x: FAR, y: RIGHT },
  { x: FAR, y: LEFT },
  { x: GATE.front, y: LEFT },
  { x: GATE.front, y: GATE.left },
  { x: GATE.back, y: GATE.left },
];

/** A kerb at each end of the two middle rows. */
export const ISLANDS: readonly Polygon[] = [ROW_START - KERB, ROW_END].map((x) => [
  { x, y: MIDDLE - DEPTH },
  { x: x + KERB, y: MIDDLE - DEPTH },
  { x: x + KERB, y: MIDDLE + DEPTH },
  { x, y: MIDDLE + DEPTH },
]);

export const ENTRY: Pose = { x: -2, y: 0, heading: 0 };
export const EXIT: Pose = { x: -1, y: LANE, heading: Math.PI };

/** The centres of the spots, row by row, heading away from their aisle. */
export const ROWS: readonly (readonly Pose[])[] = [
  RIGHT + OVERHANG,
  MIDDLE - DEPTH,
  MIDDLE + OVERHANG,
  LEFT - DEPTH,
].map((y, row) =>
  Array.from({ length: SPOTS_IN_ROW }, (_, i) => ({
    x: ROW_START + (i + 0.5) * SPOT.width,
    y: y + SPOT.length / 2,
    heading: ((row % 2 === 0 ? -1 : 1) * Math.PI) / 2,
  })),
);

const TURN_RADIUS = 4.5;
/** From the kerbs to where the circuit crosses from one aisle to the other. */
const KERB_GAP = 3.5;
const TURN: Arc = { curvature: -1 / TURN_RADIUS, travel: (TURN_RADIUS * Math.PI) / 2 };
const HALF_LAP: readonly Arc[] = [
  { curvature: 0, travel: ROW_END - ROW_START + 2 * (KERB + KERB_GAP - TURN_RADIUS) },
  TURN,
  { curvature: 0, travel: 2 * (MIDDLE - LANE - TURN_RADIUS) },
  TURN,
];

/** Round the middle rows, keeping right. It starts at the far end of the first aisle, towards a car that comes in. */
export const CIRCUIT = {
  start: { x: ROW_END + KERB + KERB_GAP - TURN_RADIUS, y: LANE, heading: Math.PI },
  arcs: [...HALF_LAP, ...HALF_LAP],
};

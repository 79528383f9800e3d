import { lerp, norm } from "../geometry/scalar.js";
import type { LoadedMap } from "./load.js";
import { emptyLanePoint } from "./network.js";

/** m between the points by which a lane is measured, and the most that one lane gets. */
const STEP = 1;
const MAX_STEPS = 2000;

type Range = [low: number, high: number];

/** What `map info --json` prints. Lengths are in m. */
export interface MapSummary {
  readonly formatVersion: 1;
  readonly name: string;
  readonly path: string | null;
  readonly version: string | null;
  readonly roads: number;
  readonly junctions: number;
  /** Drivable lanes, counted once in each lane section. */
  readonly lanes: number;
  /** Along the reference lines, and along the centres of the drivable lanes. */
  readonly roadLength: number;
  readonly laneLength: number;
  /** Of those centres. */
  readonly bounds: Record<"x" | "y" | "z", Range> | null;
  readonly warnings: readonly string[];
}

export function summariseMap({ name, path, network }: LoadedMap): MapSummary {
  const nothing = (): Range => [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  const bounds = { x: nothing(), y: nothing(), z: nothing() };
  const point = emptyLanePoint();
  let laneLength = 0;
  for (const lane of network.lanes) {
    const { start, end } = lane.section;
    const steps = Math.min(Math.floor((end - start) / STEP) + 1, MAX_STEPS);
    for (let i = 0; i <= steps; i++) {
      const { x, y } = point;
      lane.centreAt(lerp(start, end, i / steps), point);
      if (i > 0) laneLength += norm(point.x - x, point.y - y);
      include(bounds.x, point.x);
      include(bounds.y, point.y);
      include(bounds.z, point.z);
    }
  }
  return {
    formatVersion: 1,
    name,
    path: path ?? null,
    version: network.version ?? null,
    roads: network.roads.size,
    junctions: network.junctions.size,
    lanes: network.lanes.length,
    roadLength: [...network.roads.values()].reduce((sum, road) => sum + road.length, 0),
    laneLength,
    bounds: network.lanes.length > 0 ? bounds : null,
    warnings: network.warnings,
  };
}

function include(range: Range, value: number): void {
  range[0] = Math.min(range[0], value);
  range[1] = Math.max(range[1], value);
}

// The map as polylines, for whatever draws it.
import { clamp, lerp, norm } from "../geometry/scalar.js";
import { emptyLanePoint, type Lane, type LanePoint, type RoadMark, type RoadNetwork } from "./network.js";

/** m that a polyline may stray from the points it was thinned from. */
const TOLERANCE = 0.02;
/** m of reference line between those points, and the most that one line gets. */
const STEP = 0.5;
const MAX_STEPS = 10_000;

export type Vertex = readonly [x: number, y: number, z: number];

export interface LaneOutline {
  readonly lane: Lane;
  /** Along the inner edge and back along the outer. The first vertex is not repeated. */
  readonly polygon: readonly Vertex[];
}

export interface MarkLine extends RoadMark {
  /** Towards rising s. */
  readonly line: readonly Vertex[];
  /** The lane whose outer edge it is, or 0. A double line's type names its inner part first, or at 0 its left part. */
  readonly laneId: number;
}

/** Every lane that has a length, drivable or not. */
export function laneOutlines(network: RoadNetwork): LaneOutline[] {
  return [...network.roads.values()].flatMap((road) =>
    road.sections.flatMap(({ lanes, start, end }) =>
      (end > start ? lanes : []).map((lane) => {
        const inner = polyline((s, out) => lane.innerEdgeAt(s, out), start, end);
        const outer = polyline((s, out) => lane.outerEdgeAt(s, out), end, start);
        return { lane, polygon: [...inner, ...outer] };
      }),
    ),
  );
}

/** Every painted line, kerb and the like. */
export function markLines(network: RoadNetwork): MarkLine[] {
  const trace = (marks: readonly RoadMark[], laneId: number, curve: Curve): MarkLine[] =>
    marks.map((mark) => ({ ...mark, laneId, line: polyline(curve, mark.start, mark.end) }));
  return [...network.roads.values()].flatMap((road) =>
    road.sections.flatMap((section) => [
      ...trace(section.centreMarks, 0, (s, out) => section.centreLineAt(s, out)),
      ...section.lanes.flatMap((lane) => trace(lane.marks, lane.id, (s, out) => lane.outerEdgeAt(s, out))),
    ]),
  );
}

type Curve = (s: number, out: LanePoint) => LanePoint;

/** The curve from one station to another, in either direction, with vertices only where it bends. */
export function polyline(curve: Curve, from: number, to: number): Vertex[] {
  const steps = clamp(Math.ceil(Math.abs(to - from) / STEP), 1, MAX_STEPS);
  const point = emptyLanePoint();
  const vertices = Array.from({ length: steps + 1 }, (_, i): Vertex => {
    const { x, y, z } = curve(lerp(from, to, i / steps), point);
    return [x, y, z];
  });
  return thin(vertices);
}

/** Douglas and Peucker's simplification. */
function thin(vertices: readonly Vertex[]): Vertex[] {
  const kept = [vertices[0]!];
  const pending = [vertices.length - 1];
  let first = 0;
  while (pending.length > 0) {
    const last = pending.at(-1)!;
    let [furthest, most] = [-1, TOLERANCE];
    for (let i = first + 1; i < last; i++) {
      const distance = distanceToChord(vertices[i]!, vertices[first]!, vertices[last]!);
      if (distance > most) [furthest, most] = [i, distance];
    }
    if (furthest >= 0) {
      pending.push(furthest);
    } else {
      first = pending.pop()!;
      kept.push(vertices[first]!);
    }
  }
  return kept;
}

function distanceToChord(point: Vertex, from: Vertex, to: Vertex): number {
  const dx = to[0] - from[0];
  const dy = to[1] - from[1];
  const along = clamp(((point[0] - from[0]) * dx + (point[1] - from[1]) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  const inPlan = norm(point[0] - from[0] - along * dx, point[1] - from[1] - along * dy);
  return norm(inPlan, point[2] - lerp(from[2], to[2], along));
}

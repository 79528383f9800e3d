import { InputError } from "../base/errors.js";
import type { Pose3 } from "../geometry/pose.js";
import { clamp, lerp, norm } from "../geometry/scalar.js";
import { emptyLanePoint, type Lane, type LanePlace, type Road, type Signal } from "./network.js";
import type { PaintingRecord } from "./records.js";
import type { MapRoad } from "./road.js";

/** The cosine of the angle within which a lane runs the way that a word is read, or square to a line. */
const ALIGNED = Math.cos(Math.PI / 6);
/** m along a lane, and in height, by which paint may miss it. */
const TOLERANCE = 0.05;
const SAME_LEVEL = 2;
/** Points of a lane among which the search for the nearest starts, and the steps that refine it. */
const SEEDS = 16;
const REFINEMENTS = 8;
/** Each painting is tried on every lane around it. */
const MAX_TRIALS = 1_000_000;

/** Painted stops and stop lines, on the lanes that run over them: those of their road or junction, and the next. */
export function placePaintings(roads: Iterable<MapRoad>, connecting: ReadonlyMap<string, readonly Road[]>): Signal[] {
  let trials = 0;
  const painted = [...roads]
    .filter((road) => road.record.paintings.length > 0)
    .map((road) => {
      const lanes = lanesAround(road.junction === undefined ? [road] : connecting.get(road.junction)!);
      trials += lanes.length * road.record.paintings.length;
      if (trials <= MAX_TRIALS) return { road, lanes };
      throw new InputError(
        `${road.record.place}: there are more than the limit of ${MAX_TRIALS} pairs of a painted stop and a lane near it.`,
      );
    });
  return painted.flatMap(({ road, lanes }) =>
    road.record.paintings.map((painting) => {
      const { id, name, kind } = painting;
      const { x, y, z, heading } = road.poseAt(painting.s, painting.t);
      const pose = { x, y, z, heading: heading + painting.heading };
      const places = lanes.flatMap((lane) => crossing(lane, painting, pose) ?? []);
      return { id, name, kind, turns: undefined, position: { x, y, z }, places };
    }),
  );
}

function lanesAround(roads: readonly Road[]): Lane[] {
  const own = roads.flatMap(({ sections }) => sections.flatMap(({ lanes }) => lanes.filter((lane) => lane.drivable)));
  return [...new Set(own.flatMap((lane) => [lane, ...lane.predecessors, ...lane.successors]))];
}

function crossing(lane: Lane, { kind, length }: PaintingRecord, pose: Pose3): LanePlace | undefined {
  const s = nearestStation(lane, pose);
  const { x, y, z, heading, width } = lane.centreAt(s, emptyLanePoint());
  const ahead = (pose.x - x) * Math.cos(heading) + (pose.y - y) * Math.sin(heading);
  if (Math.abs(ahead) > TOLERANCE || Math.abs(pose.z - z) > SAME_LEVEL) return undefined;
  const alignment = kind === "stop" ? Math.cos(heading - pose.heading) : Math.abs(Math.sin(heading - pose.heading));
  const reach = (kind === "stop" ? width : length) / 2;
  return alignment > ALIGNED && norm(pose.x - x, pose.y - y) < reach ? { lane, s } : undefined;
}

function nearestStation(lane: Lane, { x, y }: Pose3): number {
  const { start, end } = lane.section;
  const point = emptyLanePoint();
  let [s, least] = [start, Number.POSITIVE_INFINITY];
  for (let i = 0; i <= SEEDS; i++) {
    const seed = lerp(start, end, i / SEEDS);
    lane.centreAt(seed, point);
    const distance = norm(x - point.x, y - point.y);
    if (distance < least) [s, least] = [seed, distance];
  }
  for (let i = 0; i < REFINEMENTS; i++) {
    lane.centreAt(s, point);
    const ahead = (x - point.x) * Math.cos(point.heading) + (y - point.y) * Math.sin(point.heading);
    s = clamp(s + lane.direction * ahead, start, end);
  }
  return s;
}

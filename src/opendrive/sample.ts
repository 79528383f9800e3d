import { emptyLanePoint, type Lane, type LanePoint, type RoadNetwork } from "./network.js";
import { SAME_PLACE } from "./piecewise.js";

export interface LaneSample {
  readonly lane: Lane;
  readonly s: number;
  readonly point: LanePoint;
}

/**
 * The centre of each drivable lane at every multiple of `step` along its road. A station on the joint of two sections
 * belongs to the later. A section that falls between two stations is sampled at its start, so that no lane is missed.
 */
export function* sampleLanes(network: RoadNetwork, step: number): Generator<LaneSample> {
  for (const lane of network.lanes) {
    const { start, end } = lane.section;
    const limit = lane.section === lane.road.sections.at(-1) ? end + SAME_PLACE : end - SAME_PLACE;
    const sample = (s: number): LaneSample => ({ lane, s, point: lane.centreAt(s, emptyLanePoint()) });
    const first = Math.max(0, Math.ceil((start - SAME_PLACE) / step));
    if (first * step >= limit && start < limit) yield sample(start);
    for (let i = first; i * step < limit; i++) yield sample(i * step);
  }
}

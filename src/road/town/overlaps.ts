import type { Pose3 } from "../../geometry/pose.js";
import { norm } from "../../geometry/scalar.js";
import type { Lane } from "../../opendrive/network.js";
import { Movement, SAME_LEVEL } from "./movement.js";
import type { PathPosition } from "./reference-path.js";
import { inJunction, isHairpin, type TrackPlace, trackOf } from "./track.js";

/** m between the places that are tried, and within which two centre lines meet. */
const STEP = 2;
const MEETING = 1.5;
/** The sine of the least angle at which lanes cross. */
const CROSSWISE = 0.3;
/** m within which meetings make one crossing, and that a way through it reaches beyond them. */
const ONE_CROSSING = 15;
const PAD = 3;

interface Meeting extends Pose3 {
  readonly lane: Lane;
  readonly station: number;
}

/**
 * The ways through every place where lanes cross or merge with no junction to say so: a flyover in a map without
 * heights, or two lanes linked to one. Each such place is driven as a junction without signs.
 */
export function findOverlaps(
  lanes: readonly Lane[],
  placesNear: (pose: Pose3) => readonly TrackPlace[],
): Map<Lane, Movement[]> {
  const crossings: Meeting[][] = [];
  for (const meeting of lanes.flatMap((lane) => meetingsOn(lane, placesNear))) {
    const isNear = ({ x, y, z }: Meeting): boolean =>
      norm(x - meeting.x, y - meeting.y) < ONE_CROSSING && Math.abs(z - meeting.z) < SAME_LEVEL;
    const [first, ...others] = crossings.filter((crossing) => crossing.some(isNear));
    if (first) first.push(meeting, ...others.flatMap((crossing) => crossing.splice(0)));
    else crossings.push([meeting]);
  }
  const byLane = new Map<Lane, Movement[]>();
  for (const crossing of crossings) {
    const siblings: Movement[] = [];
    for (const lane of new Set(crossing.map((meeting) => meeting.lane))) {
      const stations = crossing.filter((meeting) => meeting.lane === lane).map(({ station }) => station);
      const stretch = { from: Math.max(0, Math.min(...stations) - PAD), to: Math.max(...stations) + PAD };
      siblings.push(new Movement([lane], siblings, () => [], stretch));
      byLane.set(lane, [...(byLane.get(lane) ?? []), siblings.at(-1)!]);
    }
  }
  return byLane;
}

const position: PathPosition = { station: 0, offset: 0 };
const foot: Pose3 = { x: 0, y: 0, z: 0, heading: 0 };

function meetingsOn(lane: Lane, placesNear: (pose: Pose3) => readonly TrackPlace[]): Meeting[] {
  const meetings: Meeting[] = [];
  const own = trackOf(lane);
  for (let station = 0; station <= own.length && !isHairpin(lane); station += STEP) {
    const here = own.poseAt(station, { x: 0, y: 0, z: 0, heading: 0, lane, station });
    const meets = ({ track, station: near }: TrackPlace): boolean => {
      if (isOrdered(lane, track.lane)) return false;
      track.project(here.x, here.y, near, position);
      if (Math.abs(position.offset) > MEETING || position.station < 0 || position.station > track.length) return false;
      track.poseAt(position.station, foot);
      const merges = lane.successors.some((next) => track.lane.successors.includes(next));
      return (
        Math.abs(foot.z - here.z) < SAME_LEVEL &&
        (merges || Math.abs(Math.sin(foot.heading - here.heading)) > CROSSWISE)
      );
    };
    if (placesNear(here).some(meets)) meetings.push(here);
  }
  return meetings;
}

/** Whether the map itself says how two lanes stand to each other. */
function isOrdered(a: Lane, b: Lane): boolean {
  if (a.road === b.road || (inJunction(a) && a.road.junction === b.road.junction) || isHairpin(b)) return true;
  return a.successors.includes(b) || b.successors.includes(a);
}

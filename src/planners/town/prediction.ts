import type { Pose, Pose3 } from "../../geometry/pose.js";
import type { LaneMatch } from "../../road/town/town-map.js";
import { straightest, trackOf } from "../../road/town/track.js";
import type { Actor } from "../../vehicle/actor.js";

/** m/s below which an actor's heading says more than its lane does. */
const SLOW = 0.5;
/** Bounds a walk through a ring of lanes that have no length. */
const MAX_LANES = 100;

const foot: Pose3 = { x: 0, y: 0, z: 0, heading: 0 };

/** At constant speed: along its lane at its present offset, straight on at forks, or along its heading if it has no lane. */
export function predictPose(actor: Readonly<Actor>, match: LaneMatch | undefined, time: number, out: Pose): Pose {
  const distance = actor.speed * time;
  if (!match || actor.speed < SLOW || time === 0) {
    out.x = actor.x + distance * Math.cos(actor.heading);
    out.y = actor.y + distance * Math.sin(actor.heading);
    out.heading = actor.heading;
    return out;
  }
  let { track } = match;
  let station = match.station + distance;
  for (let i = 0; i < MAX_LANES && station > track.length; i++) {
    const next = straightest(track.lane.successors);
    if (!next) break;
    station -= track.length;
    track = trackOf(next);
  }
  track.poseAt(station, foot);
  out.x = foot.x - match.offset * Math.sin(foot.heading);
  out.y = foot.y + match.offset * Math.cos(foot.heading);
  out.heading = foot.heading;
  return out;
}

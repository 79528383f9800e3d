import { lerp } from "../../geometry/scalar.js";
import type { LaneBeside, LaneChange, RoutePath } from "../../road/town/route-path.js";
import type { RoadUser, Scene } from "./scene.js";

/** The shares of a lane change at which a car's centre waits for a gap, still in its lane, and has set out for good. */
const WAIT_AT = 0.08;
const COMMITTED_AT = 0.2;
/** s from setting out until the car is plainly in the new lane. */
const MOVING_OVER = 2.5;
/** m and s of gap asked for behind and ahead. */
const SPACE = 2;
const TIME_BEHIND = 0.8;
const TIME_AHEAD = 0.3;
/** m/s that a car is taken to make good once it goes. */
const SETTING_OUT = 2;
/** m within which two cars stand level, and the s for which one of them lets the other go first. */
const LEVEL = 1;
const COURTESY = 3;

export const waitingStation = ({ start, end }: LaneChange): number => lerp(start, end, WAIT_AT);
export const commitStation = ({ start, end }: LaneChange): number => lerp(start, end, COMMITTED_AT);

/** Whether there will be room in the new lane when a car, its centre now at `station`, comes to move over. */
export function hasGap(scene: Scene, me: RoadUser, path: RoutePath, change: LaneChange, station: number): boolean {
  const speed = Math.max(SETTING_OUT, me.actor.speed);
  const toGo = Math.max(0, waitingStation(change) - station);
  return scene.users.every((user) => {
    if (user === me) return true;
    const lead = stationIn(change.into, scene, user, path, change) - station;
    const touching = (me.actor.length + user.actor.length) / 2;
    if (Number.isNaN(lead)) {
      // A car beyond the new lane may move into it too. Of two that are abreast, the one behind holds back, else the later id.
      const farLead = user.isStanding ? Number.NaN : stationIn(change.beyond, scene, user, path, change) - station;
      const then = farLead + ((user.actor.speed - speed) * toGo) / speed;
      return !(then > (me.actor.id < user.actor.id ? LEVEL : -LEVEL) && then < touching + SPACE);
    }
    if (user.isStanding) return !scene.isTraffic(user) || clearsStanding(me, user, lead - toGo, touching);
    const first = lead + ((user.actor.speed - speed) * toGo) / speed;
    const last = first + (user.actor.speed - speed) * MOVING_OVER;
    const isBehind = Math.max(first, last) < -(touching + SPACE + TIME_BEHIND * user.actor.speed);
    return isBehind || Math.min(first, last) > touching + SPACE + TIME_AHEAD * speed;
  });
}

/** A car that stands level or behind is no obstacle. Two that wish to swap lanes must not both think so at once. */
function clearsStanding(me: RoadUser, user: RoadUser, lead: number, touching: number): boolean {
  if (lead > LEVEL) return lead > touching + 2 * SPACE;
  return lead < -LEVEL || me.actor.id < user.actor.id || user.idle > COURTESY;
}

/** The station of the path that a user is level with, if it is in one of these lanes or on its way there, else NaN. */
function stationIn(
  lanes: readonly LaneBeside[],
  { map }: Scene,
  user: RoadUser,
  path: RoutePath,
  change: LaneChange,
): number {
  for (const { track, station } of user.matches) {
    const ahead = map.lanesAhead(track.lane);
    const target = lanes.find(({ lane }) => ahead.has(lane));
    if (!target) continue;
    // One that comes along the car's own route is behind it, whichever lane it could reach from there.
    const isFollowing = track.lane !== target.lane && ahead.has(change.from) && path.lanes.includes(track.lane);
    if (!isFollowing) return target.start - ahead.get(target.lane)! + station;
  }
  return Number.NaN;
}

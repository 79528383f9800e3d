import { wrapAngle } from "../../../geometry/angle.js";
import type { Box } from "../../../geometry/box.js";
import type { Frame } from "../../../geometry/frame.js";
import { type Bounds, boxCorners } from "../../../geometry/polygon.js";
import type { Pose } from "../../../geometry/pose.js";
import { clamp } from "../../../geometry/scalar.js";
import type { Observation, ObservedActor } from "../../planner.js";
import { STANDING } from "../obstacles.js";
import { CRUISE_SPEED } from "./cost.js";
import type { Patch } from "./cost-map.js";
import { distanceBetween } from "./path.js";
import { FORBIDDEN } from "./zone.js";

/** Patches to take off the map and to put on it, all for one actor. */
export interface Replacement {
  readonly removed: readonly Patch[];
  readonly added: readonly Patch[];
}

interface Known {
  readonly actor: ObservedActor;
  readonly patches: readonly Patch[];
  /** s at which the patches were drawn. */
  readonly time: number;
  /** m: the farthest that it has been seen from. */
  range: number;
}

/** The rear axle would rather keep this many m from something that stands. */
const HALO = { reach: 1.7, cost: 8 };
/** About a moving actor: m all round, s of its way beyond where the two meet, and m of push to the ego's left. */
const REGIONS = [
  { reach: 2, time: 1, bias: 0.8, cost: 96 },
  { reach: 3.5, time: 2, bias: 2.4, cost: 32 },
];
/** s until the two are taken to meet, at least and at most. */
const MEETING = { soonest: 2, latest: 12 };
/** Within this many m, a moving actor and this many s of its way are a hard constraint. */
const CLOSE = 12;
const HARD_TIME = 1;
/** s between two drawings of an actor that moves, while it is close. Farther off they grow with the distance. */
const REDRAW = 0.6;
/** m that an actor may seem to shift while it stands. */
const JITTER = 0.05;
/** m above or below the ego, and m outside the map, beyond which an actor is left out. */
const OTHER_LEVEL = 3;
const OUTSIDE = 15;

/** Turns observed actors into patches of the cost map (section 6.3), and remembers those that stand. */
export class Surroundings {
  readonly #known = new Map<string, Known>();

  /** `bounds` are in the frame of the map, as are the patches. */
  constructor(
    private readonly frame: Frame,
    private readonly bounds: Bounds,
  ) {}

  update({ time, ego, actors }: Observation): Replacement[] {
    const replacements: Replacement[] = [];
    const seen = new Set<string>();
    for (const actor of actors) {
      if (Math.abs(actor.z - ego.z) >= OTHER_LEVEL || !this.#isNearMap(actor)) continue;
      seen.add(actor.id);
      const known = this.#known.get(actor.id);
      const range = Math.max(known?.range ?? 0, distanceBetween(ego, actor));
      if (known) known.range = range;
      if (known && isCurrent(known, actor, ego, time)) continue;
      const patches = patchesOf(this.frame.localPose(actor), this.frame.localPose(ego));
      this.#known.set(actor.id, { actor: { ...actor }, patches, time, range });
      replacements.push({ removed: known?.patches ?? [], added: patches });
    }
    for (const [id, { actor, patches, range }] of this.#known) {
      // What stood is gone only if it would be in sight.
      if (seen.has(id) || (stands(actor) && distanceBetween(ego, actor) > range - JITTER)) continue;
      this.#known.delete(id);
      replacements.push({ removed: patches, added: [] });
    }
    return replacements;
  }

  #isNearMap(actor: ObservedActor): boolean {
    const { x, y } = this.frame.localPoint(actor);
    const { minX, minY, maxX, maxY } = this.bounds;
    return Math.max(minX - x, x - maxX, minY - y, y - maxY) < OUTSIDE;
  }
}

const stands = (actor: ObservedActor): boolean => Math.abs(actor.speed) < STANDING;

function isCurrent(known: Known, actor: ObservedActor, ego: Pose, time: number): boolean {
  if (stands(known.actor) !== stands(actor)) return false;
  if (!stands(actor)) return time - known.time < REDRAW * Math.max(1, distanceBetween(ego, actor) / CLOSE) ** 2;
  const swing = (Math.abs(wrapAngle(actor.heading - known.actor.heading)) * actor.length) / 2;
  return distanceBetween(known.actor, actor) + swing < JITTER;
}

function patchesOf(actor: ObservedActor, ego: Pose): Patch[] {
  if (stands(actor)) {
    return [
      { polygon: boxCorners(actor), cost: FORBIDDEN },
      { polygon: boxCorners(stretched(actor, 0, HALO.reach)), cost: HALO.cost },
    ];
  }
  // Fig. 14: the cost lies to the left of the line of sight, so the car passes on the right.
  const bearing = Math.atan2(actor.y - ego.y, actor.x - ego.x);
  const closing = -actor.speed * Math.cos(actor.heading - bearing);
  const meeting = closing > Math.abs(actor.speed) / 2 ? distanceBetween(ego, actor) / (closing + CRUISE_SPEED) : 0;
  const patches = REGIONS.map(({ reach, time, bias, cost }): Patch => {
    const box = stretched(actor, clamp(meeting, MEETING.soonest, MEETING.latest) + time, reach);
    return {
      polygon: boxCorners({ ...box, x: box.x - bias * Math.sin(bearing), y: box.y + bias * Math.cos(bearing) }),
      cost,
    };
  });
  if (distanceBetween(ego, actor) > CLOSE) return patches;
  return [...patches, { polygon: boxCorners(stretched(actor, HARD_TIME, 0)), cost: FORBIDDEN, passing: true }];
}

/** The ground that an actor covers in `time` s, and `reach` m all round. */
function stretched({ x, y, heading, speed, length, width }: ObservedActor, time: number, reach: number): Box {
  const travel = speed * time;
  return {
    x: x + (travel / 2) * Math.cos(heading),
    y: y + (travel / 2) * Math.sin(heading),
    heading,
    length: length + Math.abs(travel) + 2 * reach,
    width: width + 2 * reach,
  };
}

import { wrapAngle } from "../../geometry/angle.js";
import { ActorMemory } from "../../road/locator.js";
import { colourOf, type Lights } from "../../road/town/lights.js";
import type { Movement } from "../../road/town/movement.js";
import type { LaneMatch, TownMap } from "../../road/town/town-map.js";
import type { Actor } from "../../vehicle/actor.js";

/** m/s below which a car stands. */
export const STANDING = 0.5;
/** m from its line within which a car is the first to wait there, and the longest gap in a queue. */
const AT_LINE = 5;
const QUEUE_GAP = 10;
/** s after which a car that stands is taken for an obstacle: one that drove up to a line, and any other. */
const PATIENCE_AT_LINE = 45;
const PATIENCE = 20;
/** The longest queue that is followed to its head. */
const LONGEST_QUEUE = 30;

/** A junction is known by the list of its movements. */
type Junction = readonly Movement[];

/** An actor, and what can be told about it by watching it. */
export class RoadUser {
  actor!: Readonly<Actor>;
  /** The lanes that it may be driving in, best first. None for a pedestrian, an object or a wrong-way driver. */
  matches: readonly LaneMatch[] = [];
  /** s for which it has stood, not counting those at a red light. */
  idle = 0;
  hasMoved = false;
  /** m/s², over the last step. */
  acceleration = 0;
  /** Whether it is at the line of a junction or a signal, and whether it is past a junction's. */
  atLine = false;
  pastLine = false;
  /** The time at which it came to a stand at each junction that it is now at. It sets the order of going. */
  readonly arrivals = new Map<Junction, number>();
  /** As it was on the last step. */
  speed = Number.NaN;
  x = Number.NaN;
  y = Number.NaN;

  get isStanding(): boolean {
    return Math.abs(this.actor.speed) < STANDING;
  }
}

/** The traffic as one observer sees it: poses, sizes and speeds, and nobody's route. */
export class Scene {
  readonly map: TownMap;
  readonly users: RoadUser[] = [];
  time = 0;
  lights: Lights | undefined;
  readonly #memory = new ActorMemory(() => new RoadUser());

  constructor(map: TownMap) {
    this.map = map;
  }

  /** The ego becomes the first user, and the actors follow in their order. */
  update(time: number, ego: Readonly<Actor>, actors: readonly Readonly<Actor>[], lights: Lights | undefined): void {
    const elapsed = this.users.length > 0 ? time - this.time : 0;
    this.time = time;
    this.lights = lights;
    this.users.length = 0;
    this.#watch(ego, elapsed);
    for (const actor of actors) this.#watch(actor, elapsed);
    this.#memory.forgetUnseen();
  }

  /** The station of a user's centre on a movement that it is on or can soon reach, else NaN. */
  stationOn({ matches }: RoadUser, movement: Movement): number {
    for (const { track, station } of matches) {
      const start = this.map.movementsAhead(track.lane).get(movement);
      if (start !== undefined) return start + station;
    }
    return Number.NaN;
  }

  /** Whether a red light keeps a car whose front is at that station out of a movement. */
  isHeld(movement: Movement, front: number): boolean {
    return colourOf(movement.lights, this.lights) === "red" && movement.lights.some(({ station }) => front <= station);
  }

  /** Whether a user moves, or has a reason to stand and will move again. Otherwise it is an obstacle. */
  isTraffic(user: RoadUser, depth = 0): boolean {
    if (user.actor.kind === "pedestrian") return !user.isStanding;
    if (user.matches.length === 0 || depth > LONGEST_QUEUE) return false;
    if (!user.isStanding) return true;
    if (user.atLine && !user.pastLine) return user.idle < (user.hasMoved ? PATIENCE_AT_LINE : PATIENCE);
    if ((user.hasMoved || user.pastLine) && user.idle < PATIENCE) return true;
    const ahead = this.users.find((other) => isJustAhead(user.actor, other.actor));
    return ahead !== undefined && this.isTraffic(ahead, depth + 1);
  }

  #watch(actor: Readonly<Actor>, elapsed: number): void {
    const user = this.#memory.of(actor.id);
    this.users.push(user);
    user.actor = actor;
    if (elapsed > 0) user.acceleration = (actor.speed - user.speed) / elapsed || 0;
    user.speed = actor.speed;
    if ((actor.kind === "car" || actor.kind === "truck") && (actor.x !== user.x || actor.y !== user.y)) {
      user.matches = this.map.match(actor);
      user.x = actor.x;
      user.y = actor.y;
    }
    const atRed = this.#noteLines(user);
    user.hasMoved ||= !user.isStanding;
    user.idle = user.isStanding ? user.idle + (atRed ? 0 : elapsed) : 0;
  }

  /** Keeps a user's arrivals, and returns whether it is the first at a red light. */
  #noteLines(user: RoadUser): boolean {
    user.atLine = user.pastLine = false;
    if (!user.isStanding && user.arrivals.size === 0) return false;
    const at = new Set<Junction>();
    let atRed = false;
    for (const { track, station } of user.matches) {
      const front = station + user.actor.length / 2;
      for (const [movement, start] of this.map.movementsAhead(track.lane)) {
        if (start + front < movement.gate - AT_LINE || start + station > movement.length) continue;
        user.atLine = true;
        at.add(movement.siblings);
        const isHeld = this.isHeld(movement, start + front);
        atRed ||= isHeld;
        // A car that has waited through a green keeps its place, so that a turn across a busy road comes first next time.
        const mayGo = !isHeld && colourOf(movement.lights, this.lights) !== "yellow";
        if (mayGo && user.isStanding && !user.arrivals.has(movement.siblings))
          user.arrivals.set(movement.siblings, this.time);
        user.pastLine ||= start + front > movement.gate + 1;
      }
      for (const control of this.map.controlsOn(track.lane)) {
        if (control.signal.kind !== "light" || Math.abs(control.station - front) > AT_LINE) continue;
        user.atLine = true;
        atRed ||= this.lights?.get(control.signal.id) === "red";
      }
    }
    for (const junction of user.arrivals.keys()) if (!at.has(junction)) user.arrivals.delete(junction);
    return atRed;
  }
}

function isJustAhead(actor: Readonly<Actor>, other: Readonly<Actor>): boolean {
  const dx = other.x - actor.x;
  const dy = other.y - actor.y;
  // Half way between the two headings, which follows a queue round a bend.
  const turn = other.kind === "pedestrian" ? 0 : wrapAngle(other.heading - actor.heading);
  const heading = actor.heading + turn / 2;
  const ahead = dx * Math.cos(heading) + dy * Math.sin(heading);
  const beside = Math.abs(dy * Math.cos(heading) - dx * Math.sin(heading));
  const inLine = Math.abs(turn) < Math.PI / 2 && beside < (actor.width + other.width) / 2;
  return inLine && ahead > 0 && ahead < (actor.length + other.length) / 2 + QUEUE_GAP;
}

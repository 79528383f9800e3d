import { type Box, boxesOverlap } from "../../geometry/box.js";
import type { Pose } from "../../geometry/pose.js";
import { norm } from "../../geometry/scalar.js";
import type { Vehicle } from "../../vehicle/vehicle.js";
import { Footprint } from "./footprint.js";
import type { Path } from "./path.js";
import type { Halt, Profile } from "./profile.js";
import type { Mover } from "./scene.js";
import { INTERVAL, INTERVALS } from "./settings.js";

/** m round the car. Less than the search leaves, so that a new path never counts as obstructed. */
const STATIC_MARGIN = 0.1;
const MOVING_END_MARGIN = 0.4;
const MOVING_SIDE_MARGIN = 0.15;
/** In intervals: how much earlier or later a mover may be, and how much of its way on is kept clear. */
const TIME_MARGIN = 2;
const SWEEP = 6;
/** s that conflicts are looked for while the car is in its own lane. To pass in another it looks as far as it can. */
export const LANE_HORIZON = 4;
/** m from the reference path at which the car starts to leave its lane, and at which it has. */
const LEAVING_LANE = 0.4;
const OUT_OF_LANE = 1.2;
/** m short of a mover's way at which the car would like to wait. */
const WAITING_ROOM = 1.5;

/** Exact tests of a path, and of a profile on it, against what the car sees on this step. */
export class Conflicts {
  readonly #tight: Footprint;
  readonly #wide: Footprint;

  constructor(private readonly vehicle: Vehicle) {
    this.#tight = new Footprint(vehicle, STATIC_MARGIN, STATIC_MARGIN);
    this.#wide = new Footprint(vehicle, MOVING_END_MARGIN, MOVING_SIDE_MARGIN);
  }

  /** The last distance from `start` on at which the car is clear of a standing box. Infinity if it never touches it. */
  clearOf(box: Box, path: Path, start: number): number {
    return this.#lastClear(box, this.#tight, path, start);
  }

  /** Where to stop for a mover that the profile would meet, if it would. */
  haltFor(mover: Mover, path: Path, profile: Profile): Halt | undefined {
    const index = this.#firstMeeting(mover, path, profile);
    if (index < 0) return undefined;
    const start = profile.distances[0]!;
    const meeting = profile.trajectory[index]!;
    const interval = Math.round(meeting.time / INTERVAL);
    let entry = profile.distances[index]!;
    for (let i = Math.max(0, interval - SWEEP); i < Math.min(INTERVALS, interval + SWEEP); i++) {
      entry = Math.min(entry, this.#lastClear(mover.boxAt(i), this.#wide, path, start));
    }
    const box = mover.boxAt(interval);
    // No place is safe from a wrong-way driver, so the sooner the car stands the better.
    const wrongWay = isHeadOn(meeting, box) && !isOutOfLane(path, profile.distances[index]!);
    const wanted = wrongWay
      ? start
      : Math.min(entry - WAITING_ROOM, leavesLaneAt(path, start, profile.distances[index]!));
    if (entry - start > profile.trajectory[0]!.speed ** 2 / (2 * this.vehicle.maxBrake))
      return { wanted, latest: entry };
    // The car is in the mover's way already. Braking helps only if the mover is in front.
    const ahead = (box.x - meeting.x) * Math.cos(meeting.heading) + (box.y - meeting.y) * Math.sin(meeting.heading);
    if (ahead * meeting.speed < 0) return undefined;
    return { wanted: start, latest: (start + profile.distances[index]!) / 2 };
  }

  /** The first point of the profile that touches the mover at about the same time, or −1. */
  #firstMeeting(mover: Mover, path: Path, { trajectory, distances }: Profile): number {
    const { actor } = mover;
    const car = this.#wide;
    const reach = (car.length + car.width + actor.length + actor.width) / 2 + 1;
    for (let i = 1; i < trajectory.length; i++) {
      const { time, x, y, heading } = trajectory[i]!;
      if (norm(x - actor.x, y - actor.y) > reach + Math.abs(actor.speed) * (time + TIME_MARGIN * INTERVAL)) continue;
      if (time > LANE_HORIZON && !isOutOfLane(path, distances[i]!)) continue;
      car.x = x;
      car.y = y;
      car.heading = heading;
      const interval = Math.round(time / INTERVAL);
      const margin = Math.min(TIME_MARGIN, Math.ceil(time));
      for (let k = Math.max(0, interval - margin); k <= Math.min(INTERVALS - 1, interval + margin); k++) {
        if (boxesOverlap(car, mover.boxAt(k))) return i;
      }
    }
    return -1;
  }

  #lastClear(box: Box, car: Footprint, path: Path, start: number): number {
    const { samples } = path;
    const reach = (car.length + car.width + box.length + box.width) / 2 + this.vehicle.rearAxle;
    for (let i = path.indexAfter(start); i < samples.length; i++) {
      const { x, y, heading } = samples[i]!.at;
      if (Math.abs(x - box.x) > reach || Math.abs(y - box.y) > reach) continue;
      if (boxesOverlap(car.at(x, y, heading), box)) return Math.max(start, samples[i - 1]!.distance);
    }
    return Infinity;
  }
}

function isHeadOn(car: Pose, box: Box): boolean {
  const aside = (box.y - car.y) * Math.cos(car.heading) - (box.x - car.x) * Math.sin(car.heading);
  return Math.cos(box.heading - car.heading) < -0.9 && Math.abs(aside) < OUT_OF_LANE;
}

function isOutOfLane(path: Path, distance: number): boolean {
  return Math.abs(path.samples[path.indexAfter(distance)]!.at.offset) > OUT_OF_LANE;
}

/** Where the path leaves its lane to be out of it at `distance`. Infinity if it is not, or has left by `start`. */
function leavesLaneAt(path: Path, start: number, distance: number): number {
  if (!isOutOfLane(path, distance) || isOutOfLane(path, start)) return Infinity;
  let i = path.indexAfter(distance);
  while (i > 0 && Math.abs(path.samples[i]!.at.offset) > LEAVING_LANE) i--;
  return path.samples[i]!.distance;
}

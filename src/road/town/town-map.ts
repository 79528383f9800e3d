import Flatbush from "flatbush";
import { wrapAngle } from "../../geometry/angle.js";
import type { Pose3 } from "../../geometry/pose.js";
import type { Lane, RoadNetwork } from "../../opendrive/network.js";
import { RoadSurface } from "../surface.js";
import { type Control, type Movement, movementsThrough, SAME_LEVEL } from "./movement.js";
import { findOverlaps } from "./overlaps.js";
import type { PathPosition } from "./reference-path.js";
import { inJunction, perLane, type Track, type TrackPlace, trackOf } from "./track.js";

/** m of lane in one entry of the spatial index, and how far from its centre line the entry reaches. */
const CHUNK = 8;
const CHUNK_REACH = 3.5;
/** m beyond a lane's end that the tables of what lies ahead cover. */
const HORIZON = 120;
/** rad beyond which a pose does not drive in a lane, and the m of offset that a radian counts for. */
const MAX_SKEW = 1;
const SKEW_WEIGHT = 3;
/** m by which a lane may fit a pose worse than the best, and still be the one that it follows. */
const DOUBT = 1;
/** m beyond a lane's edge within which a car's centre still puts part of the car in it. */
const ASTRIDE = 0.8;
/** m of slack at a lane's ends, which seldom meet the next exactly. */
const JOINT = 0.3;

/** A lane that a pose may be driving in, and where it is on that lane's track. */
export interface LaneMatch extends TrackPlace {
  readonly offset: number;
  /** m, lower for a better fit. */
  readonly misfit: number;
}

const foot: Pose3 = { x: 0, y: 0, z: 0, heading: 0 };

/** What the town rules need to know about a road network. Each table is built when it is first asked for. */
export class TownMap {
  readonly network: RoadNetwork;
  readonly surface: RoadSurface;
  readonly #controls = new Map<Lane, Control[]>();
  readonly #junctions = new Map<string, Movement[]>();
  readonly #chunks: TrackPlace[] = [];
  #overlaps: Map<Lane, Movement[]> | undefined;
  #index: Flatbush | undefined;

  constructor(network: RoadNetwork) {
    this.network = network;
    this.surface = new RoadSurface(network);
    for (const signal of network.signals) {
      for (const { lane, s } of signal.places) {
        this.#controls.set(lane, [...this.controlsOn(lane), { signal, station: trackOf(lane).stationOf(s) }]);
      }
    }
  }

  controlsOn(lane: Lane): readonly Control[] {
    return this.#controls.get(lane) ?? [];
  }

  movementsOf(junction: string | undefined): readonly Movement[] {
    if (junction === undefined) return [];
    let movements = this.#junctions.get(junction);
    if (!movements) {
      const lanes = this.network.lanes.filter(({ road }) => road.junction === junction);
      movements = movementsThrough(lanes, (lane) => this.controlsOn(lane));
      this.#junctions.set(junction, movements);
    }
    return movements;
  }

  /** The stretches of a lane that cross or merge with another outside any junction of theirs. */
  overlapsOn(lane: Lane): readonly Movement[] {
    this.#overlaps ??= findOverlaps(this.network.lanes, (pose) => this.placesNear(pose, 0));
    return this.#overlaps.get(lane) ?? [];
  }

  /** Whether a lane is free of junctions and overlaps between two of its stations. */
  isOpenRoad({ lane, from, to }: { lane: Lane; from: number; to: number }): boolean {
    return !inJunction(lane) && this.overlapsOn(lane).every((each) => each.from > to || each.from + each.length < from);
  }

  /** The lanes that a car reaches soon without changing lanes, each with the m from this lane's start to its own. */
  readonly lanesAhead = perLane((lane): ReadonlyMap<Lane, number> => {
    const found = new Map([[lane, 0]]);
    const open = [lane];
    for (const from of open) {
      const end = found.get(from)! + trackOf(from).length;
      if (end > trackOf(lane).length + HORIZON) continue;
      for (const next of from.successors) {
        if (end >= (found.get(next) ?? Infinity)) continue;
        found.set(next, end);
        open.push(next);
      }
    }
    return found;
  });

  /** The movements that a lane is part of or leads to, each with its own station at which this lane starts. */
  readonly movementsAhead = perLane((lane): ReadonlyMap<Movement, number> => {
    const found = new Map<Movement, number>();
    for (const [ahead, distance] of this.lanesAhead(lane)) {
      for (const movement of this.movementsOf(ahead.road.junction)) {
        if (movement.lanes[0] === ahead) found.set(movement, -distance);
      }
      for (const movement of this.overlapsOn(ahead)) found.set(movement, -distance - movement.from);
    }
    for (const movement of this.movementsOf(lane.road.junction)) {
      for (const [own, start] of movement.laneStarts()) if (own === lane) found.set(movement, start);
    }
    return found;
  });

  /** The lanes that a pose may be driving in, best first: several where they part, none off the road or against it. */
  match(pose: Readonly<Pose3>, facing: "its way" | "any way" = "its way"): LaneMatch[] {
    const matches: LaneMatch[] = [];
    for (const { track, station } of this.placesNear(pose, 0)) {
      const match = matches.some((each) => each.track === track)
        ? undefined
        : matchOn(track, station, pose, facing === "its way");
      if (match) matches.push(match);
    }
    matches.sort((a, b) => a.misfit - b.misfit);
    return matches.filter(({ misfit }) => misfit <= matches[0]!.misfit + DOUBT);
  }

  /** Places a few metres apart on every lane that may come within `reach` m of a point, in x and in y. */
  placesNear({ x, y }: Readonly<Pose3>, reach: number): TrackPlace[] {
    if (this.network.lanes.length === 0) return [];
    this.#index ??= this.#buildIndex();
    return this.#index.search(x - reach, y - reach, x + reach, y + reach).map((i) => this.#chunks[i]!);
  }

  #buildIndex(): Flatbush {
    for (const track of this.network.lanes.map(trackOf)) {
      for (let start = 0; start <= track.length; start += CHUNK) {
        this.#chunks.push({ track, station: Math.min(start + CHUNK / 2, track.length) });
      }
    }
    const index = new Flatbush(this.#chunks.length);
    const reach = CHUNK / 2 + CHUNK_REACH;
    for (const { track, station } of this.#chunks) {
      const { x, y } = track.poseAt(station, foot);
      index.add(x - reach, y - reach, x + reach, y + reach);
    }
    index.finish();
    return index;
  }
}

const position: PathPosition = { station: 0, offset: 0 };

function matchOn(track: Track, near: number, pose: Readonly<Pose3>, byHeading: boolean): LaneMatch | undefined {
  const { station, offset } = track.project(pose.x, pose.y, near, position);
  const beyond = Math.max(0, -station, station - track.length);
  if (beyond > JOINT || Math.abs(offset) > CHUNK_REACH) return undefined;
  if (Math.abs(offset) > track.lane.widthAt(track.sAt(station)) / 2 + ASTRIDE) return undefined;
  track.poseAt(station, foot);
  const skew = byHeading ? Math.abs(wrapAngle(pose.heading - foot.heading)) : 0;
  if (skew > MAX_SKEW || Math.abs(pose.z - foot.z) > SAME_LEVEL) return undefined;
  return { track, station, offset, misfit: Math.abs(offset) + SKEW_WEIGHT * skew + beyond };
}

const maps = new WeakMap<RoadNetwork, TownMap>();

/** One for each network. It holds nothing that changes during a run. */
export function townMapOf(network: RoadNetwork): TownMap {
  if (!maps.has(network)) maps.set(network, new TownMap(network));
  return maps.get(network)!;
}

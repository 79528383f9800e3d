import { lerp } from "../../geometry/scalar.js";
import { canHalt, type Lane } from "../../opendrive/network.js";
import type { LanePosition } from "../route.js";
import { type CrossSection, crossSectionAt } from "./cross-section.js";
import type { Leg } from "./legs.js";
import type { Control, Movement } from "./movement.js";
import { Polyline } from "./polyline.js";
import type { ReferencePath, ReferencePoint } from "./reference-path.js";
import { pointsAlong, type RoutePoint } from "./route-points.js";
import type { TownMap } from "./town-map.js";
import { inJunction, trackOf } from "./track.js";

/** A movement that a path takes, and the path's station at which it starts. */
export interface Crossing {
  readonly movement: Movement;
  readonly start: number;
}

/** A lane beside a path, and the path's station that is level with the lane's start. */
export interface LaneBeside {
  readonly lane: Lane;
  readonly start: number;
}

export interface LaneChange {
  /** The index of its first leg. */
  readonly leg: number;
  readonly start: number;
  readonly end: number;
  /** The lane that it leaves. */
  readonly from: Lane;
  /** The lanes that it moves into, section by section, and those on the far side of them. */
  readonly into: readonly LaneBeside[];
  readonly beyond: readonly LaneBeside[];
}

/** The lights or the stop sign that hold at one place of a path. */
export interface SignalLine {
  /** The station that must not be crossed on red, and the one at which to wait, which may be before it. */
  readonly line: number;
  readonly wait: number;
  readonly lights: readonly Control[];
  readonly stopSign: boolean;
}

/** A reference path, with the junctions, signals and lane changes along it, each list in order. */
export class RoutePath extends Polyline implements ReferencePath {
  readonly goal: number;
  readonly lanes: readonly Lane[];
  readonly points: readonly RoutePoint[];
  readonly crossings: readonly Crossing[];
  readonly changes: readonly LaneChange[];
  readonly map: TownMap;
  readonly legs: readonly Leg[];
  /** The station at which each leg starts, and the path's length. */
  readonly #starts: readonly number[];
  readonly #sections: (CrossSection | undefined)[];
  #signalLines: SignalLine[] | undefined;

  constructor(map: TownMap, legs: readonly Leg[]) {
    const points = pointsAlong(legs);
    super(points);
    this.points = points;
    this.map = map;
    this.legs = legs;
    this.#sections = new Array(points.length).fill(undefined);
    const starts: number[] = [];
    for (const [i, { leg }] of points.entries()) while (starts.length <= leg) starts.push(this.stations[i]!);
    while (starts.length <= legs.length) starts.push(this.length);
    this.#starts = starts;
    this.goal = starts[legs.findLastIndex((leg) => leg.endsAtGoal) + 1 || legs.length]!;
    this.lanes = legs.map(({ lane }) => lane).filter((lane, i, all) => lane !== all[i - 1]);
    this.crossings = [...this.#findCrossings(), ...this.#findOverlaps()].sort((a, b) => a.start - b.start);
    this.changes = this.#findChanges();
  }

  pointAt(station: number, out: ReferencePoint): ReferencePoint {
    const i = this.segmentAt(station);
    const u = this.fractionAt(i, station);
    const from = this.points[i]!;
    const to = this.points[i + 1]!;
    const nearest = u < 0.5 ? i : i + 1;
    this.#sections[nearest] ??= crossSectionAt(this.map, this.points[nearest]!);
    const section = this.#sections[nearest];
    this.poseAt(station, out);
    out.curvature = station < 0 || station > this.length ? 0 : lerp(from.curvature, to.curvature, u);
    out.pitch = lerp(from.pitch, to.pitch, u);
    out.roll = lerp(from.roll, to.roll, u);
    out.width = lerp(from.width, to.width, u);
    out.speedLimit = from.speedLimit;
    out.leftEdge = section.leftEdge;
    out.rightEdge = section.rightEdge;
    out.oppositeLane = section.oppositeLane;
    out.passingLane = section.passingLane;
    out.inJunction = inJunction(from.lane);
    out.changingLanes = this.legs[from.leg]!.change !== undefined;
    return out;
  }

  placeAt(station: number): LanePosition {
    const i = this.segmentAt(station);
    const u = this.fractionAt(i, station);
    const from = this.points[i]!;
    const to = this.points[i + 1]!;
    const { lane, s } = u < 0.5 ? from : to;
    return { lane, s: from.lane.section === to.lane.section ? lerp(from.s, to.s, u) : s };
  }

  get signalLines(): readonly SignalLine[] {
    this.#signalLines ??= [...this.#junctionSignals(), ...this.#roadSignals()].sort((a, b) => a.line - b.line);
    return this.#signalLines;
  }

  #findCrossings(): Crossing[] {
    const crossings: Crossing[] = [];
    for (const [i, { lane, from }] of this.legs.entries()) {
      const { junction } = lane.road;
      if (junction === undefined || this.legs[i - 1]?.lane.road.junction === junction) continue;
      const inside: Lane[] = [];
      for (let j = i; this.legs[j]?.lane.road.junction === junction; j++) inside.push(this.legs[j]!.lane);
      const movement = this.map.movementsOf(junction).find(({ lanes }) => inside.every((l) => lanes.includes(l)));
      if (!movement) continue;
      const behind = this.map.movementsAhead(lane).get(movement)! + from;
      crossings.push({ movement, start: this.#starts[i]! - behind });
    }
    return crossings;
  }

  #findOverlaps(): Crossing[] {
    return this.legs.flatMap(({ lane, from, to }, i) =>
      this.map
        .overlapsOn(lane)
        .filter((movement) => movement.from < to && (movement.from >= from || i === 0))
        .map((movement) => ({ movement, start: this.#starts[i]! + movement.from - from })),
    );
  }

  #findChanges(): LaneChange[] {
    return this.legs.flatMap(({ lane: from, change }, leg) => {
      if (change?.from !== 0) return [];
      const side = change.into === from.left ? "left" : "right";
      const last = this.legs.findIndex((each, i) => i >= leg && each.change?.to === 1);
      const beside = (pick: (into: Lane) => Lane | undefined): LaneBeside[] =>
        this.legs.slice(leg, last + 1).flatMap((each, i) => {
          const lane = pick(each.change!.into);
          const s = trackOf(each.lane).sAt(each.from);
          return lane ? [{ lane, start: this.#starts[leg + i]! - trackOf(lane).stationOf(s) }] : [];
        });
      const [start, end] = [this.#starts[leg]!, this.#starts[last + 1]!];
      return [{ leg, start, end, from, into: beside((lane) => lane), beyond: beside((lane) => lane[side]) }];
    });
  }

  #junctionSignals(): SignalLine[] {
    return this.crossings.flatMap(({ movement, start }) => {
      const { lights, controls } = movement;
      const orders = lights.length > 0 ? lights : controls.filter(({ signal }) => signal.kind === "stop");
      if (orders.length === 0) return [];
      const line = start + Math.max(...orders.map(({ station }) => station));
      return [{ line, wait: start + movement.gate, lights, stopSign: movement.has("stop") }];
    });
  }

  /** Those that stand too far from any junction to belong to it. */
  #roadSignals(): SignalLine[] {
    const taken = new Set(this.crossings.flatMap(({ movement }) => movement.controls.map(({ signal }) => signal)));
    return this.legs.flatMap(({ lane, from, to }, i) =>
      this.map.controlsOn(lane).flatMap((control) => {
        const { signal, station } = control;
        const holds = canHalt(signal) && station >= from && station <= to;
        if (!holds || taken.has(signal)) return [];
        const line = this.#starts[i]! + station - from;
        return [
          { line, wait: line, lights: signal.kind === "light" ? [control] : [], stopSign: signal.kind === "stop" },
        ];
      }),
    );
  }
}

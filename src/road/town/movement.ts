import { type Box, boxesOverlap } from "../../geometry/box.js";
import type { Pose3 } from "../../geometry/pose.js";
import type { Lane, Signal, SignalKind, Turn } from "../../opendrive/network.js";
import { inJunction, isHairpin, trackOf } from "./track.js";

/** The car whose sweep makes a conflict: a van, with room to spare on each side. */
export const SWEPT = { length: 5.4, width: 2.6 } as const;
/** m: the step of the sweep, and how far before and after a movement it goes. */
const SWEEP_STEP = 0.5;
const SWEEP_BEFORE = 6;
const SWEEP_AFTER = 2;
/** m before a junction within which a signal belongs to it. */
const SIGNAL_REACH = 20;
/** m into a junction beyond which a sign holds where it stands, rather than at the way in. */
const SIGN_DEPTH = 12;
/** rad below which a movement goes straight on. */
const STRAIGHT = 0.6;
/** m of height that part a bridge from the road under it. */
export const SAME_LEVEL = 2;

/** A signal, and the station at which it holds. */
export interface Control {
  readonly signal: Signal;
  readonly station: number;
}

/** The stations of a car's centre between which it may touch a car on another movement. */
export interface Zone {
  readonly enter: number;
  readonly leave: number;
}

export interface Conflict {
  readonly other: Movement;
  readonly own: Zone;
  readonly theirs: Zone;
}

/** One way through a junction, from a lane that enters to one that leaves. Station 0 is where it enters. */
export class Movement {
  readonly lanes: readonly Lane[];
  /** All the movements of its junction, itself among them. */
  readonly siblings: readonly Movement[];
  /** The station of its first lane at which it starts. */
  readonly from: number;
  readonly length: number;
  /** rad on entering, and turned from there on, positive left. */
  readonly heading: number;
  readonly angle: number;
  readonly turn: Turn;
  /** m/s in its tightest bend. */
  readonly speed: number;
  readonly controls: readonly Control[];
  /** Those of its lights that point its way. */
  readonly lights: readonly Control[];
  #sweep: (Box & Pose3)[] | undefined;
  #conflicts: Conflict[] | undefined;
  #gate: number | undefined;

  /** A `stretch` makes it a part of one lane, driven straight on. */
  constructor(
    lanes: readonly Lane[],
    siblings: readonly Movement[],
    controlsOn: (lane: Lane) => readonly Control[],
    stretch?: { from: number; to: number },
  ) {
    const tracks = stretch ? [] : lanes.map(trackOf);
    this.lanes = lanes;
    this.siblings = siblings;
    this.from = stretch?.from ?? 0;
    this.heading = trackOf(lanes[0]!).heading[trackOf(lanes[0]!).segmentAt(this.from)]!;
    this.length = stretch ? stretch.to - stretch.from : tracks.reduce((sum, { length }) => sum + length, 0);
    this.angle = tracks.reduce((sum, { turn }) => sum + turn, 0);
    this.turn = Math.abs(this.angle) < STRAIGHT ? "straight" : this.angle > 0 ? "left" : "right";
    this.speed = Math.min(...tracks.map(({ slowest }) => slowest));
    this.controls = [...this.laneStarts()].flatMap(([lane, start]) =>
      controlsOn(lane)
        .map(({ signal, station }) => ({ signal, station: start + station }))
        .filter(({ signal, station }) => station >= -SIGNAL_REACH && (signal.kind === "light" || station < SIGN_DEPTH)),
    );
    const lights = this.controls.filter(({ signal }) => signal.kind === "light");
    const arrows = lights.filter(({ signal }) => signal.turns?.includes(this.turn));
    const round = lights.filter(({ signal }) => !signal.turns);
    this.lights = [arrows, round].find(({ length }) => length > 0) ?? lights;
  }

  has(kind: SignalKind): boolean {
    return this.controls.some(({ signal }) => signal.kind === kind);
  }

  /** Its own lanes and the last of its approach, each with the station at which it starts. */
  *laneStarts(): Generator<[Lane, number]> {
    let start = -this.from;
    for (const lane of this.lanes) {
      yield [lane, start];
      start += trackOf(lane).length;
    }
    start = -this.from;
    const seen = new Set<Lane>();
    for (let lane = this.lanes[0]!.predecessors[0]; lane && start > -SIGNAL_REACH; lane = lane.predecessors[0]) {
      if (inJunction(lane) || seen.has(lane)) return;
      seen.add(lane);
      start -= trackOf(lane).length;
      yield [lane, start];
    }
  }

  /** The station that the front of a waiting car stays behind: its stop line, or further back where others sweep. */
  get gate(): number {
    if (this.#gate === undefined) {
      const orders = this.controls.filter(({ signal }) => ["light", "stop", "yield"].includes(signal.kind));
      const painted = orders.length > 0 ? this.controls.filter(({ signal }) => signal.kind === "stopLine") : [];
      this.#gate = Math.min(
        0,
        ...[...orders, ...painted].map(({ station }) => station),
        ...this.conflicts.map(({ own }) => own.enter + SWEPT.length / 2),
      );
    }
    return this.#gate;
  }

  /** With every movement that crosses or joins it. Cars from one lane just follow each other, and hairpins go unused. */
  get conflicts(): readonly Conflict[] {
    this.#conflicts ??= this.siblings.flatMap((other) => {
      const own = this.sharesEntryWith(other) || other.lanes.some(isHairpin) ? undefined : this.#zoneWith(other);
      return own ? [{ other, own, theirs: other.#zoneWith(this)! }] : [];
    });
    return this.#conflicts;
  }

  sharesEntryWith({ lanes: [first] }: Movement): boolean {
    return first === this.lanes[0] || first!.predecessors.some((lane) => lane.successors.includes(this.lanes[0]!));
  }

  #zoneWith(other: Movement): Zone | undefined {
    const touches = (a: Box & Pose3): boolean =>
      other.#boxes().some((b) => boxesOverlap(a, b) && Math.abs(a.z - b.z) < SAME_LEVEL);
    const first = this.#boxes().findIndex(touches);
    if (first < 0) return undefined;
    const last = this.#boxes().findLastIndex(touches);
    return { enter: (first - 1) * SWEEP_STEP - SWEEP_BEFORE, leave: (last + 1) * SWEEP_STEP - SWEEP_BEFORE };
  }

  #boxes(): (Box & Pose3)[] {
    if (this.#sweep) return this.#sweep;
    const starts = [...this.laneStarts()].sort((a, b) => a[1] - b[1]);
    this.#sweep = [];
    for (let station = -SWEEP_BEFORE; station <= this.length + SWEEP_AFTER; station += SWEEP_STEP) {
      const [lane, start] = starts.findLast(([, from]) => from <= station) ?? starts[0]!;
      this.#sweep.push(trackOf(lane).poseAt(station - start, { x: 0, y: 0, z: 0, heading: 0, ...SWEPT }));
    }
    return this.#sweep;
  }
}

/** Every movement of the junction whose connecting lanes these are. */
export function movementsThrough(lanes: readonly Lane[], controlsOn: (lane: Lane) => readonly Control[]): Movement[] {
  const inside = new Set(lanes);
  const movements: Movement[] = [];
  const follow = (chain: readonly Lane[]): void => {
    const { successors } = chain.at(-1)!;
    const onward = successors.filter((lane) => inside.has(lane) && !chain.includes(lane));
    if (onward.length === 0 || successors.some((lane) => !inside.has(lane))) {
      movements.push(new Movement(chain, movements, controlsOn));
    }
    // The first branch is always followed, so that a junction tangled into a mesh costs a bounded time.
    for (const lane of movements.length < 4 * lanes.length ? onward : onward.slice(0, 1)) follow([...chain, lane]);
  };
  for (const lane of lanes) if (lane.predecessors.some((each) => !inside.has(each))) follow([lane]);
  return movements;
}

import { lerpAngle } from "../../geometry/angle.js";
import { clamp, lerp } from "../../geometry/scalar.js";
import type { LayerMessage, Member } from "../../record/format.js";
import type { LightColour } from "../../road/town/lights.js";
import {
  type LightChange,
  type Moment,
  PER_METRE,
  PER_RADIAN,
  type Reel,
  SERIES,
  type SeriesName,
  SHOT_COLUMNS,
  type Shot,
} from "../reel.js";
import { bytesOf } from "./dom.js";
import { Track } from "./track.js";

/** s on each side over which the camera's heading is the ego's mean, so that a lane change does not swing the road. */
const STEADYING = 3;

export interface Body extends Member {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly heading: number;
  readonly speed: number;
}

/** All that there is to draw at one time. */
export interface Still {
  readonly time: number;
  readonly ego: Body;
  readonly others: readonly Body[];
  /** x and y in turn. */
  readonly plan: readonly number[];
  readonly decision: string | undefined;
  readonly fallback: string | undefined;
  readonly lights: ReadonlyMap<string, LightColour>;
  readonly layers: readonly LayerMessage[];
}

/** The reels that the page has, joined. */
export class Film {
  readonly step: number;
  readonly events: Moment[] = [];
  /** null where there is no sample, as the charts want it. */
  readonly series = Object.fromEntries(SERIES.map((name) => [name, []])) as unknown as Record<
    SeriesName,
    (number | null)[]
  >;
  readonly #cast: Member[] = [];
  readonly #shots = new Track<Shot>();
  readonly #lights = new Track<LightChange>();
  readonly #layers = new Map<string, Track<LayerMessage>>();

  constructor(step: number) {
    this.step = step;
  }

  /** s of the last step. */
  get end(): number {
    return Math.max(0, this.series.speed.length - 1) * this.step;
  }

  append(reel: Reel): void {
    for (const member of reel.cast) this.#cast.push(member);
    for (const event of reel.events) this.events.push(event);
    for (const name of SERIES) {
      const values = this.series[name];
      // Jerk is known a step late, and belongs to the step before the one that brings it.
      const lateness = name === "jerk" ? 1 : 0;
      for (const value of new Float32Array(bytesOf(reel.series[name]).buffer)) {
        const index = values.push(null) - 1 - lateness;
        if (!Number.isNaN(value)) values[index] = value;
      }
    }
    this.#shots.append(reel.shots);
    this.#lights.append(reel.lights);
    for (const { name, packs } of reel.layers) {
      if (!this.#layers.has(name)) this.#layers.set(name, new Track());
      this.#layers.get(name)!.append(packs);
    }
  }

  valueAt(name: SeriesName, time: number): number | undefined {
    return this.series[name][Math.round(time / this.step)] ?? undefined;
  }

  steadyHeadingAt(time: number): number {
    const { heading } = this.series;
    const [centre, reach] = [time / this.step, STEADYING / this.step];
    let [x, y] = [0, 0];
    for (let i = Math.ceil(centre - reach); i < centre + reach; i++) {
      const angle = heading[clamp(i, 0, heading.length - 1)] ?? 0;
      const weight = 1 - Math.abs(i - centre) / reach;
      x += weight * Math.cos(angle);
      y += weight * Math.sin(angle);
    }
    return Math.atan2(y, x);
  }

  /** Undefined where the film has no picture. */
  async stillAt(time: number): Promise<Still | undefined> {
    const [from, to, change, ...layers] = await Promise.all([
      this.#shots.at(time),
      this.#shots.after(time),
      this.#lights.at(time),
      ...Array.from(this.#layers.values(), (track) => track.at(time)),
    ]);
    if (!from) return undefined;
    const starts = this.#bodiesOf(from);
    const ends = new Map((to ? this.#bodiesOf(to) : []).map((body) => [body.id, body]));
    const [ego, ...others] = starts.map((start) => {
      const end = ends.get(start.id);
      const elapsed = Math.max(0, time - from.time);
      return end ? between(start, end, elapsed, to!.time - from.time) : coast(start, elapsed);
    });
    return {
      time,
      ego: ego!,
      others,
      plan: from.plan.map((offset, i) => offset / PER_METRE + (i % 2 === 0 ? starts[0]!.x : starts[0]!.y)),
      decision: from.decision,
      fallback: from.fallback,
      lights: new Map(change?.lights),
      layers: layers.filter((layer) => layer !== undefined),
    };
  }

  #bodiesOf({ actors }: Shot): Body[] {
    return Array.from({ length: actors.length / SHOT_COLUMNS }, (_, row) => {
      const cell = (column: number): number => actors[row * SHOT_COLUMNS + column]!;
      const [x, y, z] = [cell(1) / PER_METRE, cell(2) / PER_METRE, cell(3) / PER_METRE];
      return { ...this.#cast[cell(0)]!, x, y, z, heading: cell(4) / PER_RADIAN, speed: cell(5) / PER_METRE };
    });
  }
}

/** Carries on at its speed, for a negative time too. */
function coast(body: Body, time: number): Body {
  const way = body.speed * time;
  return { ...body, x: body.x + way * Math.cos(body.heading), y: body.y + way * Math.sin(body.heading) };
}

/** Along the cubic Bézier curve that has both ends' velocities, which follows a bend where a chord would cut it. */
function between(start: Body, end: Body, elapsed: number, span: number): Body {
  const [t, u] = [elapsed / span, 1 - elapsed / span];
  const [second, third] = [coast(start, span / 3), coast(end, -span / 3)];
  const along = (axis: "x" | "y"): number =>
    u ** 3 * start[axis] + 3 * u * u * t * second[axis] + 3 * u * t * t * third[axis] + t ** 3 * end[axis];
  return {
    ...start,
    x: along("x"),
    y: along("y"),
    z: lerp(start.z, end.z, t),
    heading: lerpAngle(start.heading, end.heading, t),
    speed: lerp(start.speed, end.speed, t),
  };
}

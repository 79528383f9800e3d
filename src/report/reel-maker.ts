import { deflateSync } from "node:zlib";
import { norm } from "../geometry/scalar.js";
import { type Member, PLAN_COLUMNS } from "../record/format.js";
import { memberOf, type RecordedStep } from "../record/steps.js";
import type { Actor } from "../vehicle/actor.js";
import {
  type LightChange,
  type Moment,
  type Pack,
  PER_METRE,
  PER_RADIAN,
  type Reel,
  SERIES,
  type Shot,
} from "./reel.js";
import { SeriesTable } from "./series.js";

/** Characters of JSON in a pack: a few ms of work for a browser. */
const PACK_SIZE = 200_000;

class Packer {
  #packs: Pack[] = [];
  #items: string[] = [];
  #size = 0;
  #time = 0;

  add(time: number, json: string): void {
    if (this.#items.push(json) === 1) this.#time = time;
    this.#size += json.length;
    if (this.#size > PACK_SIZE) this.#pack();
  }

  take(): Pack[] {
    if (this.#items.length > 0) this.#pack();
    const packs = this.#packs;
    this.#packs = [];
    return packs;
  }

  #pack(): void {
    this.#packs.push({ time: this.#time, data: deflateSync(`[${this.#items}]`, { level: 2 }).toString("base64") });
    this.#items = [];
    this.#size = 0;
  }
}

/** Turns recorded steps into what a page replays. */
export class ReelMaker {
  readonly #castIndex = new Map<string, number>();
  readonly #shots = new Packer();
  readonly #lights = new Packer();
  readonly #layers = new Map<string, Packer>();
  #cast: Member[] = [];
  #events: Moment[] = [];
  #series = new SeriesTable();
  #lastLights = "";

  /** For every step, in order. */
  count(step: RecordedStep): void {
    this.#series.add(step);
    if (!step.record.lights) return;
    const change: LightChange = { time: step.record.time, lights: [...step.lights!] };
    const lights = change.lights.join();
    if (lights !== this.#lastLights) this.#lights.add(change.time, JSON.stringify(change));
    this.#lastLights = lights;
  }

  /** For the steps that are drawn, in order. Of too many actors, it keeps those nearest to the ego. */
  shoot({ record, actor, plan }: RecordedStep, mostActors = Infinity): void {
    const all = Array.from({ length: record.stateRows }, (_, row) => actor(row));
    const actors: number[] = [];
    for (const one of all.length > mostActors ? nearest(all, mostActors) : all) {
      const { x, y, z, heading, speed } = one;
      actors.push(this.#indexOf(one), whole(x), whole(y), whole(z), Math.round(heading * PER_RADIAN), whole(speed));
    }
    const rows = plan();
    const path: number[] = [];
    for (let at = 0; at < rows.length; at += PLAN_COLUMNS) path.push(whole(rows[at]!), whole(rows[at + 1]!));
    const { time, decision, fallback } = record;
    this.#shots.add(time, JSON.stringify({ time, actors, plan: path, decision, fallback } satisfies Shot));
  }

  /** `json` is a `LayerMessage`. */
  addLayer(name: string, time: number, json: string): void {
    const packer = this.#layers.get(name) ?? new Packer();
    this.#layers.set(name, packer);
    packer.add(time, json);
  }

  addEvent(event: Moment): void {
    this.#events.push(event);
  }

  /** All that has come since it was last taken. */
  take(): Reel {
    const series = SERIES.map((name) => [name, this.#series.base64(name)]);
    const reel: Reel = {
      cast: this.#cast,
      events: this.#events,
      series: Object.fromEntries(series),
      shots: this.#shots.take(),
      lights: this.#lights.take(),
      layers: Array.from(this.#layers, ([name, packer]) => ({ name, packs: packer.take() })),
    };
    this.#cast = [];
    this.#events = [];
    this.#series = new SeriesTable();
    return reel;
  }

  #indexOf(actor: Actor): number {
    if (!this.#castIndex.has(actor.id)) {
      this.#castIndex.set(actor.id, this.#castIndex.size);
      this.#cast.push(memberOf(actor));
    }
    return this.#castIndex.get(actor.id)!;
  }
}

function whole(metres: number): number {
  return Math.round(metres * PER_METRE);
}

/** The ego is the first, and stays so. */
function nearest(actors: Actor[], count: number): Actor[] {
  const ego = actors[0]!;
  const distance = ({ x, y }: Actor): number => norm(x - ego.x, y - ego.y);
  return actors.sort((a, b) => distance(a) - distance(b)).slice(0, count);
}

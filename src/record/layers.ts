import { z } from "zod";
import { MEGABYTE } from "../base/input-file.js";
import { log } from "../base/log.js";
import { clamp } from "../geometry/scalar.js";
import type { Layer } from "../planners/planner.js";
import type { Findings, Frame } from "../run/observer.js";
import { type LayerMessage, layerSchema } from "./format.js";
import { hundredths } from "./rounding.js";
import { severityOf } from "./severity.js";

/** A run of up to this many steps is drawn on each, and a longer one about this often. */
const DRAWINGS = 1200;
const LONGEST_STRIDE = 40;
/** Bytes of JSON for a whole run: for layers at their usual rate, and for those on top of it when there is trouble. */
const BUDGET = 10 * MEGABYTE;
const RESERVE = 4 * MEGABYTE;
/** Bytes a step that are worth drawing, even if they then turn out not to have changed. */
const EFFORT = 20_000;
/** A grid's neighbouring cells are alike, so it packs about this many times better than lines do. */
const GRID_PACKING = 8;
const MAX_LAYERS = 32;
const MAX_LAYER_BYTES = 8 * MEGABYTE;
/** m/s² of braking that counts as trouble, and steps for which trouble lasts. */
const HARD_BRAKING = 3;
const ALERT_STEPS = 40;

/** Steps between two drawings of a run that may last `steps`. */
export function strideFor(steps: number, longest: number): number {
  return clamp(Math.floor(steps / DRAWINGS), 1, longest);
}

export interface Drawing {
  readonly layer: LayerMessage;
  readonly json: string;
}

/** Asks a planner for its layers as often as a run can afford, and passes on those that have changed. */
export class LayerSampler {
  readonly #stride: number;
  readonly #bytesPerStep: number;
  /** The JSON of each layer that is showing, without its time. */
  readonly #showing = new Map<string, string>();
  #reserve = RESERVE;
  #step = -1;
  #due = 0;
  #rested = 0;
  #alertUntil = -1;
  #decision: string | undefined;
  #warned = false;

  constructor(steps: number) {
    this.#stride = strideFor(steps, LONGEST_STRIDE);
    this.#bytesPerStep = BUDGET / steps;
  }

  /** To be called on every step. */
  sample(frame: Frame, { events, acceleration }: Readonly<Findings>): Drawing[] {
    const step = ++this.#step;
    const { decision, fallback } = frame.plan;
    if (fallback || acceleration < -HARD_BRAKING || events.some(({ kind }) => severityOf(kind) !== "routine")) {
      this.#alertUntil = step + ALERT_STEPS;
    }
    const isDue = step >= this.#due;
    const isTelling = step <= this.#alertUntil || decision !== this.#decision;
    if (!isDue && !(isTelling && this.#reserve > 0 && step >= this.#rested)) return [];

    const drawings = this.#draw(frame);
    const bytes = drawings.reduce((sum, drawing) => sum + weightOf(drawing), 0);
    const effort = [...this.#showing.values()].reduce((sum, json) => sum + json.length, 0);
    this.#decision = decision;
    this.#rested = step + effort / EFFORT;
    if (isDue) this.#due = Math.max(this.#rested, step + Math.max(this.#stride, bytes / this.#bytesPerStep));
    else this.#reserve -= bytes;
    return drawings;
  }

  #draw(frame: Frame): Drawing[] {
    const drawn = this.#checked(frame.layers());
    // A layer that is no longer drawn is replaced by an empty one.
    const layers = new Map([...this.#showing.keys()].map((name): [string, Untimed] => [name, { name }]));
    for (const layer of drawn) if (layers.has(layer.name) || layers.size < MAX_LAYERS) layers.set(layer.name, layer);
    return [...layers.values()].flatMap((layer) => {
      const json = JSON.stringify(layer);
      if (json === this.#showing.get(layer.name)) return [];
      if (json.length > MAX_LAYER_BYTES) return this.#refuse(`it is larger than ${MAX_LAYER_BYTES / MEGABYTE} MB`);
      this.#showing.set(layer.name, json);
      return [{ layer: { time: frame.time, ...layer }, json: `{"time":${frame.time},${json.slice(1)}` }];
    });
  }

  #checked(layers: readonly Layer[]): Untimed[] {
    if (!Array.isArray(layers)) return this.#refuse("layers() must return a list");
    return layers.flatMap((layer) => {
      const { data, error } = givenSchema.safeParse(layer);
      return error
        ? this.#refuse(`${z.core.toDotPath(error.issues[0]!.path)}: ${error.issues[0]!.message}`)
        : [rounded(data)];
    });
  }

  /** A picture that is wrong is no reason to end a run. */
  #refuse(problem: string): [] {
    if (!this.#warned) log.warn(`a layer of the planner is left out (${problem}). See docs/reports.md.`);
    this.#warned = true;
    return [];
  }
}

type Untimed = Omit<LayerMessage, "time">;

const givenSchema = layerSchema.omit({ time: true }).extend({
  grid: layerSchema.shape.grid
    .unwrap()
    .extend({ cells: z.instanceof(Uint8Array) })
    .refine(({ cells, columns }) => cells.length % columns === 0, "cells must be whole rows")
    .optional(),
});

function rounded({ name, lines, grid }: z.infer<typeof givenSchema>): Untimed {
  return {
    name,
    lines: lines?.map(({ points, kind, label }) => ({ points: points.map(hundredths), kind, label })),
    grid: grid && { ...grid, cells: Buffer.from(grid.cells).toString("base64") },
  };
}

function weightOf({ layer, json }: Drawing): number {
  const cells = layer.grid?.cells.length ?? 0;
  return json.length - cells + cells / GRID_PACKING;
}

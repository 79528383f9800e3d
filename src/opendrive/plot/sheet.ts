import { markupText } from "../../base/markup.js";
import { clamp } from "../../geometry/scalar.js";
import type { Vertex } from "../outline.js";

/** The longer side of the drawing in pixels: enough that a browser's zoom makes a lane's id legible. */
const PIXELS = { least: 1400, perMetre: 1.5, most: 30_000 };
/** Pixels around the map, which hold the title, the key and the coordinates. */
const MARGIN = 70;
const LEAST_WIDTH = 900;
/** About how many grid lines cross the longer side. */
const GRID_LINES = 10;

/** The page. Its units are metres from its top left corner, since viewers lose the centimetres of UTM coordinates. */
export class Sheet {
  /** m that one pixel covers before zooming. */
  readonly pixel: number;
  readonly width: number;
  readonly height: number;
  readonly #left: number;
  readonly #top: number;

  constructor(vertices: Iterable<Vertex>) {
    let [west, east, south, north] = [Infinity, -Infinity, Infinity, -Infinity];
    for (const [x, y] of vertices) {
      [west, east, south, north] = [Math.min(west, x), Math.max(east, x), Math.min(south, y), Math.max(north, y)];
    }
    if (west > east) [west, east, south, north] = [0, 0, 0, 0];
    const extent = Math.max(east - west, north - south, 50);
    this.pixel = extent / clamp(extent * PIXELS.perMetre, PIXELS.least, PIXELS.most);
    const margin = MARGIN * this.pixel;
    this.width = Math.max(east - west + 2 * margin, LEAST_WIDTH * this.pixel);
    this.height = north - south + 2 * margin;
    this.#left = (west + east - this.width) / 2;
    this.#top = north + margin;
  }

  /** Of a point of the map. */
  place(x: number, y: number): [x: number, y: number] {
    return [x - this.#left, this.#top - y];
  }

  /** The `d` of a path. */
  trace(vertices: readonly Vertex[]): string {
    return `M${vertices.map(([x, y]) => this.place(x, y).map(short).join(" ")).join("L")}`;
  }

  /** Lines at round coordinates of the map, with their values. */
  grid(): string[] {
    const rough = Math.max(this.width, this.height) / GRID_LINES;
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * ([5, 2].find((multiple) => multiple * power <= rough) ?? 1);
    const ticks = (low: number, span: number): number[] =>
      Array.from({ length: Math.ceil(span / step) }, (_, i) => (Math.ceil(low / step) + i) * step);
    const gap = 4 * this.pixel;
    const eastings = ticks(this.#left, this.width).flatMap((value) => {
      const [x] = this.place(value, 0);
      return [
        tag("path", { d: `M${short(x)} 0V${short(this.height)}` }),
        text(`x ${value}`, x + gap, this.height - gap),
      ];
    });
    const northings = ticks(this.#top - this.height, this.height).flatMap((value) => {
      const [, y] = this.place(0, value);
      const clear = y > (MARGIN - 5) * this.pixel && y < this.height - 4 * gap;
      return clear ? [tag("path", { d: `M0 ${short(y)}H${short(this.width)}` }), text(`y ${value}`, gap, y - gap)] : [];
    });
    return [...eastings, ...northings];
  }
}

type Attributes = Record<string, string | number>;

/** An element around `inner`, which is markup already. */
export function tag(name: string, attributes: Attributes, inner?: string): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === "number" ? short(value) : markupText(value)}"`,
  );
  return `<${name}${written.join("")}${inner === undefined ? "/>" : `>${inner}</${name}>`}`;
}

export function text(words: string, x: number, y: number, attributes: Attributes = {}): string {
  return tag("text", { x, y, ...attributes }, markupText(words));
}

/** What a viewer shows while the pointer rests on the element that holds it. */
export function tooltip(words: string): string {
  return tag("title", {}, markupText(words));
}

/** To the centimetre. */
export function short(metres: number): number {
  return Math.round(metres * 100) / 100;
}

import type { Point } from "./camera.js";

const FONT = '11px system-ui, "Liberation Sans", sans-serif';
const HEIGHT = 16;
const PADDING = 4;
const LONGEST = 40;

interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

/** Writes labels, in CSS pixels, where they cover neither one another nor what has been kept clear. */
export class Labels {
  readonly #context: CanvasRenderingContext2D;
  readonly #frame: Box;
  readonly #taken: Box[] = [];

  constructor(context: CanvasRenderingContext2D, width: number, height: number) {
    this.#context = context;
    this.#frame = { x: 2, y: 2, width: width - 4, height: height - 4 };
    context.font = FONT;
    context.textBaseline = "middle";
  }

  keepClear(box: Box): void {
    this.#taken.push(box);
  }

  /** Centred on the first of `places` that has room, or not at all. */
  write(text: string, colour: string, places: Iterable<Point>): void {
    const context = this.#context;
    const short = text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text;
    const width = context.measureText(short).width + 2 * PADDING;
    for (const place of places) {
      const box = { x: place.x - width / 2, y: place.y - HEIGHT / 2, width, height: HEIGHT };
      if (!holds(this.#frame, box) || this.#taken.some((other) => overlap(other, box))) continue;
      this.#taken.push(box);
      context.fillStyle = "#0d1117d9";
      context.beginPath();
      context.roundRect(box.x, box.y, width, HEIGHT, 4);
      context.fill();
      context.fillStyle = colour;
      context.fillText(short, box.x + PADDING, place.y + 0.5);
      return;
    }
  }
}

function overlap(a: Box, b: Box): boolean {
  return a.x - 1 < b.x + b.width && b.x - 1 < a.x + a.width && a.y - 1 < b.y + b.height && b.y - 1 < a.y + a.height;
}

function holds(outer: Box, { x, y, width, height }: Box): boolean {
  return x >= outer.x && y >= outer.y && x + width <= outer.x + outer.width && y + height <= outer.y + outer.height;
}

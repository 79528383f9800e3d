import { lerp } from "../../geometry/scalar.js";
import type { LayerMessage } from "../../record/format.js";
import { Palette } from "../../record/look.js";
import { type Camera, type Point, trace } from "./camera.js";
import { bytesOf } from "./dom.js";
import type { Labels } from "./labels.js";

type Grid = NonNullable<LayerMessage["grid"]>;

/** Red, green and blue of each grid in turn, and how opaque its highest value is, out of 255. */
const GRID_TINTS = [
  [140, 125, 255],
  [255, 150, 80],
  [70, 200, 200],
] as const;
const GRID_OPACITY = 95;
/** Labels that are tried in one layer. More would not be read, and each is tested against all before it. */
const MOST_LABELS = 80;
/** From this many lines on, a layer is a thicket, and is drawn fine. */
const THICKET = 150;

export const palette = new Palette();
const gridNames: string[] = [];
const images = new WeakMap<Grid, OffscreenCanvas>();

export function tintOf(name: string): readonly number[] {
  if (!gridNames.includes(name)) gridNames.push(name);
  return GRID_TINTS[gridNames.indexOf(name) % GRID_TINTS.length]!;
}

export function paintGrid(context: CanvasRenderingContext2D, camera: Camera, { name, grid }: LayerMessage): void {
  if (!grid?.cells) return;
  const image = images.get(grid) ?? imageOf(grid, tintOf(name));
  images.set(grid, image);
  camera.place(context, grid);
  context.imageSmoothingEnabled = false;
  context.drawImage(image, 0, 0, image.width * grid.cellSize, image.height * grid.cellSize);
}

function imageOf({ cells, columns }: Grid, tint: readonly number[]): OffscreenCanvas {
  const values = bytesOf(cells);
  const pixels = new ImageData(columns, Math.ceil(values.length / columns));
  for (let i = 0; i < values.length; i++) {
    pixels.data.set(tint, 4 * i);
    pixels.data[4 * i + 3] = (values[i]! * GRID_OPACITY) / 255;
  }
  const image = new OffscreenCanvas(pixels.width, pixels.height);
  image.getContext("2d")!.putImageData(pixels, 0, 0);
  return image;
}

export function paintLines(context: CanvasRenderingContext2D, camera: Camera, { lines = [] }: LayerMessage): void {
  const paths = new Map<string, Path2D>();
  for (const { kind, points } of lines) {
    if (!paths.has(kind)) paths.set(kind, new Path2D());
    trace(paths.get(kind)!, points, 2, camera.centre);
  }
  context.save();
  camera.place(context, camera.centre);
  context.globalAlpha = lines.length < THICKET ? 0.85 : 0.55;
  context.lineWidth = (lines.length < THICKET ? 1.5 : 0.8) / camera.scale;
  for (const [kind, path] of paths) {
    context.strokeStyle = palette.of(kind);
    context.stroke(path);
  }
  context.restore();
}

export function labelLines(labels: Labels, camera: Camera, { lines = [] }: LayerMessage): void {
  for (const { kind, points, label } of lines.filter(({ label }) => label).slice(0, MOST_LABELS)) {
    labels.write(label!, palette.of(kind), backAlong(points, camera));
  }
}

/** Places on a line, from its end back: lines that share a start differ most at their ends. */
function* backAlong(points: readonly number[], camera: Camera): Generator<Point> {
  for (let i = points.length - 2; i >= 0; i -= 2) {
    const before = Math.max(0, i - 2);
    for (const share of [0, 1 / 3, 2 / 3]) {
      yield camera.toScreen(lerp(points[i]!, points[before]!, share), lerp(points[i + 1]!, points[before + 1]!, share));
    }
  }
}

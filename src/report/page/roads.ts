import { clamp, lerp, norm } from "../../geometry/scalar.js";
import type { Scenery } from "../../record/format.js";
import { DASHES, LIGHT_COLOURS, paintColour } from "../../record/look.js";
import { type Camera, type Point, trace } from "./camera.js";
import type { Body, Still } from "./film.js";

export const GROUND = "#151a21";
/** In the order in which they are painted. */
const AREA_COLOURS: Record<Scenery["areas"][number]["kind"], string> = {
  verge: "#1b232b",
  pavement: "#3d4653",
  shoulder: "#242b35",
  lane: "#2d3541",
  lot: "#2d3541",
  island: "#4a5564",
  spot: "#2c5a4a",
};
const KINDS = Object.keys(AREA_COLOURS);

/** m of height from which a thing is on another level, and how much more for each metre away: roads have slopes. */
const OTHER_LEVEL = 2.5;
const STEEPEST = 0.12;

export function isOnOtherLevel(ego: Body, x: number, y: number, z: number): boolean {
  return Math.abs(z - ego.z) > OTHER_LEVEL + STEEPEST * norm(x - ego.x, y - ego.y);
}

interface Shape {
  readonly points: readonly number[];
  /** The circle that holds it. */
  readonly centre: Point;
  readonly radius: number;
  readonly path: Path2D;
  paint(context: CanvasRenderingContext2D, pixel: number, still: Still): void;
}

/** Paints the scenery. Where roads cross, the ego's level is on top, so that a bridge never hides it. */
export class Roads {
  readonly #shapes: readonly Shape[];

  constructor({ areas, marks, signals }: Scenery) {
    const layered = areas.toSorted((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
    const isLot = ({ kind }: (typeof areas)[number]): boolean => KINDS.indexOf(kind) > KINDS.indexOf("lane");
    this.#shapes = [
      ...layered.filter((one) => !isLot(one)).map(area),
      ...marks.map(mark),
      ...layered.filter(isLot).map(area),
      ...signals.map(signal),
    ];
  }

  paint(context: CanvasRenderingContext2D, camera: Camera, still: Still): void {
    const { centre, reach } = camera;
    const seen = this.#shapes.filter(
      (shape) => norm(shape.centre.x - centre.x, shape.centre.y - centre.y) < reach + shape.radius,
    );
    const apart = new Set(seen.filter(({ points }) => isOnOtherLevel(still.ego, ...nearestPoint(points, still.ego))));
    for (const shape of [...apart, ...seen.filter((shape) => !apart.has(shape))]) {
      context.save();
      camera.place(context, shape.centre);
      shape.paint(context, 1 / camera.scale, still);
      context.restore();
    }
  }
}

function area({ kind, points }: Scenery["areas"][number]): Shape {
  const outline = shapeOf(points);
  outline.path.closePath();
  return {
    ...outline,
    paint(context, pixel) {
      context.fillStyle = AREA_COLOURS[kind];
      context.fill(outline.path);
      // The stroke closes the hairline that smoothing leaves between two lanes.
      const edge = kind === "spot" ? LIGHT_COLOURS.green : kind === "lot" ? paintColour("kerb") : AREA_COLOURS[kind];
      stroke(context, outline.path, edge, pixel);
    },
  };
}

function mark({ colour, width, dashed, points }: Scenery["marks"][number]): Shape {
  const line = shapeOf(points);
  return {
    ...line,
    paint(context, pixel) {
      // A line thinner than a pixel is drawn a pixel wide and fainter.
      context.globalAlpha = clamp(width / pixel, 0.25, 0.8);
      context.setLineDash(dashed ? DASHES : []);
      stroke(context, line.path, paintColour(colour), Math.max(width, pixel));
    },
  };
}

function signal({ id, kind, points }: Scenery["signals"][number]): Shape {
  const bar = shapeOf(points);
  return {
    ...bar,
    paint(context, pixel, { lights }) {
      const light = kind === "light" ? lights.get(id) : undefined;
      context.setLineDash(kind === "yield" ? [0.5, 0.35] : []);
      const colour = light ? LIGHT_COLOURS[light] : paintColour(kind === "light" ? "kerb" : "white");
      stroke(context, bar.path, colour, Math.max(light ? 0.6 : 0.35, 2 * pixel));
    },
  };
}

function stroke(context: CanvasRenderingContext2D, path: Path2D, colour: string, width: number): void {
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke(path);
}

function shapeOf(points: readonly number[]): Omit<Shape, "paint"> {
  const middle = (axis: number): number => {
    const values = points.filter((_, i) => i % 3 === axis);
    return (Math.min(...values) + Math.max(...values)) / 2;
  };
  const centre = { x: middle(0), y: middle(1) };
  let radius = 0;
  for (let i = 0; i < points.length; i += 3)
    radius = Math.max(radius, norm(points[i]! - centre.x, points[i + 1]! - centre.y));
  const path = new Path2D();
  trace(path, points, 3, centre);
  return { points, centre, radius, path };
}

/** The point of a line that is nearest in plan. */
function nearestPoint(points: readonly number[], { x, y }: Point): [x: number, y: number, z: number] {
  let best: [number, number, number] = [points[0]!, points[1]!, points[2]!];
  let least = Infinity;
  for (let i = 3; i < points.length; i += 3) {
    const [fromX, fromY] = [points[i - 3]!, points[i - 2]!];
    const [dx, dy] = [points[i]! - fromX, points[i + 1]! - fromY];
    const along = clamp(((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    const distance = norm(fromX + along * dx - x, fromY + along * dy - y);
    if (distance >= least) continue;
    least = distance;
    best = [fromX + along * dx, fromY + along * dy, lerp(points[i - 1]!, points[i + 2]!, along)];
  }
  return best;
}

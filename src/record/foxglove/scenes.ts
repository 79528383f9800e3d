// A run as Foxglove's own messages, which its 3D panel draws as they are.
import type { CubePrimitive, FrameTransform, Grid, Point3, SceneUpdate } from "@foxglove/schemas";
import { lerp, norm } from "../../geometry/scalar.js";
import type { Lights } from "../../road/town/lights.js";
import type { Frame } from "../../run/observer.js";
import { type Actor, EGO_ID } from "../../vehicle/actor.js";
import type { LayerMessage, Scenery } from "../format.js";
import * as look from "../look.js";
import { hundredths } from "../rounding.js";
import { keyPoints } from "../steps.js";
import { colour, LINE_LIST, LINE_STRIP, line, MAP_FRAME, ORIGIN, orientation, scene, stamp } from "./primitives.js";

/** m above the road at which plans and layers float, so that the marks do not flicker through them. */
const LIFT = 0.2;
const UINT8 = 1;

const EGO = colour(look.EGO_COLOUR);
const OTHERS = Object.fromEntries(Object.entries(look.ACTOR_COLOURS).map(([kind, hex]) => [kind, colour(hex)]));
const PLAN = colour(look.PLAN_COLOUR);
const FALLBACK = colour(look.FALLBACK_COLOUR);

export function mapScene({ areas, marks, signals }: Scenery): SceneUpdate {
  const edge = colour(look.paintColour("kerb"), 0.5);
  const outlines = areas.filter(({ kind }) => kind !== "verge" && kind !== "shoulder" && kind !== "pavement");
  // A viewer makes an object of each primitive, so all the lines that look alike go into one list.
  const painted = groupBy(marks, (mark) => mark.colour).map(([name, alike]) => {
    const ends = alike.flatMap(({ points, dashed }) => (dashed ? dashes : segments)(vertices(points)));
    return line(LINE_LIST, ends, colour(look.paintColour(name)), 0.15);
  });
  const loops = outlines.flatMap(({ points }) => segments(vertices([...points, ...points.slice(0, 3)])));
  const bars = signals.filter(({ kind }) => kind !== "light").flatMap(({ points }) => vertices(points));
  const lines = [
    line(LINE_LIST, loops, edge, 0.04),
    ...painted,
    line(LINE_LIST, bars, colour(look.paintColour("white")), 0.4),
  ];
  return scene("map", 0, { lines: lines.filter(({ points }) => points.length > 0) });
}

export function lightsScene(time: number, { signals }: Scenery, lights: Lights): SceneUpdate {
  const lines = Object.entries(look.LIGHT_COLOURS).flatMap(([name, hex]) => {
    const ends = signals.filter(({ id }) => lights.get(id) === name).flatMap(({ points }) => vertices(points));
    return ends.length > 0 ? [line(LINE_LIST, ends, colour(hex), 0.6)] : [];
  });
  return scene("lights", time, { lines });
}

export function actorsScene({ time, ego, actors }: Frame): SceneUpdate {
  return scene("actors", time, { cubes: [ego, ...actors].map(cube) });
}

function cube({ id, kind, x, y, z, heading, pitch, length, width, height }: Actor): CubePrimitive {
  return {
    pose: { position: point(x, y, z + height / 2), orientation: orientation(heading, pitch) },
    size: point(length, width, height),
    color: id === EGO_ID ? EGO : OTHERS[kind]!,
  };
}

export function egoTransform({ time, ego }: Frame): FrameTransform {
  return {
    timestamp: stamp(time),
    parent_frame_id: MAP_FRAME,
    child_frame_id: EGO_ID,
    translation: point(ego.x, ego.y, ego.z),
    rotation: orientation(ego.heading, 0),
  };
}

/** Plans and layers have no height of their own, and are drawn at the ego's. */
export function planScene({ time, ego, plan }: Frame): SceneUpdate {
  const points = keyPoints(plan.trajectory).map(({ x, y }) => point(x, y, ego.z + LIFT));
  const lines = points.length > 1 ? [line(LINE_STRIP, points, plan.fallback ? FALLBACK : PLAN, 0.5)] : [];
  return scene("plan", time, { lines });
}

export function layerScene(
  { time, name, lines = [] }: LayerMessage,
  ground: number,
  palette: look.Palette,
): SceneUpdate {
  const primitives = groupBy(lines, ({ kind }) => kind).map(([kind, alike]) => {
    const list = line(LINE_LIST, [], colour(palette.of(kind), 0.8), 0.1);
    for (const { points } of alike) {
      for (let i = 0; i + 1 < points.length; i += 2) {
        const count = list.points.push(point(points[i]!, points[i + 1]!, ground + LIFT));
        if (i > 0) list.indices.push(count - 2, count - 1);
      }
    }
    return list;
  });
  return scene(name, time, { lines: primitives.filter(({ indices }) => indices.length > 0) });
}

/** JSON carries a grid's bytes as base64. */
export function layerGrid({ time, grid }: LayerMessage, ground: number): Omit<Grid, "data"> & { data: string } {
  const { x = 0, y = 0, cellSize = 1, columns = 1, cells = "AA==" } = grid ?? {};
  return {
    timestamp: stamp(time),
    frame_id: MAP_FRAME,
    pose: { ...ORIGIN, position: point(x, y, ground) },
    column_count: columns,
    cell_size: { x: cellSize, y: cellSize },
    row_stride: columns,
    cell_stride: 1,
    fields: [{ name: "value", offset: 0, type: UINT8 }],
    data: cells,
  };
}

function point(x: number, y: number, z: number): Point3 {
  return { x: hundredths(x), y: hundredths(y), z: hundredths(z) };
}

function vertices(flat: readonly number[]): Point3[] {
  return Array.from({ length: flat.length / 3 }, (_, i) => point(flat[3 * i]!, flat[3 * i + 1]!, flat[3 * i + 2]!));
}

/** The two ends of each piece. */
function segments(strip: readonly Point3[]): Point3[] {
  return strip.slice(1).flatMap((to, i) => [strip[i]!, to]);
}

function dashes(strip: readonly Point3[]): Point3[] {
  const [paint, gap] = look.DASHES;
  const ends: Point3[] = [];
  let dashStart = 0;
  for (const [i, to] of strip.slice(1).entries()) {
    const from = strip[i]!;
    const length = norm(to.x - from.x, to.y - from.y);
    const at = (s: number): Point3 =>
      point(lerp(from.x, to.x, s / length), lerp(from.y, to.y, s / length), lerp(from.z, to.z, s / length));
    if (length === 0) continue;
    for (; dashStart < length; dashStart += paint + gap) {
      ends.push(at(Math.max(0, dashStart)), at(Math.min(length, dashStart + paint)));
      if (dashStart + paint > length) break;
    }
    dashStart -= length;
  }
  return ends;
}

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups];
}

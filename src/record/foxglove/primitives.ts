import type { Color, LinePrimitive, Point3, Pose, Quaternion, SceneEntity, SceneUpdate, Time } from "@foxglove/schemas";
import { tenThousandths } from "../rounding.js";

/** The frame of everything that is drawn: OpenDRIVE's own. */
export const MAP_FRAME = "map";

export const LINE_STRIP = 0;
export const LINE_LIST = 2;

export const ORIGIN: Pose = { position: { x: 0, y: 0, z: 0 }, orientation: { x: 0, y: 0, z: 0, w: 1 } };
const FOR_EVER = { sec: 0, nsec: 0 };

export function stamp(time: number): Time {
  const nanoseconds = Math.round(time * 1e9);
  return { sec: Math.floor(nanoseconds / 1e9), nsec: nanoseconds % 1e9 };
}

/** From `#rrggbb`. */
export function colour(hex: string, alpha = 1): Color {
  const part = (at: number): number => Math.round(Number.parseInt(hex.slice(at, at + 2), 16) / 2.55) / 100;
  return { r: part(1), g: part(3), b: part(5), a: alpha };
}

/** Nose up is a negative turn about y, which points left. */
export function orientation(heading: number, pitch: number): Quaternion {
  const [sinYaw, cosYaw] = [Math.sin(heading / 2), Math.cos(heading / 2)];
  const [sinPitch, cosPitch] = [Math.sin(-pitch / 2), Math.cos(pitch / 2)];
  return {
    x: tenThousandths(-sinYaw * sinPitch),
    y: tenThousandths(cosYaw * sinPitch),
    z: tenThousandths(sinYaw * cosPitch),
    w: tenThousandths(cosYaw * cosPitch),
  };
}

/** `thickness` is in m. */
export function line(type: LinePrimitive["type"], points: Point3[], color: Color, thickness: number): LinePrimitive {
  return { type, pose: ORIGIN, thickness, scale_invariant: false, points, color, colors: [], indices: [] };
}

type Shapes = Partial<Pick<SceneEntity, "cubes" | "lines">>;

/** One entity, which replaces the last of the same id on its topic. So what has gone needs no deletion. */
export function scene(id: string, time: number, { cubes = [], lines = [] }: Shapes): SceneUpdate {
  const entity: SceneEntity = {
    timestamp: stamp(time),
    frame_id: MAP_FRAME,
    id,
    lifetime: FOR_EVER,
    frame_locked: true,
    metadata: [],
    arrows: [],
    cubes,
    spheres: [],
    cylinders: [],
    lines,
    triangles: [],
    texts: [],
    models: [],
  };
  return { deletions: [], entities: [entity] };
}

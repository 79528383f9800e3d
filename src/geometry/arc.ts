import { wrapAngle } from "./angle.js";
import type { Pose } from "./pose.js";
import { norm } from "./scalar.js";

/** A piece of a circle or of a straight line. */
export interface Arc {
  /** 1/m, positive when the centre is on the left. */
  readonly curvature: number;
  /** m, negative backwards. */
  readonly travel: number;
}

/** Writes the pose at the end of an arc into `out`, which may be `from`. */
export function alongArc<T extends Pose>(from: Pose, curvature: number, travel: number, out: T): T {
  const half = (curvature * travel) / 2;
  const chord = Math.abs(half) < 1e-9 ? travel : (travel * Math.sin(half)) / half;
  out.x = from.x + chord * Math.cos(from.heading + half);
  out.y = from.y + chord * Math.sin(from.heading + half);
  out.heading = wrapAngle(from.heading + 2 * half);
  return out;
}

/** The two arcs with chords of equal length that join two poses, unless they would loop or turn too tightly. */
export function biarc(from: Pose, to: Pose, direction: 1 | -1, maxCurvature: number): [Arc, Arc] | undefined {
  const dx = direction * (to.x - from.x);
  const dy = direction * (to.y - from.y);
  const bearing = Math.atan2(dy, dx);
  const leaving = wrapAngle(from.heading - bearing);
  const arriving = wrapAngle(to.heading - bearing);
  if (Math.abs(leaving) > Math.PI / 2 || Math.abs(arriving) > Math.PI / 2) return undefined;
  // Each chord makes this angle with the line between the poses.
  const bend = (leaving - arriving) / 4;
  const chord = norm(dx, dy) / (2 * Math.cos(bend));
  const arcs: [Arc, Arc] = [overChord(chord, bend - leaving, direction), overChord(chord, arriving + bend, direction)];
  return Math.abs(arcs[0].curvature) <= maxCurvature && Math.abs(arcs[1].curvature) <= maxCurvature ? arcs : undefined;
}

function overChord(chord: number, halfTurn: number, direction: number): Arc {
  const travel = direction * (Math.abs(halfTurn) < 1e-9 ? chord : (chord * halfTurn) / Math.sin(halfTurn));
  return { curvature: (2 * halfTurn) / travel, travel };
}

import type { Pose } from "./pose.js";

/** Five-point Gauss–Legendre quadrature on [0, 1]. */
export const GAUSS_NODES = Float64Array.of(
  0.046910077030668,
  0.2307653449471585,
  0.5,
  0.7692346550528415,
  0.953089922969332,
);
export const GAUSS_WEIGHTS = Float64Array.of(
  0.1184634425280945,
  0.2393143352496832,
  0.2844444444444444,
  0.2393143352496832,
  0.1184634425280945,
);

/** rad. One quadrature over this much turning is good to about 1e-9 of the length. */
const TURN_PER_PIECE = 0.25;

/**
 * The pose `length` m along a clothoid whose curvature starts at `curvature` (1/m) and grows by `sharpness` (1/m²).
 * Lines and arcs are clothoids of no sharpness, and take a closed form. The heading is not wrapped; `out` may be `start`.
 */
export function followClothoid(start: Pose, curvature: number, sharpness: number, length: number, out: Pose): void {
  const heading = start.heading;
  let x = 0;
  let y = 0;
  if (sharpness === 0) {
    // By the chord, which stays exact as the curvature goes to zero.
    const half = (curvature * length) / 2;
    const chord = half === 0 ? length : (length * Math.sin(half)) / half;
    x = chord * Math.cos(heading + half);
    y = chord * Math.sin(heading + half);
  } else {
    // Quadrature, since Fresnel integrals lose their digits where a clothoid is nearly an arc.
    const sharpest = Math.max(Math.abs(curvature), Math.abs(curvature + sharpness * length));
    const pieces = 1 + Math.floor((sharpest * Math.abs(length)) / TURN_PER_PIECE);
    const step = length / pieces;
    for (let piece = 0; piece < pieces; piece++) {
      for (let i = 0; i < GAUSS_NODES.length; i++) {
        const s = (piece + GAUSS_NODES[i]!) * step;
        const angle = heading + s * (curvature + (sharpness * s) / 2);
        x += GAUSS_WEIGHTS[i]! * step * Math.cos(angle);
        y += GAUSS_WEIGHTS[i]! * step * Math.sin(angle);
      }
    }
  }
  out.x = start.x + x;
  out.y = start.y + y;
  out.heading = heading + length * (curvature + (sharpness * length) / 2);
}

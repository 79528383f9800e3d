const TURN = 2 * Math.PI;

/** The same direction within [−π, π]. */
export function wrapAngle(angle: number): number {
  return angle >= -Math.PI && angle <= Math.PI ? angle : angle - TURN * Math.round(angle / TURN);
}

/** Interpolates the short way round. */
export function lerpAngle(from: number, to: number, fraction: number): number {
  return wrapAngle(from + wrapAngle(to - from) * fraction);
}

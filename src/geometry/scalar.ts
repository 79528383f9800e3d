export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}

export function lerp(from: number, to: number, fraction: number): number {
  return from + (to - from) * fraction;
}

/** Length of a plane vector. `Math.hypot` guards against overflow that metres never reach, at ten times the cost. */
export function norm(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}

/** Solves `matrix · out = rhs` for a row-major 3×3 matrix by Cramer's rule. False when it is singular. */
export function solve3(matrix: Float64Array, rhs: Float64Array, out: Float64Array): boolean {
  const a = matrix[0]!;
  const b = matrix[1]!;
  const c = matrix[2]!;
  const d = matrix[3]!;
  const e = matrix[4]!;
  const f = matrix[5]!;
  const g = matrix[6]!;
  const h = matrix[7]!;
  const i = matrix[8]!;
  const scale = 1 / (a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g));
  if (!Number.isFinite(scale)) return false;
  const x = rhs[0]!;
  const y = rhs[1]!;
  const z = rhs[2]!;
  out[0] = scale * (x * (e * i - f * h) + y * (c * h - b * i) + z * (b * f - c * e));
  out[1] = scale * (x * (f * g - d * i) + y * (a * i - c * g) + z * (c * d - a * f));
  out[2] = scale * (x * (d * h - e * g) + y * (b * g - a * h) + z * (a * e - b * d));
  return true;
}

/** To the centimetre, for what is only drawn. Short numbers print faster and pack better. */
export function hundredths(value: number): number {
  return Math.round(value * 100) / 100;
}

/** For angles and quaternions. */
export function tenThousandths(value: number): number {
  return Math.round(value * 1e4) / 1e4;
}

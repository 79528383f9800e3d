/** The standard normal's 97.5th percentile, for a two-sided 95% interval. */
const Z = 1.959963984540054;

export class PassRate {
  runs = 0;
  passed = 0;

  add(passed: boolean): void {
    this.runs++;
    if (passed) this.passed++;
  }

  get rate(): number {
    return this.passed / this.runs;
  }

  /** Wilson's 95% score interval, which unlike the normal one stays honest at 0 and 100%. */
  get interval(): [number, number] {
    const { runs, passed } = this;
    const centre = passed + Z ** 2 / 2;
    const spread = Z * Math.sqrt((passed * (runs - passed)) / runs + Z ** 2 / 4);
    return [
      passed === 0 ? 0 : (centre - spread) / (runs + Z ** 2),
      passed === runs ? 1 : (centre + spread) / (runs + Z ** 2),
    ];
  }

  toJSON(): object {
    return { runs: this.runs, passed: this.passed, interval: this.interval.map((end) => Number(end.toFixed(4))) };
  }
}

/** Rounded, but never up to 100% or down to 0%. */
export function percent(share: number): string {
  const rounded = Math.round(1000 * share) / 10;
  return `${share > 0 && share < 1 ? Math.min(99.9, Math.max(0.1, rounded)) : rounded}%`;
}

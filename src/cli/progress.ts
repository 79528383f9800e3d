/** ms between two drawings, and characters of bar. */
const REDRAW = 200;
const WIDTH = 24;

/** A bar with the time left, on standard error. It draws nothing unless that is a terminal. */
export class ProgressBar {
  readonly #began = performance.now();
  #drawn = this.#began;

  /** `label` is asked for only when the bar is drawn. */
  update(share: number, label: () => string): void {
    if (!process.stderr.isTTY) return;
    const now = performance.now();
    if (now - this.#drawn < REDRAW || share <= 0) return;
    this.#drawn = now;
    const bar = "█".repeat(Math.round(WIDTH * Math.min(1, share))).padEnd(WIDTH, "░");
    const left = clock((((now - this.#began) / 1000) * (1 - share)) / share);
    const line = `${bar} ${label()}, ${left} left`;
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }

  clear(): void {
    if (this.#drawn > this.#began) process.stderr.write("\r\x1b[K");
  }
}

export function clock(seconds: number): string {
  const whole = Math.max(0, Math.round(seconds));
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

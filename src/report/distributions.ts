import { lerp } from "../geometry/scalar.js";
import { html, type Markup } from "./html.js";

/** Parts that a distribution is cut into. */
const QUANTILES = 200;
/** The drawing, in its own units. */
const WIDTH = 380;
const HEIGHT = 190;
const PLOT = { left: 40, right: WIDTH - 14, top: 8, bottom: HEIGHT - 22 };

/** From the least sample to the greatest. Empty where there are none. */
export function quantilesOf(samples: Float32Array): number[] {
  const sorted = samples.filter(Number.isFinite).sort();
  if (sorted.length === 0) return [];
  return Array.from({ length: QUANTILES + 1 }, (_, i) => {
    const rank = (i / QUANTILES) * (sorted.length - 1);
    return lerp(sorted[Math.floor(rank)]!, sorted[Math.ceil(rank)]!, rank % 1);
  });
}

export interface Curve {
  readonly name: string;
  readonly colour: string;
  readonly quantiles: readonly number[];
}

/**
 * Cumulative distributions over one another, as SVG. Unlike histograms they need no bins, and a spike at zero does not
 * flatten the rest. The axis leaves out the outer half per cent on each side, which the table's extremes give.
 */
export function distributionChart(title: string, all: readonly Curve[]): Markup {
  const curves = all.filter(({ quantiles }) => quantiles.length > 0);
  if (curves.length === 0) return html`<p class="muted">No samples.</p>`;
  const ticks = ticksFor(
    Math.min(...curves.map(({ quantiles }) => quantiles[1]!)),
    Math.max(...curves.map(({ quantiles }) => quantiles[QUANTILES - 1]!)),
  );
  const x = (value: number): string =>
    lerp(PLOT.left, PLOT.right, (value - ticks[0]!) / (ticks.at(-1)! - ticks[0]!)).toFixed(1);
  const y = (share: number): string => lerp(PLOT.bottom, PLOT.top, share).toFixed(1);
  const across = [0, 0.25, 0.5, 0.75, 1].map(
    (share) => html`<path class="rule" d="M${PLOT.left} ${y(share)}H${PLOT.right}"/>
<text x="${PLOT.left - 6}" y="${y(share)}" dy="4" text-anchor="end">${share * 100}%</text>`,
  );
  const upright = ticks.map(
    (tick) => html`<path class="rule" d="M${x(tick)} ${PLOT.top}V${PLOT.bottom}"/>
<text x="${x(tick)}" y="${HEIGHT - 6}" text-anchor="middle">${String(tick).replace("-", "−")}</text>`,
  );
  const lines = curves.map(({ name, colour, quantiles }) => {
    const points = quantiles.map((value, i) => `${x(value)},${y(i / QUANTILES)}`).slice(1, -1);
    return html`<polyline stroke="${colour}" points="${points.join(" ")}"><title>${name}</title></polyline>`;
  });
  return html`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title}">${across}${upright}${lines}</svg>`;
}

/** Round numbers that span a range. */
function ticksFor(low: number, high: number): number[] {
  const rough = Math.max(high - low, 0.01) / 6;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough)!;
  const first = Math.floor(low / step);
  const count = Math.max(1, Math.ceil(high / step) - first);
  return Array.from({ length: count + 1 }, (_, i) => Number(((first + i) * step).toPrecision(6)));
}

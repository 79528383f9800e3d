import { html, type Markup } from "../../report/html.js";
import { type PassRate, percent } from "../pass-rate.js";
import type { HeatMap, Scale } from "../tally.js";
import { fraction, intervalText } from "./tables.js";

export const CHART_CSS = `
.rates { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 360px), 1fr)); gap: 14px 32px; align-items: start }
.rates th, .rates td { padding-block: 3px; overflow-wrap: anywhere }
.rates td.track { width: 45% }
.track div { position: relative; height: 10px; border-radius: 5px; background: var(--ground) }
.track span, .track i { position: absolute; height: 10px; border-radius: 5px; background: var(--accent) }
.track span { opacity: 0.3 }
.track i { width: 10px; margin-left: -5px }
.heat:not([hidden]) { display: flex; flex-wrap: wrap; gap: 14px 32px }
.heat table { width: auto; border-collapse: separate; border-spacing: 2px; font-size: 12px }
.heat caption { font-size: 14px; font-weight: 600; text-align: left }
.heat th { color: var(--muted); text-align: center }
.heat tbody th { text-align: right }
.heat td, .heat tr > td:last-child { min-width: 44px; padding: 7px 6px; border-radius: 4px; text-align: center; white-space: nowrap }
.shade { background: color-mix(in oklab, #2166ac calc(var(--rate) * 100%), #f4a55a); color: #111 }
.shade.dark { color: #fff }
select { margin-left: 6px; max-width: 100%; font: inherit; letter-spacing: 0 }
`;

export const CHART_SCRIPT = `
for (const select of document.querySelectorAll("select")) {
  const maps = select.closest("div").querySelectorAll(".heat");
  select.addEventListener("change", () => maps.forEach((map, i) => (map.hidden = i !== select.selectedIndex)));
}
`;

/** The pass rate above which a cell is dark enough to need white figures. */
const DARK = 0.65;

/** For each axis, the pass rate of each value as a dot within its interval. */
export function rateCharts(scales: readonly Scale[]): Markup {
  const charts = scales.map(({ name, labels, rates }) => {
    const rows = rates.map((rate, i) => rate.runs > 0 && rateRow(labels[i]!, rate));
    return html`<table><thead><tr><th scope="col" colspan="4">${name}</th></tr></thead><tbody>${rows}</tbody></table>`;
  });
  return html`<div class="rates">${charts}</div>`;
}

function rateRow(label: string, rate: PassRate): Markup {
  const [low, high] = rate.interval;
  return html`<tr><th scope="row">${label}</th>
<td class="track"><div role="img" aria-label="${intervalText(rate)}" title="${intervalText(rate)}">
<span style="left:${percent(low)};width:${percent(high - low)}"></span><i style="left:${percent(rate.rate)}"></i></div></td>
<td class="number">${percent(rate.rate)}</td><td class="number muted">${fraction(rate)}</td></tr>\n`;
}

/** The first is shown, and a menu leads to the others. */
export function heatMaps(maps: readonly HeatMap[]): Markup {
  const options = maps.map(({ x, y }) => html`<option>${x.name} and ${y.name}</option>`);
  const all = maps.map((map, i) => {
    const panels = [...map.panels].map(([planner, cells]) => panel(map, planner, cells));
    return html`<section class="heat" ${i > 0 && "hidden"}>${panels}</section>`;
  });
  return html`<div><h3><label>Runs that passed, over <select autocomplete="off">${options}</select></label></h3>${all}</div>`;
}

function panel({ x, y }: HeatMap, planner: string, cells: ReadonlyMap<number, PassRate>): Markup {
  const rows = y.labels.map((label, row) => {
    const line = x.labels.map((_, column) => cell(cells.get(row * x.labels.length + column)));
    return html`<tr><th scope="row">${label}</th>${line}</tr>\n`;
  });
  return html`<div class="scroll"><table><caption>${planner}</caption>
<thead><tr><th></th><th scope="colgroup" colspan="${x.labels.length}">${x.name}</th></tr>
<tr><th scope="col">${y.name}</th>${x.labels.map((label) => html`<th scope="col">${label}</th>`)}</tr></thead>
<tbody>${rows}</tbody></table></div>`;
}

function cell(rate: PassRate | undefined): Markup {
  if (!rate) return html`<td class="muted">-</td>`;
  const hint = `${percent(rate.rate)}; 95% interval ${intervalText(rate)}`;
  const style = `--rate:${rate.rate.toFixed(2)}`;
  return html`<td class="shade ${rate.rate > DARK && "dark"}" style="${style}" title="${hint}">${fraction(rate)}</td>`;
}

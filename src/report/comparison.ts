import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { REPORT_FILE } from "../record/run-folder.js";
import { METRIC_UNITS, type Metric, type MetricName, type Summary } from "../run/summary.js";
import { distributionChart, quantilesOf } from "./distributions.js";
import { html, type Markup, page } from "./html.js";
import { CHARTED } from "./reel.js";
import type { SavedRun } from "./saved-run.js";
import { badge, criterionFigure, mark, totals } from "./sections.js";
import { SeriesTable } from "./series.js";
import { METRIC_TITLES, metricText } from "./wording.js";

/** Okabe and Ito's colours, which stay apart for the colour-blind. Further runs get hues by the golden angle. */
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"];
const STATISTICS: readonly (keyof Metric)[] = ["min", "p1", "p50", "p99", "max"];

interface Column {
  readonly summary: Summary;
  readonly name: string;
  readonly colour: string;
  readonly link: string;
  /** In the order of CHARTED. */
  readonly quantiles: readonly number[][];
}

/** Runs side by side, for a file at `path`. It links to the report in each run's folder. */
export function comparisonPage(runs: readonly SavedRun[], path: string): string {
  const names = namesOf(runs.map(({ folder }) => resolve(folder)));
  const columns = runs.map((run, i): Column => {
    const parts = relative(dirname(resolve(path)), join(resolve(run.folder), REPORT_FILE)).split(sep);
    const colour = COLOURS[i] ?? `hsl(${Math.round(i * 137.5) % 360} 55% 50%)`;
    const link = parts.map(encodeURIComponent).join("/");
    return { summary: run.summary, name: names[i]!, colour, link, quantiles: distributionsOf(run) };
  });
  const passed = runs.filter(({ summary }) => summary.status === "passed").length;
  const body = html`<header><h1>${runs.length} runs compared</h1><p class="muted">${passed} of them passed.</p></header>
<section class="card"><div class="scroll">${table(columns)}</div></section>
<section class="card">
<div class="title"><h2>Distributions</h2><span class="muted">The share of steps at or under each value</span></div>
<p class="facts">${columns.map((column) => html`<span>${swatch(column)}${column.name}${column.quantiles[0]!.length === 0 && " (not recorded)"}</span> `)}</p>
<div class="distributions">${CHARTED.map((name, i) => chart(name, i, columns))}</div>
</section>`;
  return page(`${runs.length} runs compared`, body);
}

/** Each folder's own name, unless two share one: then their paths from where they part. */
function namesOf(folders: readonly string[]): string[] {
  const names = folders.map((folder) => basename(folder));
  if (new Set(names).size === new Set(folders).size) return names;
  let shared = dirname(folders[0]!);
  while (shared !== dirname(shared) && !folders.every((folder) => folder.startsWith(shared + sep)))
    shared = dirname(shared);
  return folders.map((folder) => relative(shared, folder));
}

function distributionsOf({ recording }: SavedRun): number[][] {
  const series = new SeriesTable();
  for (const entry of recording?.entries() ?? []) {
    if (entry.type === "steps") for (const step of entry.steps) series.add(step);
  }
  return CHARTED.map((name) => quantilesOf(series.column(name)));
}

function swatch({ colour }: Column): Markup {
  return html`<i class="swatch" style="background: ${colour}"></i>`;
}

function chart(name: MetricName, index: number, columns: readonly Column[]): Markup {
  const curves = columns.map((column) => ({ ...column, quantiles: column.quantiles[index]! }));
  return html`<figure><figcaption>${METRIC_TITLES[name]} <span class="muted">${METRIC_UNITS[name]}</span></figcaption>
${distributionChart(METRIC_TITLES[name], curves)}</figure>`;
}

function table(columns: readonly Column[]): Markup {
  const row = (title: Markup | string, cell: (summary: Summary) => Markup | string | number): Markup =>
    html`<tr><th scope="row">${title}</th>${columns.map(({ summary }) => html`<td>${cell(summary)}</td>`)}</tr>`;
  const criteria = new Set(columns.flatMap(({ summary }) => summary.criteria.map(({ name }) => name)));
  const metrics = (Object.keys(METRIC_TITLES) as MetricName[]).map((name) =>
    row(html`${METRIC_TITLES[name]} <span class="muted">${METRIC_UNITS[name]}</span>`, ({ metrics }) =>
      spread(STATISTICS.map((statistic) => metricText(name, metrics[name]?.[statistic]))),
    ),
  );
  return html`<table class="comparison">
<thead><tr><td></td>${columns.map((column) => html`<th scope="col">${swatch(column)}<a href="${column.link}">${column.name}</a></th>`)}</tr></thead>
<tbody>
${row("Verdict", ({ status }) => badge(status))}
${(["scenario", "map", "planner", "world", "seed"] as const).map((key) => row(key[0]!.toUpperCase() + key.slice(1), (summary) => summary[key]))}
</tbody>
<tbody>${[...criteria].map((name) => row(name, (summary) => criterionCell(summary, name)))}</tbody>
<tbody>${Object.keys(totals(columns[0]!.summary)).map((name) => row(name, (summary) => totals(summary)[name]!))}</tbody>
<tbody><tr class="statistics muted"><td></td>${columns.map(() => html`<td>${spread(STATISTICS)}</td>`)}</tr>${metrics}</tbody>
</table>`;
}

function spread(cells: readonly string[]): Markup {
  return html`<span class="spread">${cells.map((cell, i) => html`<span title="${STATISTICS[i]}">${cell}</span> `)}</span>`;
}

function criterionCell({ criteria }: Summary, name: string): Markup | string {
  const criterion = criteria.find((one) => one.name === name);
  if (!criterion) return "–";
  return html`<span class="${criterion.passed ? "passed" : "failed"}" title="${criterion.reason}">${mark(criterion)} ${criterionFigure(criterion)}</span>`;
}

// The parts of a run's page that need no script.
import type { Head } from "../record/format.js";
import { type Criterion, METRIC_UNITS, type MetricName, type Summary } from "../run/summary.js";
import { html, type Markup } from "./html.js";
import { clockText, METRIC_TITLES, metricText } from "./wording.js";

const COLUMNS = ["min", "p1", "p50", "mean", "p99", "max"] as const;

export function badge(status: string): Markup {
  return html`<span class="badge ${status}">${status}</span>`;
}

export function heading(run: Head["identity"], status: string, description: string): Markup {
  const facts = { map: run.map, planner: run.planner, world: run.world, seed: run.seed };
  return html`<header>
<h1>${badge(status)}<span>${run.scenario}</span></h1>
${description !== "" && html`<p>${description}</p>`}
<p class="facts">${Object.entries(facts).map(([name, value]) => html`<span>${name} <b>${value}</b></span> `)}</p>
</header>`;
}

export function verdict(summary: Summary, description: string): Markup {
  const failed = summary.criteria.filter(({ passed }) => !passed);
  const held = summary.criteria.filter(({ passed }) => passed);
  const ending = `Ended at ${clockText(summary.simulatedSeconds)} because ${summary.ending.replace(/\.$/, "")}.`;
  return html`${heading(summary, summary.status, description)}
<section class="card">
<h2>Criteria</h2>
<ul class="criteria">${[...failed, ...held].map(criterionItem)}</ul>
<p class="${summary.status === "aborted" ? "notice aborted" : "muted"}">${ending}</p>
</section>
<section class="card"><h2>Totals</h2><dl class="tiles">${Object.entries(totals(summary)).map(tile)}</dl></section>`;
}

export function criterionFigure({ value, limit }: Criterion): string {
  const short = (figure: number): number => Number(figure.toFixed(3));
  return `${value === null ? "none" : short(value)}${limit === null ? "" : ` (limit ${short(limit)})`}`;
}

export function mark({ passed }: Criterion): Markup {
  return html`<span class="mark" role="img" aria-label="${passed ? "passed" : "failed"}">${passed ? "✓" : "✕"}</span>`;
}

function criterionItem(criterion: Criterion): Markup {
  const { name, passed, time, reason } = criterion;
  const jump = time !== undefined && html`<a href="#t=${time}" data-time="${time}">at ${clockText(time)}</a> `;
  return html`<li class="${passed ? "passed" : "failed"}">
${mark(criterion)} <b>${name}</b> <span class="muted">${criterionFigure(criterion)}</span>
${!passed && html`<span class="reason">${jump}${reason}</span>`}
</li>`;
}

export function totals(summary: Summary): Record<string, string | number> {
  const { distance, wallSeconds } = summary;
  return {
    Distance: distance < 1000 ? `${distance.toFixed(0)} m` : `${(distance / 1000).toFixed(2)} km`,
    Simulated: `${summary.simulatedSeconds} s`,
    // A killed run never said how long it took.
    "Wall time": wallSeconds > 0 ? `${wallSeconds.toFixed(1)} s` : "–",
    "Lane changes": summary.laneChanges,
    Fallbacks: summary.fallbacks,
    Collisions: summary.collisions,
    "At fault": summary.atFaultCollisions,
    "Agent collisions": summary.agentCollisions,
  };
}

function tile([name, value]: [string, string | number]): Markup {
  return html`<div><dt>${name}</dt><dd>${value}</dd></div>`;
}

export function figures({ metrics }: Summary): Markup {
  const rows = (Object.keys(METRIC_TITLES) as MetricName[]).map((name) => {
    const cells = COLUMNS.map((column) => html`<td class="number">${metricText(name, metrics[name]?.[column])}</td>`);
    return html`<tr><th scope="row">${METRIC_TITLES[name]} <span class="muted">${METRIC_UNITS[name]}</span></th>${cells}</tr>`;
  });
  return html`<h2>Figures</h2>
<div class="scroll"><table>
<thead><tr><td></td>${COLUMNS.map((column) => html`<th scope="col" class="number">${column}</th>`)}</tr></thead>
<tbody>${rows}</tbody>
</table></div>`;
}

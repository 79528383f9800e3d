import { existsSync } from "node:fs";
import { join } from "node:path";
import { html, type Markup, page } from "../../report/html.js";
import { FILES, failureFiles } from "../folder.js";
import type { Overview, Problem } from "../overview.js";
import { percent } from "../pass-rate.js";
import type { Tally } from "../tally.js";
import { CHART_CSS, CHART_SCRIPT, heatMaps, rateCharts } from "./charts.js";
import { rerunCommand } from "./command.js";
import { baselineText, counted, intervalText, meansTable, plannerTable, type Table, totalsText } from "./tables.js";

const CSS = `
.group { display: grid; grid-template-columns: minmax(0, 1fr); gap: 20px }
.group > header > h2 { margin: 0; color: var(--ink); font-size: 18px; letter-spacing: 0; text-transform: none; overflow-wrap: anywhere }
h3 { margin: 0 0 6px; color: var(--muted); font-size: 12px; letter-spacing: 0.06em; text-transform: uppercase }
tr.published { border-top: 0; color: var(--muted); font-style: italic }
tr.published td { padding-top: 0 }
.problems { margin: 0; padding: 0; list-style: none }
.problems li { padding: 9px 0; border-top: 1px solid var(--rule); overflow-wrap: anywhere }
.problems code { padding: 2px 6px; border-radius: 5px; background: var(--ground); font-size: 12px; user-select: all }
`;

/** One file, but for its links to the replays beside it. */
export function sweepPage(overview: Overview, folder: string): string {
  const { sweep, status, rate, problems, problemCount, simulatedSeconds } = overview;
  const against = baselineText(overview);
  const hours = simulatedSeconds / 3600;
  const simulated = hours >= 1 ? `${hours.toFixed(1)} h` : `${simulatedSeconds.toFixed(0)} s`;
  const body = html`<header>
<h1>${sweep.name} <span class="badge ${status === "incomplete" ? "aborted" : status}">${status}</span></h1>
${sweep.description !== "" && html`<p class="muted">${sweep.description}</p>`}
<p><b>${totalsText(overview)}.</b>
${rate.runs > 0 && `That is ${percent(rate.rate)}, with a 95% interval of ${intervalText(rate)}, in ${simulated} of driving.`}</p>
${against && html`<p><b>${against}.</b></p>`}
<p>${problemCount > 0 && html`<a href="#failures">Failures</a> · `}<a href="${FILES.csv}">CSV</a> ·
<a href="${FILES.json}">JSON</a> · <a href="${FILES.junit}">JUnit</a></p>
</header>
${overview.tallies.map(groupCard)}
${
  problemCount > 0 &&
  html`<section class="card" id="failures"><h2>${counted(problemCount, "failure")}</h2>
<ol class="problems">${problems.map((problem) => problemItem(problem, overview, folder))}</ol>
${problemCount > problems.length && html`<p class="muted">${problemCount - problems.length} more are in ${FILES.csv}.</p>`}
</section>`
}`;
  return page(`${sweep.name}: ${status}`, body, { css: CSS + CHART_CSS, script: CHART_SCRIPT });
}

function groupCard(tally: Tally): Markup {
  const { name, description } = tally.group;
  const means = meansTable(tally);
  return html`<section class="card group">
<header><h2>${name}</h2>${description !== "" && html`<p class="muted">${description}</p>`}</header>
<div><h3>Runs that passed, in all and by criterion</h3>${tableOf(plannerTable(tally))}</div>
${means && html`<div><h3>Means</h3>${tableOf(means)}</div>`}
${tally.heatMaps.length > 0 && heatMaps(tally.heatMaps)}
${tally.scales.length > 0 && html`<div><h3>Pass rates, with 95% intervals</h3>${rateCharts(tally.scales)}</div>`}
</section>`;
}

function tableOf({ head, rows, textColumns, note }: Table): Markup {
  const kind = (i: number): string => (i < textColumns ? "" : "number");
  const lines = rows.map(({ cells, isPublished }) => {
    const all = cells.map((cell, i) => html`<td class="${kind(i)}">${cell}</td>`);
    return html`<tr class="${isPublished && "published"}">${all}</tr>\n`;
  });
  return html`<div class="scroll"><table>
<thead><tr>${head.map((cell, i) => html`<th scope="col" class="${kind(i)}">${cell}</th>`)}</tr></thead>
<tbody>${lines}</tbody></table></div>${note && html`<p class="muted">${note}</p>`}`;
}

function problemItem(
  { index, status, title, reason, counts }: Problem,
  { baseline }: Overview,
  folder: string,
): Markup {
  const { replay } = failureFiles(index);
  const label = baseline ? (counts ? "worse" : "known") : counts ? status : "allowed";
  const tone = !counts ? "" : status === "aborted" ? "aborted" : "failed";
  const link = existsSync(join(folder, replay)) && html`<a href="${replay}">Replay</a> `;
  return html`<li><span class="badge ${tone}">${label}</span> <b>${title}</b> <span class="muted">run ${index + 1}</span>
<p>${reason}</p><p>${link}<code>${rerunCommand(folder, index)}</code></p></li>\n`;
}

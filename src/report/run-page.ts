import { randomUUID } from "node:crypto";
import { log } from "../base/log.js";
import { printable } from "../base/text.js";
import type { Head } from "../record/format.js";
import type { Recording } from "../record/recording.js";
import type { Summary } from "../run/summary.js";
import { asset, html, jsonScript, type Markup, page } from "./html.js";
import { chartsMarkup, keysMarkup, playerMarkup } from "./player-markup.js";
import { type ReplayData, SERIES } from "./reel.js";
import { ReelMaker } from "./reel-maker.js";
import { figures, verdict } from "./sections.js";
import { Surroundings } from "./surroundings.js";
import { failureTimes, Thinning } from "./thinning.js";
import { clockText } from "./wording.js";

export interface ReplayPage {
  readonly title: string;
  readonly verdict: Markup;
  readonly figures: Markup;
  readonly data: ReplayData;
  readonly note?: string | undefined;
}

/** The page that a report and the live view share. */
export function replayPage({ title, verdict, figures, data, note }: ReplayPage): string {
  const body = html`<div id="verdict">${verdict}</div>
${playerMarkup(note)}
<div class="details">${chartsMarkup()}<div><section class="card" id="figures">${figures}</section>${keysMarkup()}</div></div>
${jsonScript("replay-data", data)}`;
  return page(title, body, { script: asset("main.js"), connects: !data.reel });
}

/** report.html, in pieces. The charts grow with the run, and joining them into the page would copy them four times. */
export function runPage(summary: Summary, recording: Recording | undefined): string[] {
  const title = `${summary.scenario}: ${summary.status}`;
  const replay = recording && readReplay(summary, recording);
  if (replay) {
    const { description, data, note } = replay;
    const { series } = data.reel!;
    const columns: string[] = [];
    const mark = randomUUID();
    for (const name of SERIES) {
      columns.push(series[name]);
      Object.assign(series, { [name]: mark });
    }
    const frame = replayPage({ title, verdict: verdict(summary, description), figures: figures(summary), data, note });
    return frame.split(mark).flatMap((piece, i) => [piece, columns[i] ?? ""]);
  }
  const body = html`<div id="verdict">${verdict(summary, "")}</div>
<section class="card">${figures(summary)}</section>
<p class="muted">There is no replay, because no step of this run was recorded.</p>`;
  return [page(title, body)];
}

function readReplay(
  summary: Summary,
  recording: Recording,
): (Pick<ReplayPage, "data" | "note"> & { description: string }) | undefined {
  const maker = new ReelMaker();
  const surroundings = new Surroundings();
  let head: Head | undefined;
  let thinning!: Thinning;
  let end: number | undefined;
  for (const entry of recording.entries()) {
    if (entry.type === "head") {
      head = entry.head;
      thinning = new Thinning(maker, summary, head.step);
    } else if (entry.type === "event") {
      maker.addEvent(entry.event);
      thinning.notice(entry.event);
    } else if (entry.type === "layer") {
      maker.addLayer(entry.name, entry.time, entry.json);
    } else if (entry.type === "steps") {
      for (const step of entry.steps) {
        maker.count(step);
        thinning.add(step);
        end = step.record.time;
      }
      if (entry.steps[0]) surroundings.visit(entry.steps[0].actor(0));
    }
  }
  if (recording.damage)
    log.warn(`${printable(recording.path)}: is read only as far as its damage: ${recording.damage}.`);
  if (!head || end === undefined) return undefined;
  thinning.finish();
  const opening = failureTimes(summary)[0] ?? 0;
  return {
    description: head.scenario.description,
    data: { step: head.step, opening, scenery: surroundings.crop(head.scenery), reel: maker.take() },
    note: noteOn(thinning, end < summary.simulatedSeconds - head.step / 2 ? end : undefined),
  };
}

function noteOn({ widestStride: stride, fewestActors }: Thinning, earlyEnd: number | undefined): string | undefined {
  const notes = [
    earlyEnd !== undefined && `The recording is cut short or damaged, so the replay stops at ${clockText(earlyEnd)}.`,
    stride > 1 &&
      `Away from failures, the replay keeps as few as one step in ${stride} and interpolates the rest. Charts and figures use every step.`,
    fewestActors !== undefined && `In a crowd it keeps only the nearest ${fewestActors} actors.`,
  ];
  return notes.filter(Boolean).join(" ") || undefined;
}

import { html, type Markup } from "./html.js";

const SPEEDS = [0.25, 0.5, 1, 2, 5, 10, 30];
const KEYS = {
  Space: "play or pause",
  "← →": "1 s, or 10 s with Shift",
  ", .": "one step",
  "Home End": "start, end",
  "P N": "previous, next event",
  "[ ]": "slower, faster",
  "+ −": "zoom",
  F: "follow the ego",
  M: "turn with the ego",
};

/** The elements that `page/main.ts` brings to life. */
export function playerMarkup(note: string | undefined): Markup {
  return html`<div class="replay">
<section class="card player" aria-label="Replay">
  <div class="stage">
    <canvas id="scene" role="img" aria-label="The road from above"></canvas>
    <div class="readout"><b id="speed-now"></b> <span id="decision"></span><small id="position"></small></div>
    <div class="tools">
      <button type="button" id="follow" aria-pressed="true" title="Follow the ego (F)">Follow</button>
      <button type="button" id="turn" aria-pressed="true" title="Turn with the ego, or keep north up (M)">Turn</button>
      <button type="button" id="zoom-out" aria-label="Zoom out">−</button>
      <button type="button" id="zoom-in" aria-label="Zoom in">+</button>
    </div>
    <div class="legend" id="legend"></div>
  </div>
  <div class="transport">
    <button type="button" id="play" aria-label="Play"></button>
    <span id="clock"></span>
    <div class="timeline"><div id="ticks"></div><input type="range" id="scrub" aria-label="Time" min="0" max="0"></div>
    <select id="rate" aria-label="Speed of the replay">
      ${SPEEDS.map((speed) => html`<option value="${speed}"${speed === 1 && " selected"}>${speed}×</option>`)}
    </select>
  </div>
</section>
<section class="card happenings">
  <div class="title"><h2>Events</h2><select id="kinds" aria-label="Kind of event"></select></div>
  <ol id="events"></ol>
</section>
</div>
${note !== undefined && html`<p class="muted note">${note}</p>`}
<noscript><p class="notice aborted">The replay and the charts need JavaScript.</p></noscript>`;
}

export function chartsMarkup(): Markup {
  return html`<section class="card">
<div class="title"><h2>Charts</h2><span class="muted">Click to seek, drag to zoom, double-click to reset</span></div>
<div id="charts"></div>
</section>`;
}

export function keysMarkup(): Markup {
  const rows = Object.entries(KEYS).map(
    ([keys, action]) => html`<dt>${keys.split(" ").map((key) => html`<kbd>${key}</kbd>`)}</dt><dd>${action}</dd>`,
  );
  return html`<section class="card keys"><h2>Keys</h2><dl>${rows}</dl></section>`;
}

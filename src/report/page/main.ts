// The script of a report and of the live view.
import { clamp } from "../../geometry/scalar.js";
import type { Reel, ReplayData } from "../reel.js";
import { Charts } from "./charts.js";
import { Controls } from "./controls.js";
import { byId } from "./dom.js";
import { EventList } from "./events.js";
import { Film } from "./film.js";
import { listenForGestures } from "./gestures.js";
import { followRun } from "./live.js";
import { Playhead } from "./playhead.js";
import { Scene } from "./scene.js";

/** The picture spans about this many seconds at the ego's top speed, between these metres. */
const SPAN = { seconds: 6, least: 70, most: 140 };
/** s that the live view stays behind the run, so that it never waits for the next reel. */
const LIVE_LAG = 0.5;

const data: ReplayData = JSON.parse(byId("replay-data").textContent);
const film = new Film(data.step);
const playhead = new Playhead(film, show);
const scene = new Scene(data.scenery, playhead.refresh);
const charts = new Charts(film, (time) => playhead.seek(time));
const events = new EventList(film);
const controls = new Controls(film, playhead, scene.camera, events);
listenForGestures(scene.canvas, scene.camera, playhead.refresh);

async function show(): Promise<void> {
  const { time } = playhead;
  scene.paint(await film.stillAt(time), film.steadyHeadingAt(time));
  scene.canvas.dataset.shown = time.toFixed(2);
  charts.show(time);
  events.show(time);
  controls.show();
}

function load(reels: readonly Reel[]): void {
  const isFirst = film.series.speed.length === 0;
  for (const reel of reels) film.append(reel);
  charts.load();
  events.load();
  if (!isFirst) return;
  const topSpeed = film.series.speed.reduce((top: number, speed) => Math.max(top, speed ?? 0), 0);
  scene.camera.span =
    clamp(SPAN.seconds * topSpeed, SPAN.least, SPAN.most) * (scene.canvas.clientWidth < 600 ? 0.7 : 1);
  // In a car park the ego turns all the time, and the lot is easier to read if it stays put.
  scene.camera.turns = !data.scenery.areas.some(({ kind }) => kind === "lot");
}

/** The s in an address that ends in `#t=12.5`. */
function timeInAddress(): number | undefined {
  const time = /^#t=(\d+(\.\d+)?)$/.exec(location.hash)?.[1];
  return time === undefined ? undefined : Number(time);
}

async function watchLive(): Promise<void> {
  playhead.growing = playhead.playing = true;
  await followRun(({ reels }) => {
    const wasAtEnd = playhead.playing && film.end - playhead.time < 2 * LIVE_LAG;
    if (reels.length > 0) load(reels);
    if (wasAtEnd && film.end - playhead.time > 2 * LIVE_LAG) playhead.seek(film.end - LIVE_LAG);
    playhead.refresh();
  });
  playhead.growing = false;
}

addEventListener("hashchange", () => playhead.stopAt(timeInAddress() ?? playhead.time));
if (data.reel) {
  load([data.reel]);
  playhead.seek(timeInAddress() ?? data.opening);
} else {
  void watchLive();
}

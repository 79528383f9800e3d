import { clamp } from "../../geometry/scalar.js";
import type { Film } from "./film.js";

/** The one cursor that the scene, the charts and the events share. */
export class Playhead {
  time = 0;
  rate = 1;
  playing = false;
  /** While a live run goes on, playing waits at the end for more. */
  growing = false;
  readonly #film: Film;
  readonly #show: () => Promise<void>;
  #stale = false;
  #running = false;

  /** `show` draws the page for the current state. */
  constructor(film: Film, show: () => Promise<void>) {
    this.#film = film;
    this.#show = show;
  }

  /** To the nearest step. */
  seek(time: number): void {
    const { step, end } = this.#film;
    this.time = clamp(Math.round(time / step) * step, 0, end);
    this.refresh();
  }

  /** To look at one moment. */
  stopAt(time: number): void {
    this.playing = false;
    this.seek(time);
  }

  toggle(): void {
    this.playing = !this.playing;
    this.seek(this.playing && !this.growing && this.time >= this.#film.end ? 0 : this.time);
  }

  /** Has the page drawn again, once for any number of calls before the next frame. */
  readonly refresh = (): void => {
    this.#stale = true;
    if (!this.#running) void this.#run();
  };

  async #run(): Promise<void> {
    this.#running = true;
    try {
      let before: number | undefined;
      while (this.#stale || this.playing) {
        const now = await new Promise(requestAnimationFrame);
        if (this.playing) this.#advance((now - (before ?? now)) / 1000);
        before = now;
        this.#stale = false;
        await this.#show();
      }
    } finally {
      this.#running = false;
    }
  }

  #advance(seconds: number): void {
    this.time = Math.min(this.time + seconds * this.rate, this.#film.end);
    if (this.time === this.#film.end && !this.growing) this.playing = false;
  }
}

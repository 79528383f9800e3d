import { clamp } from "../../geometry/scalar.js";
import { clockText } from "../wording.js";
import type { Camera } from "./camera.js";
import { byId } from "./dom.js";
import type { EventList } from "./events.js";
import type { Film } from "./film.js";
import type { Playhead } from "./playhead.js";

const ZOOM = 1.4;

/** The buttons, the slider and the keys. */
export class Controls {
  readonly #film: Film;
  readonly #playhead: Playhead;
  readonly #camera: Camera;
  readonly #scrub = byId<HTMLInputElement>("scrub");
  readonly #rate = byId<HTMLSelectElement>("rate");
  #lastClicked: Element | null = null;

  constructor(film: Film, playhead: Playhead, camera: Camera, events: EventList) {
    this.#film = film;
    this.#playhead = playhead;
    this.#camera = camera;
    const actions = this.#actions(events);
    for (const [id, key] of Object.entries({ play: " ", follow: "f", turn: "m", "zoom-in": "+", "zoom-out": "-" })) {
      byId(id).addEventListener("click", () => {
        actions.get(key)!(false);
        playhead.refresh();
      });
    }
    this.#scrub.step = String(film.step);
    this.#scrub.addEventListener("input", () => playhead.seek(this.#scrub.valueAsNumber));
    this.#rate.addEventListener("change", () => this.#shiftRate(0));
    this.#shiftRate(0);
    document.addEventListener("click", (event) => this.#jump(event));
    document.addEventListener("pointerdown", ({ target }) => {
      this.#lastClicked = (target as Element).closest("button");
    });
    document.addEventListener("keydown", (event) => {
      const action = actions.get(event.key.toLowerCase());
      if (!action || event.ctrlKey || event.metaKey || event.altKey || this.#belongsToTarget(event)) return;
      event.preventDefault();
      action(event.shiftKey);
      playhead.refresh();
    });
  }

  show(): void {
    const { time, playing } = this.#playhead;
    const { end } = this.#film;
    this.#scrub.max = end.toFixed(6);
    this.#scrub.value = time.toFixed(6);
    this.#scrub.ariaValueText = clockText(time);
    byId("clock").textContent = `${clockText(time)} / ${clockText(end)}`;
    byId("play").ariaLabel = playing ? "Pause" : "Play";
    byId("follow").ariaPressed = String(this.#camera.follows);
    byId("turn").ariaPressed = String(this.#camera.turns);
  }

  /** By key, as `player-markup.ts` lists them. */
  #actions(events: EventList): Map<string, (shift: boolean) => void> {
    const [playhead, camera, film] = [this.#playhead, this.#camera, this.#film];
    const toEvent = (direction: -1 | 1): void =>
      playhead.stopAt(events.beside(playhead.time, direction) ?? playhead.time);
    return new Map<string, (shift: boolean) => void>([
      [" ", () => playhead.toggle()],
      ["arrowleft", (shift) => playhead.seek(playhead.time - (shift ? 10 : 1))],
      ["arrowright", (shift) => playhead.seek(playhead.time + (shift ? 10 : 1))],
      [",", () => playhead.stopAt(playhead.time - film.step)],
      [".", () => playhead.stopAt(playhead.time + film.step)],
      ["home", () => playhead.seek(0)],
      ["end", () => playhead.seek(film.end)],
      ["p", () => toEvent(-1)],
      ["n", () => toEvent(1)],
      ["[", () => this.#shiftRate(-1)],
      ["]", () => this.#shiftRate(1)],
      ["+", () => camera.zoom(ZOOM)],
      ["=", () => camera.zoom(ZOOM)],
      ["-", () => camera.zoom(1 / ZOOM)],
      ["f", () => Object.assign(camera, { follows: !camera.follows })],
      ["m", () => Object.assign(camera, { turns: !camera.turns })],
    ]);
  }

  /** A list needs its keys. So does a button that was reached by keyboard, but not one that merely was clicked last. */
  #belongsToTarget({ target, key }: KeyboardEvent): boolean {
    if (target instanceof HTMLSelectElement) return !["[", "]", " "].includes(key);
    return key === " " && target instanceof HTMLButtonElement && target !== this.#lastClicked;
  }

  #shiftRate(places: number): void {
    const rate = this.#rate;
    rate.selectedIndex = clamp(rate.selectedIndex + places, 0, rate.length - 1);
    this.#playhead.rate = Number(rate.value);
  }

  #jump({ target }: MouseEvent): void {
    const time = (target as Element).closest<HTMLElement>("[data-time]")?.dataset.time;
    if (time === undefined) return;
    this.#camera.follows = true;
    this.#playhead.stopAt(Number(time));
    byId("scene").scrollIntoView({ block: "nearest" });
  }
}

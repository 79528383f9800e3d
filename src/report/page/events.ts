import { severityOf } from "../../record/severity.js";
import type { Moment } from "../reel.js";
import { clockText } from "../wording.js";
import { byId, element } from "./dom.js";
import type { Film } from "./film.js";
import { indexAt } from "./track.js";

/** Rows that are made at first, and on each request for more. */
const PAGE = 300;
/** Places on the timeline that can hold a tick. */
const TICKS = 400;

/** The list of events and their ticks on the timeline. A row's `data-time` makes it a jump. */
export class EventList {
  readonly #film: Film;
  readonly #list = byId("events");
  readonly #kinds = byId<HTMLSelectElement>("kinds");
  #listed: readonly Moment[] = [];
  #known = -1;
  #rows = PAGE;
  #current: Element | undefined;

  constructor(film: Film) {
    this.#film = film;
    this.#kinds.addEventListener("change", () => this.#fill());
  }

  /** Takes in what the film has now. */
  load(): void {
    if (this.#known !== this.#film.events.length) {
      this.#known = this.#film.events.length;
      this.#offerKinds();
      this.#fill();
    }
    this.#tick();
  }

  /** Marks the latest event, and scrolls the list, but not the page, to it. */
  show(time: number): void {
    const index = indexAt(this.#listed, time);
    const row = index < this.#rows ? (this.#list.children[index] as HTMLElement | undefined) : undefined;
    if (row === this.#current) return;
    this.#current?.removeAttribute("aria-current");
    this.#current = row;
    if (!row) return;
    row.ariaCurrent = "true";
    const { scrollTop, clientHeight } = this.#list;
    const isSeen = row.offsetTop >= scrollTop && row.offsetTop + row.offsetHeight <= scrollTop + clientHeight;
    if (!isSeen) this.#list.scrollTop = row.offsetTop - clientHeight / 2;
  }

  /** The s of the nearest listed event before or after a time. */
  beside(time: number, direction: -1 | 1): number | undefined {
    const index = direction > 0 ? indexAt(this.#listed, time) + 1 : indexAt(this.#listed, time - this.#film.step / 2);
    return this.#listed[index]?.time;
  }

  #offerKinds(): void {
    const { events } = this.#film;
    const counts = new Map<string, number>();
    for (const { kind } of events) counts.set(kind, (counts.get(kind) ?? 0) + 1);
    const chosen = this.#kinds.value;
    const options = Array.from(counts, ([kind, count]) => new Option(`${kind} (${count})`, kind));
    this.#kinds.replaceChildren(new Option(`all (${events.length})`, ""), ...options);
    this.#kinds.value = chosen;
    this.#kinds.hidden = counts.size < 2;
  }

  #fill(): void {
    const kind = this.#kinds.value;
    this.#listed = this.#film.events.filter((event) => kind === "" || event.kind === kind);
    this.#list.replaceChildren(...this.#listed.slice(0, this.#rows).map(rowOf));
    if (this.#listed.length === 0)
      this.#list.append(element("li", "muted", "No lane change, fallback, near miss or collision."));
    if (this.#listed.length <= this.#rows) return;
    const more = element("button", "more", `Show more (${this.#listed.length - this.#rows} left)`);
    more.addEventListener("click", () => {
      this.#rows += PAGE;
      this.#fill();
    });
    this.#list.append(element("li", "", more));
  }

  #tick(): void {
    const ticks = new Map<string, HTMLElement>();
    for (const { time, kind } of this.#film.events) {
      const place = Math.round((TICKS * time) / (this.#film.end || 1));
      const key = `${place} ${severityOf(kind)}`;
      if (ticks.has(key)) continue;
      const tick = element("i", severityOf(kind));
      tick.style.left = `${Math.min(100, (100 * place) / TICKS)}%`;
      ticks.set(key, tick);
    }
    byId("ticks").replaceChildren(...ticks.values());
  }
}

function rowOf({ time, kind, text }: Moment): HTMLElement {
  const button = element(
    "button",
    "",
    element("time", "", clockText(time)),
    element("b", "", kind),
    element("span", "", text),
  );
  button.dataset.time = String(time);
  return element("li", severityOf(kind), button);
}

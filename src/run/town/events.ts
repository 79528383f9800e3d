import { quoted } from "../../base/text.js";
import { norm } from "../../geometry/scalar.js";
import { emptyReferencePoint, type PathPosition } from "../../road/town/reference-path.js";
import type { RoutePath } from "../../road/town/route-path.js";
import type { TownEvent } from "../../scenario/town/schema.js";
import type { Check } from "../criteria.js";
import type { Findings, Frame } from "../observer.js";
import { tidy } from "../samples.js";
import type { Criterion } from "../summary.js";
import { MEASURES, type Measure } from "./measures.js";

/** m between centres within which an event that names an actor is watched. Giving way is watched from further off. */
const NEAR = 25;

interface Watch {
  readonly event: TownEvent;
  readonly measure: Measure;
  readonly min: number;
  readonly after: Watch | undefined;
  value: number;
}

const hasHappened = ({ value, min }: Watch): boolean => value >= min;

/** A criterion for each of a scenario's events, which holds if the manoeuvre really happened. */
export class EventChecks implements Check {
  readonly #watches: Watch[] = [];
  readonly #path: RoutePath;
  readonly #route = emptyReferencePoint();
  #position: PathPosition | undefined;
  #time = 0;

  constructor(events: readonly TownEvent[], path: RoutePath) {
    this.#path = path;
    for (const event of events) {
      const kind = MEASURES[event.check];
      const after = this.#watches.find((watch) => watch.event.name === event.after);
      const min = event.min ?? Math.min(kind.min, event.max ?? Infinity);
      this.#watches.push({ event, measure: kind.create(event), min, after, value: Number.NaN });
    }
  }

  step({ time, ego, actors, plan: { decision } }: Frame, { acceleration, events }: Findings): void {
    if (this.#watches.length === 0) return;
    this.#time = time;
    this.#position ??= { station: this.#path.locate(ego), offset: 0 };
    const { station, offset } = this.#path.project(ego.x, ego.y, this.#position.station, this.#position);
    const route = this.#path.pointAt(station, this.#route);
    for (const watch of this.#watches) {
      const { name, check, from = -Infinity, to = Infinity, actor: id } = watch.event;
      if (station < from || station > to || (watch.after && !hasHappened(watch.after))) continue;
      const actor = actors.find((each) => each.id === id);
      const isNear = actor && (check === "gave-way" || norm(actor.x - ego.x, actor.y - ego.y) < NEAR);
      if (id !== undefined && !isNear) continue;
      const hadHappened = hasHappened(watch);
      watch.value = watch.measure({ time, ego, acceleration, decision, offset, route, actor });
      if (!hadHappened && hasHappened(watch)) events.push({ time, kind: "manoeuvre", text: name });
    }
  }

  results(): Criterion[] {
    return this.#watches.map((watch) => {
      const { event, min, value } = watch;
      const { name, max = Infinity } = event;
      const passed = value >= min && value <= max;
      const result = { name, passed, value: Number.isNaN(value) ? null : tidy(value), limit: value > max ? max : min };
      return passed ? result : { ...result, time: tidy(this.#time), reason: reasonFor(watch) };
    });
  }
}

function reasonFor({ event, value, min, after }: Watch): string {
  if (after && !hasHappened(after)) return `it has to follow ${quoted(after.event.name)}, which did not happen`;
  const near = event.actor === undefined ? "" : ` near ${quoted(event.actor)}`;
  if (Number.isNaN(value)) return `nothing that counts as ${event.check} happened${near}`;
  const wanted = value < min ? `at least ${min}` : `at most ${event.max}`;
  return `the car ${MEASURES[event.check].describe(String(Number(value.toFixed(2))))}${near}, and ${wanted} is asked for`;
}

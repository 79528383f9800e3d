import { quoted } from "../../base/text.js";
import { norm } from "../../geometry/scalar.js";
import { canHalt, emptyLanePoint, type LanePoint, type RoadNetwork, type Signal } from "../../opendrive/network.js";
import type { Lights } from "../../road/town/lights.js";
import { SAME_LEVEL } from "../../road/town/movement.js";
import type { TownSettings } from "../../scenario/town/schema.js";
import type { Actor } from "../../vehicle/actor.js";
import { Ceiling, type Check } from "../criteria.js";
import type { Findings, Frame } from "../observer.js";
import type { Criterion } from "../summary.js";

/** rad within which a car drives in a line's lane rather than across it. */
const ALIGNED = Math.PI / 6;
/** m within which the lines of one signal, on lanes that part, are one line, and a halt is made for a stop sign. */
const SAME_APPROACH = 20;
/** m/s below which a car has halted. */
const HALTED = 0.15;

/** Where lights or stop signs hold in a lane. */
interface Line extends LanePoint {
  readonly signals: Signal[];
}

/** Counts the red lights and stop signs that the front bumper runs. It reads the map's signals, not the town rules. */
export class SignalCheck implements Check {
  readonly #lines: readonly Line[];
  readonly #ceilings: Record<"red-light" | "stop-sign", Ceiling>;
  readonly #counts = { "red-light": 0, "stop-sign": 0 };
  readonly #front = { x: Number.NaN, y: Number.NaN };
  /** m driven, in all and up to the last halt and to the last line of each signal. */
  #driven = 0;
  #halted = -Infinity;
  readonly #crossed = new Map<Signal, number>();

  constructor(network: RoadNetwork, { maxRedLights, maxStopSigns }: TownSettings["criteria"]) {
    this.#lines = linesOf(network);
    this.#ceilings = {
      "red-light": new Ceiling("no-red-light", maxRedLights),
      "stop-sign": new Ceiling("stops-at-signs", maxStopSigns),
    };
  }

  step({ time, ego, lights }: Frame, { events }: Findings): void {
    const x = ego.x + (ego.length / 2) * Math.cos(ego.heading);
    const y = ego.y + (ego.length / 2) * Math.sin(ego.heading);
    const moved = norm(x - this.#front.x, y - this.#front.y) || 0;
    this.#driven += moved;
    if (Math.abs(ego.speed) < HALTED) this.#halted = this.#driven;
    for (const line of this.#lines) {
      if (Math.abs(line.x - x) > line.width + moved || !this.#crosses(line, ego, x, y)) continue;
      const isNew = line.signals.every(
        (signal) => this.#driven - (this.#crossed.get(signal) ?? -Infinity) > SAME_APPROACH,
      );
      for (const signal of line.signals) this.#crossed.set(signal, this.#driven);
      const kind = isNew ? this.#offence(line, lights) : undefined;
      if (!kind) continue;
      const text = `ran the ${kind.replace("-", " ")} ${quoted(line.signals[0]!.id)} at ${ego.speed.toFixed(1)} m/s`;
      events.push({ time, kind, text });
      if (this.#ceilings[kind].isFirstBreach(++this.#counts[kind])) this.#ceilings[kind].explain(time, text);
    }
    this.#front.x = x;
    this.#front.y = y;
  }

  results(): Criterion[] {
    return Object.values(this.#ceilings).flatMap((ceiling) => ceiling.results());
  }

  #crosses(line: Line, ego: Actor, x: number, y: number): boolean {
    const cos = Math.cos(line.heading);
    const sin = Math.sin(line.heading);
    const before = (this.#front.x - line.x) * cos + (this.#front.y - line.y) * sin;
    if (!(before <= 0) || (x - line.x) * cos + (y - line.y) * sin <= 0) return false;
    const isInLane = Math.abs((y - line.y) * cos - (x - line.x) * sin) <= line.width / 2;
    return (
      isInLane && Math.abs(ego.z - line.z) < SAME_LEVEL && Math.cos(ego.heading - line.heading) > Math.cos(ALIGNED)
    );
  }

  #offence(line: Line, lights: Lights | undefined): "red-light" | "stop-sign" | undefined {
    const coloursAt = ({ signals }: Line) =>
      signals.flatMap(({ id, kind }) => (kind === "light" && lights?.get(id)) || []);
    const colours = coloursAt(line);
    if (colours.length > 0) return colours.every((colour) => colour === "red") ? "red-light" : undefined;
    if (!line.signals.some(({ kind }) => kind === "stop") || this.#driven - this.#halted <= SAME_APPROACH)
      return undefined;
    // A light that is lit overrules a sign on the same approach.
    const isBeside = (other: Line): boolean =>
      norm(other.x - line.x, other.y - line.y) < SAME_APPROACH &&
      Math.cos(other.heading - line.heading) > Math.cos(ALIGNED);
    return this.#lines.some((other) => isBeside(other) && coloursAt(other).length > 0) ? undefined : "stop-sign";
  }
}

function linesOf({ signals }: RoadNetwork): Line[] {
  const lines = new Map<string, Line>();
  for (const signal of signals.filter(canHalt)) {
    for (const { lane, s } of signal.places) {
      const key = JSON.stringify([lane.road.id, lane.id, Math.round(s)]);
      if (!lines.has(key)) lines.set(key, { ...lane.centreAt(s, emptyLanePoint()), signals: [] });
      lines.get(key)!.signals.push(signal);
    }
  }
  return [...lines.values()];
}

import { boxCorners, type Point, signedDistance } from "../../geometry/polygon.js";
import type { Lot } from "../../road/lot.js";
import type { LotSettings } from "../../scenario/lot/schema.js";
import { Visit } from "../../scenario/lot/visit.js";
import { Ceiling, type Check } from "../criteria.js";
import type { Findings, Frame } from "../observer.js";
import { tidy } from "../samples.js";
import type { Criterion } from "../summary.js";

/** Did the car park on its spot, keep off the kerbs, and leave if it was to? */
export class ParkingCheck implements Check {
  readonly #visit: Visit;
  readonly #kerbs = new Ceiling("clear-of-kerbs", 0);
  #time = 0;
  #leftAt: number | null = null;

  constructor(
    private readonly lot: Lot,
    private readonly settings: LotSettings,
  ) {
    this.#visit = new Visit(lot, settings);
  }

  step({ time, ego }: Frame, { events }: Findings): void {
    const before = this.#visit.parked;
    this.#time = time;
    this.#visit.update(ego);
    if (this.#visit.hasLeft) this.#leftAt ??= tidy(time);
    if (!before && this.#visit.parked) events.push({ time, kind: "parked", text: "stood still in the spot" });
    const box = boxCorners(ego);
    const depths = this.lot.islands.flatMap((island) => [depthIn(island, box), depthIn(box, island)]);
    if (!this.#kerbs.isFirstBreach(Math.max(0, ...depths))) return;
    this.#kerbs.explain(time, "the car was on a kerb");
    events.push({ time, kind: "off-road", text: "the car was on a kerb" });
  }

  results(): Criterion[] {
    const { parked, hasLeft } = this.#visit;
    const time = tidy(this.#time);
    const within = (name: string, value: number | undefined, limit: number, unit: string): Criterion => {
      const result = { name, value: value === undefined ? null : tidy(value), limit: tidy(limit) };
      if (value !== undefined && value <= limit) return { ...result, passed: true };
      const reason =
        value === undefined ? "the car never stood in its spot" : `the car parked ${value.toFixed(3)} ${unit} off`;
      return { ...result, passed: false, time, reason };
    };
    const stayed = hasLeft ? {} : { time, reason: "the car did not park and then drive out by the exit" };
    return [
      within("parked-position", parked?.distance, this.settings.maxDistance, "m"),
      within("parked-heading", parked?.angle, this.settings.maxAngle, "rad"),
      ...this.#kerbs.results(),
      ...(this.lot.leave
        ? [{ name: "left-the-lot", passed: hasLeft, value: this.#leftAt, limit: null, ...stayed }]
        : []),
    ];
  }
}

/** m by which the deepest of some points is inside a polygon. */
function depthIn(polygon: readonly Point[], points: readonly Point[]): number {
  return Math.max(...points.map(({ x, y }) => -signedDistance(polygon, x, y)));
}

import { norm } from "../../geometry/scalar.js";
import { emptyLanePoint } from "../../opendrive/network.js";
import { type Journey, JourneyProgress } from "../../road/town/journey.js";
import type { Check } from "../criteria.js";
import type { Findings, Frame } from "../observer.js";
import { tidy } from "../samples.js";
import type { Criterion } from "../summary.js";

/** Whether the ego passed its checkpoints in order and came to rest at its destination, by whatever way. */
export class ArrivalCheck implements Check {
  readonly #journey: Journey;
  readonly #progress: JourneyProgress;
  readonly #last = { time: 0, x: 0, y: 0, speed: 0, doing: "" };
  #arrived = false;

  constructor(journey: Journey) {
    this.#journey = journey;
    this.#progress = new JourneyProgress(journey);
  }

  step({ time, ego, plan }: Frame, { events }: Findings): void {
    if (this.#arrived) return;
    const { visited } = this.#progress;
    const last = this.#last;
    this.#arrived = this.#progress.update(ego);
    last.time = time;
    last.x = ego.x;
    last.y = ego.y;
    last.speed = ego.speed;
    last.doing = plan.fallback ?? plan.decision ?? "";
    if (this.#progress.visited > visited)
      events.push({ time, kind: "checkpoint", text: `passed checkpoint ${visited + 1}` });
    if (this.#arrived) events.push({ time, kind: "arrived", text: "arrived at the destination" });
  }

  /** The value is the m from the destination, as the crow flies. */
  results(): Criterion[] {
    const { time, x, y, speed, doing } = this.#last;
    const { to, via } = this.#journey;
    const goal = to.lane.centreAt(to.s, emptyLanePoint());
    const away = norm(goal.x - x, goal.y - y);
    const result = { name: "arrived", passed: this.#arrived, value: tidy(away), limit: null };
    if (this.#arrived) return [result];
    const { visited } = this.#progress;
    const reason = [
      `the car ended ${away.toFixed(0)} m from its destination`,
      `at (${x.toFixed(1)}, ${y.toFixed(1)}) and ${Math.abs(speed).toFixed(1)} m/s`,
      ...(visited < via.length ? [`without passing checkpoint ${visited + 1} of ${via.length}`] : []),
      ...(doing ? [`its planner saying: ${doing}`] : []),
    ];
    return [{ ...result, time: tidy(time), reason: reason.join(", ") }];
  }
}

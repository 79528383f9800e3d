import { ARC, FIELDS, type Forecast, type LaneForecast, type Presence } from "./forecast.js";

/** The agents in one branch of the search: those the ego has influenced are its own, the rest are the shared forecast. */
export class BranchTraffic {
  readonly #forecast: Forecast;
  #own = new Float64Array(0);
  /** Per lane, the first agent that is this branch's own. All behind it are too. */
  #firstOwn = new Int32Array(0);

  constructor(forecast: Forecast) {
    this.#forecast = forecast;
  }

  /** Continues from another branch, or from the present. */
  startFrom(parent: BranchTraffic | undefined): void {
    const { lanes, count } = this.#forecast;
    if (this.#own.length < count * FIELDS) this.#own = new Float64Array(2 * count * FIELDS);
    if (this.#firstOwn.length < lanes.length) this.#firstOwn = new Int32Array(2 * lanes.length);
    for (const { index, end } of lanes) {
      const first = parent ? parent.#firstOwn[index]! : end;
      this.#firstOwn[index] = first;
      for (let at = first * FIELDS; at < end * FIELDS; at++) this.#own[at] = parent!.#own[at]!;
    }
  }

  /** The array that holds an agent's state at the branch's current step. */
  stateOf(lane: LaneForecast, agent: number, step: number): Float64Array {
    return agent >= this.#firstOwn[lane.index]! ? this.#own : this.#forecast.shared(lane, step);
  }

  /** The first agent of a lane whose centre is not ahead of `arc`, or the lane's `end`. */
  firstBehind(lane: LaneForecast, arc: number, step: number): number {
    let agent = lane.first;
    while (agent < lane.end && this.stateOf(lane, agent, step)[agent * FIELDS + ARC]! > arc) agent++;
    return agent;
  }

  /** Takes over an agent and all behind it, because the ego is now in front of them. */
  influence(lane: LaneForecast, agent: number, step: number): void {
    const end = this.#firstOwn[lane.index]!;
    if (agent >= end) return;
    const shared = this.#forecast.shared(lane, step);
    for (let at = agent * FIELDS; at < end * FIELDS; at++) this.#own[at] = shared[at]!;
    this.#firstOwn[lane.index] = agent;
  }

  /** Moves the branch's own agents in a lane by one step, and returns the braking that the ego is answerable for. */
  advance(lane: LaneForecast, step: number, ego: Presence): number {
    const first = this.#firstOwn[lane.index]!;
    return first < lane.end ? this.#forecast.advance(lane, first, step, this.#own, this.#own, ego) : 0;
  }
}

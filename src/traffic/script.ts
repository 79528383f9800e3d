import { clamp } from "../geometry/scalar.js";
import type { Side } from "../opendrive/network.js";
import type { Agent } from "./agent.js";

/** `at` is in s from the start of the run. */
export type Action = { readonly at: number } & (
  | { readonly do: "brake"; readonly deceleration: number; readonly toSpeed: number }
  | { readonly do: "accelerate"; readonly acceleration: number; readonly toSpeed: number }
  | { readonly do: "cut-in"; readonly side: Side; readonly duration: number }
  | { readonly do: "stand" }
  | { readonly do: "drive"; readonly desiredSpeed: number }
);

/** What a named actor does, and when. Between actions it drives like any other agent. */
export class Script {
  readonly #waiting: Action[];
  /** Those that are due, but wait for the last to end or for a lane on their side. */
  readonly #cutIns: { side: Side; duration: number }[] = [];
  #ramp: { acceleration: number; toSpeed: number } | undefined;

  constructor(actions: readonly Action[]) {
    this.#waiting = actions.toSorted((a, b) => a.at - b.at);
  }

  /** Starts the actions that are due, and overrides the acceleration that the agent has chosen during a ramp. */
  direct(agent: Agent, time: number, dt: number): void {
    while (this.#waiting.length > 0 && this.#waiting[0]!.at < time + dt / 2) this.#start(this.#waiting.shift()!, agent);
    const [cutIn] = this.#cutIns;
    if (cutIn && agent.startChange(cutIn.side, { seconds: cutIn.duration })) this.#cutIns.shift();
    if (!this.#ramp) return;
    const { acceleration, toSpeed } = this.#ramp;
    const remaining = (toSpeed - agent.speed) / dt;
    if (acceleration > 0) agent.nextAcceleration = clamp(remaining, 0, acceleration);
    else agent.nextAcceleration = Math.min(agent.nextAcceleration, clamp(remaining, acceleration, 0));
    if (remaining / acceleration > 1) return;
    agent.desiredSpeed = toSpeed;
    this.#ramp = undefined;
  }

  #start(action: Action, agent: Agent): void {
    switch (action.do) {
      case "brake":
        this.#ramp = { acceleration: -action.deceleration, toSpeed: action.toSpeed };
        break;
      case "accelerate":
        this.#ramp = action;
        break;
      case "cut-in":
        this.#cutIns.push(action);
        break;
      case "stand":
        this.#ramp = { acceleration: -agent.driver.comfortDecel, toSpeed: 0 };
        break;
      case "drive":
        this.#ramp = undefined;
        agent.desiredSpeed = action.desiredSpeed;
        break;
    }
  }
}

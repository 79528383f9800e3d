import type { Side } from "../opendrive/network.js";
import type { Agent } from "./agent.js";

/** `at` is in s from the start of the run. */
export type Action = { readonly at: number } & (
  | { readonly do: "brake"; readonly deceleration: number; readonly toSpeed: number }
  | { readonly do: "cut-in"; readonly side: Side; readonly duration: number }
  | { readonly do: "stand" }
  | { readonly do: "drive"; readonly desiredSpeed: number }
);

/** What a named actor does, and when. Between actions it drives like any other agent. */
export class Script {
  readonly #waiting: Action[];
  #braking: { deceleration: number; toSpeed: number } | undefined;

  constructor(actions: readonly Action[]) {
    this.#waiting = actions.toSorted((a, b) => a.at - b.at);
  }

  /** Starts the actions that are due, and overrides the acceleration that the agent has chosen while it brakes. */
  direct(agent: Agent, time: number, dt: number): void {
    while (this.#waiting.length > 0 && this.#waiting[0]!.at < time + dt / 2) this.#start(this.#waiting.shift()!, agent);
    if (!this.#braking) return;
    const { deceleration, toSpeed } = this.#braking;
    if (agent.speed > toSpeed + 1e-9) {
      const scripted = Math.max(-deceleration, (toSpeed - agent.speed) / dt);
      agent.nextAcceleration = Math.min(scripted, agent.nextAcceleration);
    } else {
      agent.desiredSpeed = toSpeed;
      agent.nextAcceleration = Math.min(0, agent.nextAcceleration);
      this.#braking = undefined;
    }
  }

  #start(action: Action, agent: Agent): void {
    switch (action.do) {
      case "brake":
        this.#braking = action;
        break;
      case "cut-in":
        agent.startChange(action.side, { seconds: action.duration });
        break;
      case "stand":
        this.#braking = { deceleration: agent.driver.comfortDecel, toSpeed: 0 };
        break;
      case "drive":
        this.#braking = undefined;
        agent.desiredSpeed = action.desiredSpeed;
        break;
    }
  }
}

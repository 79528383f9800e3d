import type { LaneGraph } from "../../road/lane-graph.js";
import { ActorMemory, type GraphPosition, nowhere, relocate } from "../../road/locator.js";
import { Registry } from "../../road/registration.js";
import { ActorFilter } from "../actor-filter.js";
import type { Observation, ObservedActor, PlannerContext } from "../planner.js";

/** s of an actor's heading that is read as its intention, so that a cut-in is met before it crosses the line. */
const FORESIGHT = 1;
/** s over which the estimate of a desired speed sinks to a speed that stays lower. */
const WISH_TIME = 2;

export interface Estimate {
  readonly position: GraphPosition;
  readonly filter: ActorFilter;
  desiredSpeed: number;
}

/** Registers the observed actors on the planner's graph, and estimates what cannot be seen of them. */
export class Perception {
  readonly #graph: LaneGraph;
  readonly #registry: Registry;
  readonly #memory: ActorMemory<Estimate>;
  readonly #step: number;
  #egoStation = 0;

  constructor(graph: LaneGraph, { step, sensor }: PlannerContext) {
    this.#graph = graph;
    this.#registry = new Registry(graph);
    this.#step = step;
    this.#memory = new ActorMemory(() => ({
      position: nowhere(this.#egoStation),
      filter: new ActorFilter(sensor, step),
      desiredSpeed: 0,
    }));
  }

  update({ actors }: Observation, egoStation: number): void {
    this.#egoStation = egoStation;
    this.#memory.forgetUnseen();
    this.#registry.clear();
    for (const sighting of actors) {
      const estimate = this.#memory.of(sighting.id);
      const actor = estimate.filter.update(sighting);
      this.#refine(estimate, actor);
      const { position } = estimate;
      if (relocate(this.#graph, actor, position)) {
        this.#registry.add(actor, position.lane!, position, actor.speed * FORESIGHT);
      }
    }
  }

  estimateOf(id: string): Estimate {
    return this.#memory.of(id);
  }

  /** A driver wants at least the speed that it has or is about to reach, and what it had a moment ago. */
  #refine(estimate: Estimate, { speed, desiredSpeed }: ObservedActor): void {
    const remembered = estimate.desiredSpeed + ((speed - estimate.desiredSpeed) * this.#step) / WISH_TIME;
    estimate.desiredSpeed = desiredSpeed ?? Math.max(speed + Math.max(0, estimate.filter.acceleration), remembered);
  }
}

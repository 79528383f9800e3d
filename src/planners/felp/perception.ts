import type { LaneGraph } from "../../road/lane-graph.js";
import { ActorMemory, type GraphPosition, nowhere, relocate } from "../../road/locator.js";
import { Registry } from "../../road/registration.js";
import { ActorFilter } from "../actor-filter.js";
import type { Observation, ObservedActor, PlannerContext } from "../planner.js";

/**
 * How far a moving actor's heading is read as its intention, so that a cut-in is met before it crosses the line:
 * for this many s, and no fewer m, because a slow car that pulls out is the one that needs the most warning.
 */
const FORESIGHT_TIME = 1;
const FORESIGHT_DISTANCE = 20;
/** m/s. A car that stands at an angle intends nothing. */
const MOVING = 0.5;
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
        const foresight = actor.speed > MOVING ? Math.max(FORESIGHT_DISTANCE, actor.speed * FORESIGHT_TIME) : 0;
        this.#registry.add(actor, position.lane!, position, foresight);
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

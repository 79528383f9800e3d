import { brakingRange } from "../../road/graph-lane.js";
import { LaneGraph } from "../../road/lane-graph.js";
import type { Layer, Observation, Plan, Planner, PlannerContext } from "../planner.js";
import { candidateLayer } from "./candidates.js";
import { Commitment } from "./commitment.js";
import { LANE_END_RANGE } from "./cost.js";
import { sideOf } from "./dynamical-path.js";
import { Forecast } from "./forecast.js";
import { edgeLengthAt, Lattice } from "./lattice.js";
import { collides, type LatticeNode } from "./node.js";
import { Perception } from "./perception.js";
import { Rollout } from "./rollout.js";
import { Search } from "./search.js";
import type { Setup } from "./settings.js";
import { TrajectoryWriter } from "./trajectory.js";

/** m of graph behind the ego, for the followers. */
const BEHIND = 120;

/** The parts of the planner, which are built around the place where the ego is first seen. */
export class Felp {
  readonly graph: LaneGraph;
  readonly commitment: Commitment;
  readonly forecast: Forecast;
  readonly lattice: Lattice;
  readonly rollout: Rollout;
  readonly search: Search;
  readonly #context: PlannerContext;
  readonly #perception: Perception;
  readonly #writer: TrajectoryWriter;
  #best: LatticeNode | undefined;

  constructor(context: PlannerContext, setup: Setup, { ego }: Observation) {
    const { map, vehicle } = context;
    const { settings, variant, rules } = setup;
    const { station } = map.locate(ego);
    const fastest = Math.max(context.desiredSpeed, ego.speed);
    const horizon = Math.max(settings.horizon, settings.edges * edgeLengthAt(fastest, settings.edgeLength));
    this.graph = new LaneGraph(map, station, BEHIND, horizon + Math.max(LANE_END_RANGE, brakingRange(fastest)), rules);
    this.commitment = new Commitment(this.graph, station, vehicle, settings);
    this.forecast = new Forecast(this.graph, variant.accelerations === undefined);
    this.lattice = new Lattice(setup, this.forecast, map.end);
    this.rollout = new Rollout(setup, context, this.forecast, this.lattice);
    this.search = new Search(variant, this.lattice, this.rollout);
    this.#context = context;
    this.#perception = new Perception(this.graph, context);
    this.#writer = new TrajectoryWriter(vehicle);
  }

  /** Brings the graph and the forecast up to date. False when the ego is on no lane of the route. */
  observe(observation: Observation): boolean {
    const { position } = this.commitment;
    this.graph.shift(position.station);
    if (!this.commitment.locate(observation.ego)) return false;
    this.#perception.update(observation, position.station);
    this.forecast.reset(this.#perception);
    return true;
  }

  root(speed: number, evading: boolean): LatticeNode {
    const { position, manoeuvre } = this.commitment;
    return this.lattice.root(position.lane!, position.station, Math.max(0, speed), manoeuvre, evading);
  }

  plan(observation: Observation): Plan {
    const { ego } = observation;
    this.#best = undefined;
    if (!this.observe(observation)) {
      return {
        trajectory: this.#writer.stopAhead(ego),
        decision: "stop",
        fallback: "the car is on no lane of its route",
      };
    }
    let best = this.search.run(this.root(ego.speed, false));
    if (collides(best)) best = this.search.run(this.root(ego.speed, true));
    this.#best = best;
    const edges = best.backtrace();
    const first = edges[0]!;
    this.commitment.follow(first);
    if (best.outcome === "crashed") {
      return { trajectory: this.#writer.stopOn(first), decision: "stop", fallback: "every plan ends in a collision" };
    }
    // With a car about to hit from behind, braking would only make it worse.
    const fallback = best.outcome === "struck" ? "every plan ends in a collision from behind" : undefined;
    return { trajectory: this.#writer.along(edges), decision: decisionOf(first), fallback };
  }

  layers(): readonly Layer[] {
    return this.#best ? [candidateLayer(this.lattice, this.rollout, this.#best, this.#context.vehicle)] : [];
  }
}

function decisionOf({ move, from, lane, station }: LatticeNode): string {
  if (move === "hold") return "wait for the gap";
  if (!from) return "keep lane";
  return sideOf(from.lane, lane.lane, station) > 0 ? "change right" : "change left";
}

/** FELP (Sun et al., 2020), one of its two variants, or the STLP baseline. */
export function createFelp(context: PlannerContext, setup: Setup): Planner {
  let felp: Felp | undefined;
  return {
    plan(observation) {
      felp ??= new Felp(context, setup, observation);
      return felp.plan(observation);
    },
    layers: () => felp?.layers() ?? [],
  };
}

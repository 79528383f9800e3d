import { Frame } from "../../../geometry/frame.js";
import type { RoadSurface } from "../../../road/surface.js";
import { emptyReferencePoint } from "../../../road/town/reference-path.js";
import { emptyPoint, sampleTrajectory, type Trajectory } from "../../../vehicle/trajectory.js";
import type { Vehicle } from "../../../vehicle/vehicle.js";
import type { Layer, Observation, ObservedActor, Plan } from "../../planner.js";
import { type Motion, toTrajectory } from "../generator/motion.js";
import { LATENCY } from "../generator/vehicle-model.js";
import { VelocityProfile } from "../generator/velocity-profile.js";
import { NEAR, Obstacles, type Predictor, STANDING } from "../obstacles.js";
import { type Candidate, CandidateSet, type LaneGoal } from "./candidates.js";
import { LatencyPrediction } from "./prediction.js";

/** s between two cycles, less a rounding error. */
const CYCLE = 0.1 - 1e-6;
/** Section 5.4. Each is per m of its own measure, but for `sharp` and `slowed`, which are counted. */
const WEIGHTS = { deviation: 1, proximity: 4, kerb: 8, error: 6, sharp: 0.4, slowed: 0.6 };
/** 1/m below which the car stays within its lane's width, and the places of a trajectory at which that is checked. */
const TIGHT = 0.04;
const KERB_SAMPLES = 6;
/** m short of a predicted collision at which the car stops. */
const STOP_SHORT = 1.5;
/** m/s². To stop for a collision by braking harder than this is a fallback. */
const HARD_BRAKING = 4;
const GENTLE_BRAKING = 2;
/** m/s under which the car stops at once, rather than creep up to a collision. */
const CREEPING = 1;

/** The on-road motion planner of section 5: ten times a second, the best of a set of trajectories along a lane. */
export class OnRoadPlanner {
  /** The standing actor that every trajectory of the last cycle ran into. */
  obstruction: ObservedActor | undefined;
  readonly #vehicle: Vehicle;
  readonly #surface: RoadSurface;
  readonly #set: CandidateSet;
  readonly #prediction: LatencyPrediction;
  readonly #obstacles: Obstacles;
  readonly #point = emptyReferencePoint();
  #candidates: readonly Candidate[] = [];
  #best: Candidate | undefined;
  #last: Plan | undefined;
  #lastTime = 0;
  #nextCycle = 0;

  constructor(vehicle: Vehicle, surface: RoadSurface, predictor?: Predictor) {
    this.#vehicle = vehicle;
    this.#surface = surface;
    this.#set = new CandidateSet(vehicle);
    this.#prediction = new LatencyPrediction(vehicle);
    this.#obstacles = new Obstacles(vehicle, predictor);
  }

  /** Takes note of a trajectory that another planner gave the car, so as to carry on from it. */
  adopt(plan: Plan, time: number): void {
    this.#last = { trajectory: plan.trajectory.map((point) => ({ ...point })) };
    this.#lastTime = this.#nextCycle = time;
  }

  plan(observation: Observation, goal: LaneGoal): Plan {
    const { time, ego } = observation;
    const age = time - this.#lastTime;
    if (this.#last && time < this.#nextCycle) return { ...this.#last, trajectory: later(this.#last.trajectory, age) };
    const { now, state } = this.#prediction;
    this.#prediction.update(ego, this.#last?.trajectory, age);
    // Those behind keep their own distance, and braking for them would not help.
    this.#obstacles.update(observation, (actor) => !isBehind(actor, ego));
    this.#candidates = this.#set.generate(state, goal);
    for (const candidate of this.#candidates) candidate.encounter = this.#obstacles.check(candidate.motion, LATENCY);
    const best = this.#choose(goal);
    const { actor, distance } = best.encounter!;
    this.obstruction = actor && Math.abs(actor.speed) < STANDING ? actor : undefined;
    const fallback = actor && this.#stopWithin(best, distance - STOP_SHORT);
    this.#best = best;
    this.#last = { trajectory: [{ ...now }, ...toTrajectory([best.motion], this.#vehicle, LATENCY)], fallback };
    this.#lastTime = time;
    this.#nextCycle = time + CYCLE;
    return this.#last;
  }

  layers(): Layer[] {
    const lines = this.#candidates.map((candidate) => {
      const { motion, encounter, reached, kind } = candidate;
      const points = toTrajectory([motion], this.#vehicle).flatMap(({ x, y }) => [x, y]);
      const rejected = encounter?.actor ? "collides" : reached ? undefined : "misses its goal";
      return { points, kind: candidate === this.#best ? "chosen" : (rejected ?? kind) };
    });
    return [{ name: "candidate trajectories", lines }];
  }

  /** Kerbs are dear to look for, so they are looked for only while they could change the choice. */
  #choose({ path, station, lane }: LaneGoal): Candidate {
    const ranked = this.#candidates.toSorted((a, b) => costOf(a) - costOf(b));
    const { z, leftEdge, rightEdge } = path.pointAt(station, this.#point);
    let [best, least] = [ranked[0]!, Infinity];
    if (lane > leftEdge || lane < rightEdge) return best;
    for (const candidate of ranked) {
      if (costOf(candidate) >= least) break;
      const cost = costOf(candidate) + WEIGHTS.kerb * this.#overKerb(candidate.motion, z);
      if (cost < least) [best, least] = [candidate, cost];
    }
    return best;
  }

  /** m by which the car leaves the road where it turns tightly: with its outer front corner or its inner rear wheel. */
  #overKerb({ x, y, heading, curvature, count }: Motion, z: number): number {
    const { length, width, rearAxle } = this.#vehicle;
    let worst = 0;
    for (let i = count - 1; i > 0; i -= Math.ceil(count / KERB_SAMPLES)) {
      if (Math.abs(curvature[i]!) < TIGHT) continue;
      const frame = new Frame({ x: x[i]!, y: y[i]!, heading: heading[i]! });
      const inner = (Math.sign(curvature[i]!) * width) / 2;
      for (const corner of [
        { x: rearAxle + length / 2, y: -inner },
        { x: 0, y: inner },
      ]) {
        const point = frame.worldPoint(corner);
        worst = Math.max(worst, this.#surface.distanceOutside(point.x, point.y, z));
      }
    }
    return worst;
  }

  /** Keeps a candidate's shape and stops on it. Returns the reason for a fallback if that takes hard braking. */
  #stopWithin({ motion, profile }: Candidate, distance: number): string | undefined {
    const { state } = this.#prediction;
    const room = Math.min(Math.max(0, distance), profile.distance);
    const slowing = profile.traverseSpeed < state.speed ? profile.acceleration : 0;
    const rate = room > 0 ? Math.max(slowing, state.speed < CREEPING ? GENTLE_BRAKING : 0) : this.#vehicle.maxBrake;
    const stop = VelocityProfile.trapezoidal(rate, rate > 0 ? 0 : state.speed, GENTLE_BRAKING, 0, room);
    this.#set.generator.simulate(state, stop, motion);
    return state.speed ** 2 > 2 * HARD_BRAKING * room + 1 ? "every trajectory ends in a collision" : undefined;
  }
}

/** Any trajectory that is free and reaches its goal comes before one that does not, and both before a collision. */
function costOf({ motion, encounter, deviation, slowed, reached, kind }: Candidate): number {
  const { clearance, distance, actor } = encounter!;
  const shape =
    WEIGHTS.deviation * deviation +
    WEIGHTS.error * motion.error +
    WEIGHTS.slowed * slowed +
    (kind === "sharp" ? WEIGHTS.sharp : 0);
  if (actor) return 1e6 + shape - distance / 2;
  return shape + (WEIGHTS.proximity * (NEAR - clearance) ** 3) / NEAR ** 2 + (reached ? 0 : 1);
}

function isBehind(actor: ObservedActor, ego: Observation["ego"]): boolean {
  const ahead = (actor.x - ego.x) * Math.cos(ego.heading) + (actor.y - ego.y) * Math.sin(ego.heading);
  return Math.abs(actor.speed) >= STANDING && ahead < -ego.length / 2;
}

/** What is left of a trajectory after `age` s. */
function later(trajectory: Trajectory, age: number): Trajectory {
  const rest = trajectory.filter(({ time }) => time > age).map((point) => ({ ...point, time: point.time - age }));
  return [{ ...sampleTrajectory(trajectory, age, emptyPoint()), time: 0 }, ...rest];
}

import { Frame } from "../../../geometry/frame.js";
import type { Pose } from "../../../geometry/pose.js";
import { clamp } from "../../../geometry/scalar.js";
import { emptyPoint, sampleTrajectory, type Trajectory } from "../../../vehicle/trajectory.js";
import type { Vehicle } from "../../../vehicle/vehicle.js";
import type { LayerLine, Observation, Plan } from "../../planner.js";
import { TrajectoryGenerator } from "../generator/generator.js";
import { emptyState, Motion, rearAxleOf, toTrajectory } from "../generator/motion.js";
import { curvatureResponse, modelOf, type VehicleState } from "../generator/vehicle-model.js";
import { VelocityProfile } from "../generator/velocity-profile.js";
import { type Encounter, STANDING } from "../obstacles.js";
import { Course, DECELERATION } from "./course.js";
import { Encounters } from "./encounters.js";
import type { Waypoint } from "./path.js";

/** Two trajectories: to a pose beside the path, and from there back onto it. */
interface Candidate {
  /** m to the left. */
  readonly offset: number;
  readonly motions: readonly [Motion, Motion];
  /** The second is left out where the car stops within the first. */
  used: readonly Motion[];
  encounter: Encounter | undefined;
}

/** m to the left, in order of preference. Those far to the right are only for dodging a car that moves (Fig. 17). */
const OFFSETS = [0, -0.15, 0.15, -0.4, 0.4];
const EVASIVE_OFFSETS = [-0.8, -1.4];
/** A trajectory is this many m long, and as far again as the car goes in this many s. */
const LOOK_AHEAD = 1;
const LOOK_AHEAD_TIME = 0.8;
/** m of the way back onto the path, for each m of the way out. */
const RETURN_FACTOR = 1.5;
/** m/s², and the s in which a small error of speed is made up. */
const ACCELERATION = 1;
const FIRM_BRAKING = 2;
const SPEED_TIME = 0.5;
/** m from the end of a leg and m/s, within which the car has stopped there. */
const CLOSE_ENOUGH = 0.03;
const AT_REST = 0.02;
/** 1/m by which the wheels may be off when the car sets out. */
const STEERED = 0.02;
/** m short of a collision at which the car stops. */
const STOP_SHORT = 0.5;

/** Section 7: follows a path of the rear axle with concatenated trajectories, and stops at its cusps. */
export class PathTracker {
  /** The car has stopped at the end of the path, or driven through it. */
  done = false;
  course: Course | undefined;
  readonly #vehicle: Vehicle;
  readonly #generator: TrajectoryGenerator;
  readonly #encounters: Encounters;
  readonly #isAllowed: (axle: Pose) => boolean;
  readonly #candidates = [...OFFSETS, ...EVASIVE_OFFSETS].map(
    (offset): Candidate => ({ offset, motions: [new Motion(), new Motion()], used: [], encounter: undefined }),
  );
  #chosen: Candidate | undefined;
  #endSpeed = 0;
  /** Steering is not observed, so it is taken from the last trajectory. */
  #last: { time: number; trajectory: Trajectory } | undefined;
  #state = emptyState();

  /** `isAllowed` tells where the car may be when it leaves the path. */
  constructor(vehicle: Vehicle, isAllowed: (axle: Pose) => boolean = () => true) {
    this.#vehicle = vehicle;
    this.#generator = new TrajectoryGenerator(modelOf(vehicle), { tolerance: 0.002 });
    this.#encounters = new Encounters(vehicle);
    this.#isAllowed = isAllowed;
  }

  /** The car must be near the first leg. With no path it stops. `endSpeed` is in m/s. */
  follow(path: readonly Waypoint[] | undefined, endSpeed = 0): void {
    this.course = path && new Course(path, this.#generator.model.maxCurvatureRate);
    this.#endSpeed = endSpeed;
    this.done = false;
  }

  /** The rear axle's state at an observation. */
  stateAt({ time, ego }: Observation): VehicleState {
    const last = this.#last;
    const curvature = last ? sampleTrajectory(last.trajectory, time - last.time, emptyPoint()).curvature : 0;
    return { ...rearAxleOf(ego, this.#vehicle), curvature, speed: ego.speed };
  }

  plan(observation: Observation): Plan {
    this.#state = this.stateAt(observation);
    this.#chosen = undefined;
    this.#encounters.update(observation);
    const plan = this.course ? this.#track(this.course) : this.#stop("stop");
    this.#last = { time: observation.time, trajectory: plan.trajectory };
    return plan;
  }

  /** The trajectories of the last plan, along the rear axle. */
  lines(): LayerLine[] {
    if (!this.#chosen) return [];
    return this.#candidates
      .filter(({ used }) => used.length > 0)
      .map((candidate) => ({
        kind: candidate === this.#chosen ? "chosen" : candidate.encounter ? "collides" : "candidate",
        points: candidate.used.flatMap(({ x, y, count }) => [...x.subarray(0, count)].flatMap((at, i) => [at, y[i]!])),
      }));
  }

  #track(course: Course): Plan {
    const state = this.#state;
    const resting = Math.abs(state.speed) <= AT_REST;
    course.locate(state);
    while (resting && course.remaining < CLOSE_ENOUGH && !course.onLastLeg) {
      course.nextLeg();
      course.locate(state);
    }
    const through = course.onLastLeg && this.#endSpeed > 0 && course.direction > 0;
    const stopIn = through ? Infinity : course.remaining;
    this.done ||= course.onLastLeg && course.remaining < CLOSE_ENOUGH && (resting || through);
    if (stopIn < CLOSE_ENOUGH || (this.done && !through) || course.direction * state.speed < -AT_REST) {
      return this.#stop(course.onLastLeg ? "stop" : "change gear");
    }
    const { curvature } = course.ahead(Math.min(stopIn, 0.2));
    if (resting && Math.abs(curvature - state.curvature) > STEERED && this.#last) return this.#steer(curvature);
    return this.#choose(course, stopIn);
  }

  #choose(course: Course, stopIn: number): Plan {
    const [onPath] = this.#candidates as [Candidate];
    for (const candidate of this.#candidates) {
      const dodging = Math.abs(onPath.encounter?.actor?.speed ?? 0) >= STANDING && course.direction > 0;
      candidate.used = [];
      if (dodging || OFFSETS.includes(candidate.offset)) this.#generate(candidate, course, stopIn);
    }
    this.#chosen = this.#candidates.find((each) => !each.encounter && this.#isUsable(each));
    if (this.#chosen) {
      const decision = this.#chosen.offset !== 0 ? "keep clear" : course.direction > 0 ? "forward" : "reverse";
      return { trajectory: toTrajectory(this.#chosen.used, this.#vehicle), decision };
    }
    const { encounter } = onPath;
    const room = Math.min(stopIn, encounter!.distance - STOP_SHORT);
    const braking = (this.#state.speed * this.#state.speed) / (2 * FIRM_BRAKING);
    const stop = course.ahead(Math.max(room, braking));
    if (this.#encounters.wouldBeHitAt(stop)) {
      // Stopping would leave the car in the other's way, so it gives up some of the room and gets clear.
      const usable = this.#candidates.filter((each) => this.#isUsable(each));
      this.#chosen = this.#encounters.widest(usable, stop);
      if (this.#chosen) return { trajectory: toTrajectory(this.#chosen.used, this.#vehicle), decision: "dodge" };
    }
    if (room < CLOSE_ENOUGH) return this.#stop("give way", this.#generator.model.maxBrake / 2);
    this.#generate(onPath, course, room);
    onPath.encounter = encounter;
    this.#chosen = onPath;
    return { trajectory: toTrajectory(onPath.used, this.#vehicle), decision: "give way" };
  }

  #generate(candidate: Candidate, course: Course, stopIn: number): void {
    const state = this.#state;
    const { offset, motions } = candidate;
    const [out, back] = motions;
    // Far enough to reach the offset without steering hard.
    const reach = LOOK_AHEAD + LOOK_AHEAD_TIME * Math.abs(state.speed) + 4 * Math.sqrt(Math.abs(offset));
    const beside = new Frame(course.ahead(reach)).worldPose({ x: 0, y: offset, heading: 0 });
    this.#generator.generate(state, beside, this.#profile(course, 0, state.speed, stopIn), out);
    candidate.used = [out];
    const joint = out.stateAt(out.count - 1, emptyState());
    const gone = out.distance[out.count - 1]!;
    if (joint.speed !== 0) {
      const profile = this.#profile(course, gone, joint.speed, stopIn - gone);
      this.#generator.generate(joint, course.ahead(reach * (1 + RETURN_FACTOR)), profile, back);
      candidate.used = motions;
    }
    candidate.encounter = this.#encounters.first(candidate.used);
  }

  /** For a trajectory that starts `from` m ahead of the car. */
  #profile(course: Course, from: number, speed: number, stopIn: number): VelocityProfile {
    const limit = course.speedLimit(from, from + SPEED_TIME * Math.abs(speed));
    const error = limit - Math.abs(speed);
    const rate = clamp(Math.abs(error) / SPEED_TIME, 0.05, error > 0 ? ACCELERATION : FIRM_BRAKING);
    if (stopIn > (limit * limit) / DECELERATION + 2 * LOOK_AHEAD * (1 + RETURN_FACTOR)) {
      return VelocityProfile.linearRamp(rate, course.direction * limit);
    }
    return this.#stopsWithin(rate, course.direction * limit, stopIn);
  }

  #stopsWithin(rate: number, speed: number, distance: number): VelocityProfile {
    return VelocityProfile.trapezoidal(rate, speed, DECELERATION, 0, distance);
  }

  #isUsable({ offset, used }: Candidate): boolean {
    if (used.length === 0 || offset === 0) return used.length > 0;
    const state = emptyState();
    return used.every((motion) => {
      for (let i = 1; i < motion.count; i += 2) if (!this.#isAllowed(motion.stateAt(i, state))) return false;
      return true;
    });
  }

  /** Brakes with the wheels held as they are. */
  #stop(decision: string, deceleration = FIRM_BRAKING): Plan {
    const state = this.#state;
    const [motion] = this.#candidates[0]!.motions;
    const distance = (state.speed * state.speed) / (2 * deceleration);
    Object.assign(motion, { k0: state.curvature, k1: state.curvature, k2: state.curvature, length: distance + 1 });
    this.#generator.simulate(state, this.#stopsWithin(0, state.speed, distance), motion);
    return { trajectory: toTrajectory([motion], this.#vehicle), decision };
  }

  /** Turns the wheels while the car stands. */
  #steer(command: number): Plan {
    const { model } = this.#generator;
    const [now] = this.#stop("").trajectory;
    const time = Math.abs(command - now!.curvature) / model.maxCurvatureRate;
    const still = { ...now!, speed: 0, acceleration: 0 };
    const curvature = curvatureResponse(model, still.curvature, command, time);
    return { trajectory: [still, { ...still, time, curvature }], decision: "turn the wheels" };
  }
}

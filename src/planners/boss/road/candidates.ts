import type { Pose } from "../../../geometry/pose.js";
import { clamp, norm } from "../../../geometry/scalar.js";
import { emptyReferencePoint, type ReferencePath } from "../../../road/town/reference-path.js";
import type { Vehicle } from "../../../vehicle/vehicle.js";
import { TrajectoryGenerator } from "../generator/generator.js";
import { Motion } from "../generator/motion.js";
import { LATENCY, modelOf, type VehicleState } from "../generator/vehicle-model.js";
import { VelocityProfile } from "../generator/velocity-profile.js";
import type { Encounter } from "../obstacles.js";

/** What the behavioural executive asks of the on-road planner (Fig. 2). Offsets are in m to the left of the path. */
export interface LaneGoal {
  readonly path: ReferencePath;
  /** Where the centre of the car is. */
  readonly station: number;
  readonly offset: number;
  /** The centre of the desired lane. */
  readonly lane: number;
  /** During a lane change, the centre of the lane that is being left. */
  readonly leaving: number | undefined;
  /** The most that the car may do, in m/s and m/s². */
  readonly speed: number;
  readonly acceleration: number;
  /** m that it may still go, Infinity with no stop ahead. */
  readonly stopDistance: number;
}

export class Candidate {
  readonly motion = new Motion();
  kind: "smooth" | "sharp" | "current lane" = "smooth";
  /** m from the centre of the desired lane to its goal. */
  deviation = 0;
  /** How many faster velocity profiles failed to reach the goal. */
  slowed = 0;
  reached = false;
  profile = VelocityProfile.constant(0);
  encounter: Encounter | undefined;
}

/** m from the centre of the desired lane. */
const GOAL_OFFSETS = [0, -0.3, 0.3, -0.6, 0.6, -1, 1];
/** The goals lie this many m, and s of driving, ahead. */
const LOOK_AHEAD = { distance: 4.5, time: 1.2 };
/** The same for moving 1 m sideways. They grow with the root of the offset, which keeps the peak curvature the same. */
const SIDEWAYS = { distance: 5.4, time: 1.4 };
/** rad. One parabola of curvature cuts the corner of a path that turns by more before the goal. */
const MAX_TURN = 0.6;
/** A sharp trajectory's first command is this many s of full steering away, or adds this many m/s² if that is less. */
const SHARP_TIME = 0.3;
const SHARP_LATERAL = 2.5;
/** The share of the speed, and the braking in m/s², of the second and third velocity profiles. */
const SLOWER = [
  { share: 0.7, braking: 2 },
  { share: 0.4, braking: 4 },
];
/** s for which a commanded acceleration is taken to last. */
const RAMP_TIME = 1.5;
/** m/s². */
const STOP_BRAKING = 1.5;
const FIRM_BRAKING = 3;
/** A car that stands does not move off for less than this in m/s², nor aim for less than this in m/s. */
const MIN_ACCELERATION = 0.15;
const MIN_SPEED = 1;

/** Sections 5.2, 5.3 and 5.5: smooth and sharp trajectories to goals at lateral offsets from the desired lane. */
export class CandidateSet {
  readonly generator: TrajectoryGenerator;
  readonly #vehicle: Vehicle;
  readonly #pool = Array.from({ length: 2 * GOAL_OFFSETS.length + 1 }, () => new Candidate());
  readonly #point = emptyReferencePoint();

  constructor(vehicle: Vehicle, generator = new TrajectoryGenerator(modelOf(vehicle))) {
    this.#vehicle = vehicle;
    this.generator = generator;
  }

  /** They are valid until the next call. */
  generate(start: VehicleState, goal: LaneGoal): Candidate[] {
    const lookAhead = this.#lookAhead(start.speed, goal);
    const profiles = profilesFor(start.speed, goal, lookAhead);
    const { leftEdge, rightEdge } = goal.path.pointAt(goal.station - this.#vehicle.rearAxle + lookAhead, this.#point);
    const halfWidth = this.#vehicle.width / 2;
    const made: Candidate[] = [];
    const add = (kind: Candidate["kind"], offset: number, k0: number): Candidate => {
      const candidate = this.#pool[made.length]!;
      candidate.kind = kind;
      candidate.deviation = Math.abs(offset - goal.lane);
      this.#reach(start, this.#goalPose(offset), k0, profiles, candidate);
      made.push(candidate);
      return candidate;
    };
    const jump = Math.min(SHARP_TIME * this.generator.model.maxCurvatureRate, SHARP_LATERAL / start.speed ** 2);
    for (const shift of GOAL_OFFSETS) {
      const offset = goal.lane + shift;
      if (shift > 0 ? offset + halfWidth > leftEdge : shift < 0 && offset - halfWidth < rightEdge) continue;
      const { k0, k1, k2 } = add("smooth", offset, start.curvature).motion;
      // The way in which the smooth trajectory starts to steer.
      const side = 4 * k1 - 3 * k0 - k2 < 0 ? -1 : 1;
      const turnsBack = goal.leaving !== undefined && side * (goal.leaving - goal.lane) > 0;
      if (!turnsBack) add("sharp", offset, start.curvature + side * jump);
    }
    if (goal.leaving !== undefined) add("current lane", goal.leaving, start.curvature);
    return made;
  }

  #lookAhead(speed: number, { path, station, offset, lane }: LaneGoal): number {
    const { distance, time } = LOOK_AHEAD;
    const from = station - this.#vehicle.rearAxle;
    const stride = (time * speed) / 8;
    let along = distance;
    let turn = distance * Math.abs(path.pointAt(from + distance / 2, this.#point).curvature);
    for (let i = 0; i < 8 && turn < MAX_TURN; i++) {
      const bend = stride * Math.abs(path.pointAt(from + along + stride / 2, this.#point).curvature);
      along += stride * Math.min(1, (MAX_TURN - turn) / bend);
      turn += bend;
    }
    return Math.max(along, Math.sqrt(Math.abs(lane - offset)) * norm(SIDEWAYS.distance, SIDEWAYS.time * speed));
  }

  /** Section 5.1: the path is for the middle of the car, so in a bend the rear axle runs inside it. */
  #goalPose(offset: number): Pose {
    const { x, y, heading, curvature } = this.#point;
    const aside = offset + (this.#vehicle.rearAxle ** 2 * curvature) / 2;
    return { x: x - aside * Math.sin(heading), y: y + aside * Math.cos(heading), heading };
  }

  /** Section 5.3: the fastest profile at which the car can steer to the goal. */
  #reach(start: VehicleState, pose: Pose, k0: number, profiles: readonly VelocityProfile[], out: Candidate): void {
    for (let i = 0; i < profiles.length; i++) {
      out.slowed = i;
      out.profile = profiles[i]!;
      out.reached = this.generator.generate(start, pose, out.profile, out.motion, k0);
      if (out.reached) return;
    }
  }
}

function profilesFor(speed: number, goal: LaneGoal, lookAhead: number): VelocityProfile[] {
  const { acceleration } = goal;
  // A stop has a margin, so the last centimetres are not worth braking harder than the executive asks.
  const shortest = speed ** 2 / (2 * Math.max(FIRM_BRAKING, -acceleration));
  const stopDistance = Math.max(shortest, goal.stopDistance - speed * LATENCY);
  const shaped = (rate: number, traverse: number): VelocityProfile =>
    goal.stopDistance < lookAhead
      ? VelocityProfile.trapezoidal(rate, traverse, STOP_BRAKING, 0, stopDistance)
      : VelocityProfile.linearRamp(rate, traverse);
  const traverse = traverseSpeed(speed, goal);
  // The slower ones keep the car moving, or a goal that it cannot steer to would hold it for good.
  const slower = SLOWER.filter(({ share }) => share * traverse >= MIN_SPEED / 2).map(({ share, braking }) =>
    shaped(share * traverse > speed ? share * acceleration : Math.max(braking, -acceleration), share * traverse),
  );
  return [shaped(Math.abs(acceleration), traverse), ...slower];
}

function traverseSpeed(speed: number, { acceleration, speed: limit }: LaneGoal): number {
  const aim = speed + acceleration * RAMP_TIME;
  if (acceleration <= 0) return aim < MIN_SPEED / 2 ? 0 : aim;
  if (speed === 0 && acceleration < MIN_ACCELERATION) return 0;
  return clamp(limit, speed, Math.max(aim, MIN_SPEED));
}

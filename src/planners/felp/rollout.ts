import { clamp } from "../../geometry/scalar.js";
import { acc, distanceCovered, MAX_BRAKE } from "../../traffic/car-following.js";
import { accelerationForRoad, accelerationToStop } from "../../traffic/road-speed.js";
import type { PlannerContext } from "../planner.js";
import { collisionCost, inducedBrakeCost, laneEndCost, runningCost, terminalSpeedCost } from "./cost.js";
import { dynamicalPath, sideOf } from "./dynamical-path.js";
import type { EdgePath, Lateral } from "./edge-path.js";
import { ACCELERATION, ARC, FIELDS, type Forecast, type LaneForecast, Presence, SPEED } from "./forecast.js";
import type { Lattice } from "./lattice.js";
import type { LatticeNode, Outcome } from "./node.js";
import { MAX_STEPS, ROLLOUT_STEP, type Setup } from "./settings.js";

/** A follower that the ego cuts in on must stay this many m, and s at its speed, behind. */
const CLEARANCE = 1;
const CLEARANCE_TIME = 0.25;
/** The s and m/s² with which even a follower who does not yield is taken to react and brake. */
const LATE_REACTION = 0.75;
const LATE_BRAKE = 6;
/** m kept sideways from a car that the ego pulls out around. */
const SIDE_CLEARANCE = 0.25;
/** The car being pulled out around may slow the ego by at most this many m/s², and not below this many m/s. */
const PASSING_BRAKE = 0.3;
const PASSING_SPEED = 4;
/** m/s², the hardest that tyres can brake a leader. */
const LEADERS_BRAKE = 10;
/** Share of the steering rate that a path may use, which leaves the rest to the controller. */
const STEERING_SHARE = 0.8;
/** m/s² sideways that a path may ask for when the other choice is a collision. */
const EVASIVE_LATERAL = 6;
/** m/s² with which the ego drops back to a gap. */
const YIELDING_BRAKE = 1.2;
/** m of extra gap that leave room to pull out from behind a standing car. It fades out at this leader's speed in m/s. */
const PULL_OUT_ROOM = 3;
const PULL_OUT_SPEED = 5;

const lateral: Lateral = { offset: 0.5, angle: 0.5, curvature: 0.5 };

/**
 * m that a follower needs who does not yield: it keeps its speed until the ego, `toLine` metres on, has its centre on
 * the line, and brakes hard only after a reaction time. The forecast expects better of it, but must not bet on that.
 */
function gapForUnyielding(theirs: number, own: number, toLine: number): number {
  const closing = Math.max(0, theirs - own);
  const delay = Math.max(0, toLine) / Math.max(own, PASSING_SPEED / 2) + LATE_REACTION;
  return CLEARANCE + closing * delay + (closing * closing) / (2 * LATE_BRAKE);
}

/** The car ahead of the ego in one lane. */
class Leader {
  gap = 0.5;
  speed = 0.5;
  acceleration = 0.5;
}

/** The paper's simulate: drives the traffic along one edge (Eq. 4), with the ego under its policy (Eq. 6). */
export class Rollout {
  readonly #setup: Setup;
  readonly #context: PlannerContext;
  readonly #forecast: Forecast;
  readonly #lattice: Lattice;
  /** m from the rear axle to the bumpers. */
  readonly #toFront: number;
  readonly #toRear: number;
  readonly #leader = new Leader();
  readonly #inLane = new Presence();
  readonly #inOldLane = new Presence();
  readonly #absent = new Presence();

  // The ego during the edge that is being rolled out.
  #step = 0;
  #station = 0.5;
  #speed = 0.5;
  #wish = 0.5;
  #acceleration = 0.5;
  #nearestGap = 0.5;

  constructor(setup: Setup, context: PlannerContext, forecast: Forecast, lattice: Lattice) {
    this.#setup = setup;
    this.#context = context;
    this.#forecast = forecast;
    this.#lattice = lattice;
    this.#toFront = context.vehicle.rearAxle + context.vehicle.length / 2;
    this.#toRear = context.vehicle.length / 2 - context.vehicle.rearAxle;
  }

  /** Sets a pending node's outcome and state, and adds its stage cost c_s. */
  simulate(node: LatticeNode): void {
    const parent = node.parent!;
    this.#step = parent.step;
    this.#station = parent.station;
    this.#speed = parent.speed;
    this.#acceleration = 0;
    node.traffic.startFrom(parent.traffic);
    this.#log(node);
    const newPath = node.move === "left" || node.move === "right" || node.move === "return";
    const end = node.move === "return" ? parent.endStation + this.#lattice.spacing : this.#lattice.changeEnd(parent);
    node.outcome = newPath && !dynamicalPath(node, end, this.#context.vehicle) ? "refused" : this.#drive(node);
  }

  /** c_t of a node that is not expanded. */
  terminalCost(node: LatticeNode): number {
    const { lane, station, speed, step } = node;
    const { desiredSpeed } = this.#context;
    const wish = Math.min(desiredSpeed, lane.lane.safeSpeedAt(station));
    const leader = this.#look(node, lane, node.follower, lane.lane.arcAt(station), step);
    const cost = terminalSpeedCost(this.#setup.settings.driver, speed, wish, leader.gap, leader.speed);
    if (node.outcome === "finished") return cost + laneEndCost(lane.wayOut, station);
    const waiting = (MAX_STEPS - step) * ROLLOUT_STEP;
    const short = Math.max(0, this.#lattice.horizon - station) / desiredSpeed;
    return cost + waiting + short + laneEndCost(lane.wayOut, this.#lattice.horizon);
  }

  #drive(node: LatticeNode): Outcome {
    const { path, from, traffic, lane: target } = node;
    const { lane } = target;
    const { rearAxle } = this.#context.vehicle;
    const optional = node.move === "left" || node.move === "right";
    const maxSpeed = path ? this.#speedLimitOn(path) : Number.POSITIVE_INFINITY;
    const stopAt = this.#stopArc(node);
    // Nobody overtakes within a lane, so the ego's place among its agents is settled once it is in it.
    let entered = node.depth > 1 && !from;
    node.follower = node.parent!.follower;
    this.#inOldLane.follower = -1;
    if (optional && this.#speed > maxSpeed) return "refused";

    for (;;) {
      const step = this.#step;
      const station = this.#station;
      const speed = this.#speed;
      const arc = lane.arcAt(station);
      const along = arc - node.pathStart;
      const onPath = path !== undefined && along < path.length;
      const entering = !entered && (!from || along >= path!.entersAt);
      if (!entered) node.follower = traffic.firstBehind(target, arc + rearAxle, step);
      if (entering) traffic.influence(target, node.follower, step);
      entered ||= entering;
      this.#wish = Math.min(this.#context.desiredSpeed, lane.safeSpeedAt(station), onPath ? maxSpeed : Infinity);

      // The leader in the lane that the edge ends in, which the ego heeds from the start.
      const leader = this.#look(node, target, node.follower, arc, step);
      if (entered && leader.gap <= 0) return this.#collide(node, "crashed", speed - leader.speed);
      let acceleration = this.#policy(node, leader);
      if (optional) {
        if (leader.gap <= 0 || (node.action === undefined && acceleration < -node.maxBrake)) return "refused";
        if (entering && leader.gap < node.minHeadway * speed) return "refused";
      }
      if (!entered) acceleration = Math.max(acceleration, Math.min(node.action ?? 0, -node.maxBrake));
      this.#nearestGap = entered ? leader.gap : Number.POSITIVE_INFINITY;

      if (entered && node.cutIn && node.follower < target.end) {
        const state = traffic.stateOf(target, node.follower, step);
        const theirs = state[node.follower * FIELDS + SPEED]!;
        const gap =
          arc - this.#toRear - state[node.follower * FIELDS + ARC]! - this.#forecast.halfLength[node.follower]!;
        // The clearance binds a change until it has begun; from then on only a real overlap does.
        const begun = node.depth === 1 ? !optional : this.#begun(node);
        if (gap <= (begun ? 0 : CLEARANCE + CLEARANCE_TIME * theirs)) {
          return optional ? "refused" : this.#collide(node, "struck", theirs - speed);
        }
        if (optional && entering && gap < gapForUnyielding(theirs, speed, path!.length / 2 - along)) return "refused";
      }

      if (from && along < path!.leavesAt) {
        const forOldLeader = this.#heedOldLane(node, from, along);
        if (Number.isNaN(forOldLeader)) return this.#collide(node, "crashed", speed - this.#leader.speed);
        acceleration = Math.min(acceleration, forOldLeader);
      } else {
        this.#inOldLane.follower = -1;
      }
      if (node.move === "yield")
        acceleration = Math.min(acceleration, Math.max(-YIELDING_BRAKE, PASSING_SPEED - speed));
      acceleration = Math.min(acceleration, accelerationForRoad(lane, station, speed));
      if (stopAt < Infinity) acceleration = Math.min(acceleration, accelerationToStop(stopAt - arc, speed));
      acceleration = Math.max(acceleration, -speed / ROLLOUT_STEP);

      let progress = distanceCovered(speed, acceleration, ROLLOUT_STEP);
      if (onPath) {
        const { offset, angle, curvature } = path.at(along, lateral);
        const bend = lane.curvatureAt(station);
        if (optional && this.#tooSharp(speed, curvature, bend)) return "refused";
        progress *= (1 - (angle * angle) / 2) / Math.max(0.5, 1 - bend * offset);
      }
      this.#inLane.follower = entered ? node.follower : -1;
      this.#inLane.answerable = node.cutIn;
      const induced = this.#moveAgents(node, arc);
      if (optional && induced > node.maxBrake) return "refused";

      this.#step++;
      this.#station += progress / lane.stretchAt(station);
      this.#speed = Math.max(0, speed + acceleration * ROLLOUT_STEP);
      this.#acceleration = acceleration;
      this.#log(node);

      // Steps fall on one clock for all branches, which is what lets them share a forecast. A step that overshoots
      // a station belongs to the next edge's start; one that overshoots the horizon counts only in part.
      const { horizon } = this.#lattice;
      const share = this.#station > horizon ? clamp((horizon - station) / (this.#station - station), 0, 1) : 1;
      const rate = runningCost(
        this.#setup.settings.driver,
        speed,
        this.#freeSpeed(node),
        acceleration,
        this.#nearestGap,
      );
      node.cost +=
        share *
        ROLLOUT_STEP *
        (rate + (induced > 0 ? inducedBrakeCost(induced, this.#setup.settings.maxInducedBrake) : 0));

      if (this.#station >= horizon) return "finished";
      if (this.#speed === 0 || this.#step === MAX_STEPS) {
        // A change that stalls before it is out of its lane would only block two lanes.
        return optional && along < path!.leavesAt && (!entered || this.#speed === 0) ? "refused" : "unfinished";
      }
      if (this.#station >= node.endStation && (entered || !from)) return "arrived";
    }
  }

  /** Whether the change into a node's lane is the one that the ego is already making. */
  #begun(node: LatticeNode): boolean {
    let edge = node;
    while (edge.move === "keep" || edge.move === "yield") edge = edge.parent!;
    return edge.move === "continue";
  }

  /** The speed that delay is counted from. */
  #freeSpeed(node: LatticeNode): number {
    return node.path ? Math.min(this.#context.desiredSpeed, node.lane.lane.safeSpeedAt(this.#station)) : this.#wish;
  }

  /** ξ, or STLP's constant acceleration, which lasts until the ego has the speed it wants. */
  #policy({ action }: LatticeNode, { gap, speed, acceleration }: Leader): number {
    const { driver } = this.#setup.settings;
    if (action !== undefined) {
      return Math.min(action, Math.max(-driver.comfortDecel, (this.#wish - this.#speed) / ROLLOUT_STEP));
    }
    const room = speed < PULL_OUT_SPEED ? Math.min(gap / 2, PULL_OUT_ROOM * (1 - Math.abs(speed) / PULL_OUT_SPEED)) : 0;
    return acc(driver, this.#speed, this.#wish, gap - Math.max(0, room), speed, acceleration);
  }

  /** The agent before `follower` in a lane, seen from a rear axle at `arc`. Good until the next look. */
  #look({ traffic }: LatticeNode, lane: LaneForecast, follower: number, arc: number, step: number): Leader {
    const leader = this.#leader;
    const agent = follower - 1;
    if (agent < lane.first) {
      leader.gap = Number.POSITIVE_INFINITY;
      leader.speed = leader.acceleration = 0;
      return leader;
    }
    const state = traffic.stateOf(lane, agent, step);
    leader.gap = state[agent * FIELDS + ARC]! - this.#forecast.halfLength[agent]! - arc - this.#toFront;
    leader.speed = state[agent * FIELDS + SPEED]!;
    leader.acceleration = state[agent * FIELDS + ACCELERATION]!;
    return leader;
  }

  /** The acceleration that the leader in the lane being left allows, or NaN if the ego has hit it. */
  #heedOldLane(node: LatticeNode, from: LaneForecast, along: number): number {
    const arc = from.lane.arcAt(this.#station);
    const presence = this.#inOldLane;
    const behind = node.traffic.firstBehind(from, arc + this.#context.vehicle.rearAxle, this.#step);
    if (presence.follower < 0) presence.follower = node.depth > 1 ? node.parent!.follower : behind;
    presence.follower = Math.min(presence.follower, behind);
    presence.rearArc = arc - this.#toRear;
    node.traffic.influence(from, presence.follower, this.#step);

    const leader = this.#look(node, from, presence.follower, arc, this.#step);
    if (leader.gap === Number.POSITIVE_INFINITY) return MAX_BRAKE;
    const following = this.#policy(node, leader);
    // However hard the leader brakes, it gets this far.
    const reach = along + leader.gap + (leader.speed * leader.speed) / (2 * LEADERS_BRAKE);
    if (leader.speed >= 0 && this.#passes(node, presence.follower - 1, reach)) {
      if (node.action !== undefined) return following;
      return Math.max(following, Math.max(-PASSING_BRAKE, PASSING_SPEED - this.#speed));
    }
    this.#nearestGap = Math.min(this.#nearestGap, leader.gap);
    return leader.gap > 0 ? following : Number.NaN;
  }

  /** Whether the path clears an agent of the old lane that stayed where the bumper reaches it, at `along`. */
  #passes(node: LatticeNode, agent: number, along: number): boolean {
    const from = node.from!.lane;
    const side = sideOf(from, node.lane.lane, this.#station);
    const spacing = (from.widthAt(this.#station) + node.lane.lane.widthAt(this.#station)) / 2;
    const theirSide = spacing + side * (side > 0 ? this.#forecast.right[agent]! : this.#forecast.left[agent]!);
    node.path!.at(along, lateral);
    const atFront = side * (lateral.offset + this.#toFront * lateral.angle);
    const atAxle = side * node.path!.at(along + this.#toFront, lateral).offset;
    return Math.max(atFront, atAxle) + this.#context.vehicle.width / 2 + SIDE_CLEARANCE <= theirSide;
  }

  /** Returns the braking that the ego is answerable for. */
  #moveAgents({ traffic, lane: target, from }: LatticeNode, arc: number): number {
    this.#inLane.rearArc = arc - this.#toRear;
    this.#inLane.speed = this.#inOldLane.speed = this.#speed;
    this.#inLane.acceleration = this.#inOldLane.acceleration = this.#acceleration;
    let induced = 0;
    for (const lane of this.#forecast.lanes) {
      const ego = lane === target ? this.#inLane : lane === from ? this.#inOldLane : this.#absent;
      induced += traffic.advance(lane, this.#step, ego);
    }
    return induced;
  }

  /** m along the node's lane by which the rear axle must have stopped. */
  #stopArc({ move, path, pathStart, lane: { lane, wayOut } }: LatticeNode): number {
    if (move === "hold") return pathStart + path!.entersAt - SIDE_CLEARANCE;
    return wayOut ? lane.arcAt(wayOut.waitAt) : Number.POSITIVE_INFINITY;
  }

  /** m/s at which the steering can still keep up with a path, and its lateral acceleration is within the limit. */
  #speedLimitOn({ peakCurvature, peakSharpness }: EdgePath): number {
    const { maxSteerRate, wheelbase } = this.#context.vehicle;
    const bySteering = (STEERING_SHARE * maxSteerRate) / (wheelbase * peakSharpness);
    return Math.min(bySteering, Math.sqrt(this.#maxLateral() / peakCurvature));
  }

  #tooSharp(speed: number, curvature: number, bend: number): boolean {
    if (this.#setup.rules.curveAcceleration === null || curvature * bend <= 0) return false;
    return speed * speed * Math.abs(curvature + bend) > this.#maxLateral();
  }

  #maxLateral(): number {
    return Math.max(this.#setup.settings.maxLateralAcceleration, this.#lattice.evading ? EVASIVE_LATERAL : 0);
  }

  #collide(node: LatticeNode, outcome: Outcome, closingSpeed: number): Outcome {
    node.cost += collisionCost(closingSpeed, (MAX_STEPS - this.#step) * ROLLOUT_STEP);
    return outcome;
  }

  #log(node: LatticeNode): void {
    node.step = this.#step;
    node.stations[this.#step] = this.#station;
    node.speeds[this.#step] = this.#speed;
  }
}

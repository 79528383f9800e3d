import { clamp } from "../../geometry/scalar.js";
import { distanceCovered } from "../../traffic/car-following.js";
import type { Sight } from "../../traffic/reaction.js";
import { accelerationForRoad, accelerationToStop } from "../../traffic/road-speed.js";
import type { PlannerContext } from "../planner.js";
import { clearanceFor, gapForUnyielding, passes, SIDE_CLEARANCE, speedLimitOn } from "./change-limits.js";
import { collisionCost, inducedBrakeCost, riskCost, runningCost, terminalSpeedCost } from "./cost.js";
import { dynamicalPath } from "./dynamical-path.js";
import type { Lateral } from "./edge-path.js";
import { ACCELERATION, ARC, FIELDS, type Forecast, type LaneForecast, Presence, SPEED } from "./forecast.js";
import type { Lattice } from "./lattice.js";
import { collides, type LatticeNode, type Outcome } from "./node.js";
import { closingRoom, constantPolicy, feedbackPolicy, usableGap } from "./policy.js";
import { MAX_STEPS, ROLLOUT_STEP, type Setup } from "./settings.js";

/** m/s² with which the ego drops back to a gap, and the most that a car it is sure to pass may slow it by. */
const YIELDING_BRAKE = 1.2;
const PASSING_BRAKE = 0.3;
/** m/s below which neither slows it. */
const ROLLING = 4;
/** m/s², the hardest that tyres can brake a leader. */
const LEADERS_BRAKE = 10;
/** m/s² sideways that a path may ask for when the other choice is a collision. */
const EVASIVE_LATERAL = 6;

const lateral: Lateral = { offset: 0.5, angle: 0.5, curvature: 0.5 };

/**
 * The paper's simulate: drives the traffic along one edge (Eq. 4), with the ego under its policy (Eq. 6).
 * The methods that return an outcome return undefined to go on.
 */
export class Rollout {
  readonly #setup: Setup;
  readonly #context: PlannerContext;
  readonly #forecast: Forecast;
  readonly #lattice: Lattice;
  /** m from the rear axle to the bumpers. */
  readonly #toFront: number;
  readonly #toRear: number;
  readonly #leader: Sight = { gap: 0.5, speed: 0.5, acceleration: 0.5 };
  readonly #inLane = new Presence();
  readonly #inOldLane = new Presence();
  readonly #absent = new Presence();

  // The edge that is being rolled out.
  /** Whether it is a lane change that has not begun, and so may be refused. */
  #optional = false;
  /** Whether the ego's box has reached into the lane that it ends in. */
  #entered = false;
  #maxSpeed = 0.5;
  #stopAt = 0.5;
  // Its current step. The ego's station and speed are the node's.
  /** m of the rear axle along that lane, and along the edge's path. */
  #arc = 0.5;
  #along = 0.5;
  /** m/s that the ego would like here. */
  #wish = 0.5;
  #acceleration = 0.5;
  #lastAcceleration = 0.5;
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
    let outcome = this.#begin(node);
    while (!outcome) outcome = this.#heedLane(node) ?? this.#heedOldLane(node) ?? this.#advance(node);
    node.outcome = outcome;
  }

  /** c_t of a node that is not expanded. */
  terminalCost(node: LatticeNode): number {
    const { lane, station, speed, step } = node;
    const { desiredSpeed } = this.#context;
    const { driver } = this.#setup.settings;
    const { horizon } = this.#lattice;
    if (collides(node)) return this.#lattice.laneCost(node);
    const wish = Math.min(desiredSpeed, lane.lane.safeSpeedAt(station));
    const leader = this.#look(node, lane, node.follower, lane.lane.arcAt(station));
    const cost = terminalSpeedCost(driver, speed, wish, leader.gap, leader.speed) + this.#lattice.laneCost(node);
    if (node.outcome === "finished") return cost;
    const waiting = (MAX_STEPS - step) * ROLLOUT_STEP * runningCost(driver, speed, wish, 0, usableGap(leader));
    return cost + waiting + (horizon - station) / desiredSpeed;
  }

  #begin(node: LatticeNode): Outcome | undefined {
    const { move, lane: target } = node;
    const parent = node.parent!;
    const { vehicle } = this.#context;
    node.reach(parent.step, parent.station, parent.speed);
    node.traffic.startFrom(parent.traffic);
    node.follower = parent.follower;
    this.#optional = move === "left" || move === "right";
    // Nobody overtakes within a lane, so the ego's place among its agents is settled once it is in it.
    this.#entered = node.depth > 1 && !node.from;
    this.#inOldLane.follower = -1;
    this.#lastAcceleration = 0;
    if (this.#optional || move === "return") {
      const end = this.#optional ? this.#lattice.changeEnd(parent) : parent.endStation + this.#lattice.spacing;
      if (!dynamicalPath(node, end, vehicle)) return "refused";
    }
    this.#maxSpeed = node.path ? speedLimitOn(node.path, vehicle, this.#maxLateral()) : Infinity;
    if (move === "hold") this.#stopAt = node.pathStart + node.path!.entersAt - SIDE_CLEARANCE;
    else this.#stopAt = target.wayOut ? target.lane.arcAt(target.wayOut.waitAt) : Infinity;
    return this.#optional && node.speed > this.#maxSpeed ? "refused" : undefined;
  }

  /** The lane that the edge ends in, whose leader the ego follows from the start. */
  #heedLane(node: LatticeNode): Outcome | undefined {
    const { path, traffic, lane: target, step, station, speed } = node;
    this.#arc = target.lane.arcAt(station);
    this.#along = this.#arc - node.pathStart;
    this.#wish = Math.min(this.#context.desiredSpeed, target.lane.safeSpeedAt(station));
    const entering = !this.#entered && (!node.from || this.#along >= path!.entersAt);
    if (!this.#entered) node.follower = traffic.firstBehind(target, this.#arc + this.#context.vehicle.rearAxle, step);
    if (entering) traffic.influence(target, node.follower, step);
    this.#entered ||= entering;

    const leader = this.#look(node, target, node.follower, this.#arc);
    const wanted = this.#policy(node, leader);
    if (this.#optional) {
      if (leader.gap <= 0 || (node.action === undefined && wanted < -node.maxBrake)) return "refused";
      if (entering && leader.gap < node.minHeadway * speed) return "refused";
    }
    if (!this.#entered) {
      this.#acceleration = Math.max(wanted, Math.min(node.action ?? 0, -node.maxBrake));
      this.#nearestGap = Infinity;
      return undefined;
    }
    if (leader.gap <= 0) return this.#collide(node, "crashed", speed - leader.speed);
    this.#acceleration = wanted;
    this.#nearestGap = usableGap(leader) - (node.action === undefined ? 0 : closingRoom(speed, leader));
    return node.cutIn && node.follower < target.end ? this.#heedFollower(node, entering) : undefined;
  }

  /** The agent that the ego has cut in on. */
  #heedFollower(node: LatticeNode, entering: boolean): Outcome | undefined {
    const { follower, speed } = node;
    const state = node.traffic.stateOf(node.lane, follower, node.step);
    const theirs = state[follower * FIELDS + SPEED]!;
    const gap = this.#arc - this.#toRear - state[follower * FIELDS + ARC]! - this.#forecast.halfLength[follower]!;
    // Until the real ego is in the lane, it may still think better of it.
    const open = entering && (this.#optional || node.step > 0);
    const worstCase = open ? this.#safeGap(node, theirs) : 0;
    if (this.#optional) return gap <= Math.max(clearanceFor(theirs), worstCase) ? "refused" : undefined;
    node.cost += riskCost(gap, worstCase);
    // The clearance binds a change until it has begun; from then on only a real overlap does.
    return gap <= (node.begun ? 0 : clearanceFor(theirs)) ? this.#collide(node, "struck", theirs - speed) : undefined;
  }

  /** m that the follower needs as the ego enters its lane, if it does not yield and goes on speeding up. */
  #safeGap({ depth, follower, step, speed, path }: LatticeNode, theirs: number): number {
    const { followerReaction } = this.#setup.settings;
    const toLine = path!.length / 2 - this.#along;
    // A later change will be judged again when its time comes.
    const surge = depth === 1 ? this.#forecast.surge[follower]! : 0;
    return (surge * step * ROLLOUT_STEP) / 2 + gapForUnyielding(theirs + surge, speed, toLine, followerReaction);
  }

  /** The lane being left, for as long as the ego's box is still in it. */
  #heedOldLane(node: LatticeNode): Outcome | undefined {
    const { from, traffic, step, speed } = node;
    const { vehicle } = this.#context;
    const presence = this.#inOldLane;
    if (!from || this.#along >= node.path!.leavesAt) {
      presence.follower = -1;
      return undefined;
    }
    const arc = from.lane.arcAt(node.station);
    const behind = traffic.firstBehind(from, arc + vehicle.rearAxle, step);
    if (presence.follower < 0) presence.follower = node.depth > 1 ? node.parent!.follower : behind;
    presence.follower = Math.min(presence.follower, behind);
    presence.rearArc = arc - this.#toRear;
    traffic.influence(from, presence.follower, step);

    const leader = this.#look(node, from, presence.follower, arc);
    if (leader.gap === Infinity) return undefined;
    let wanted = this.#policy(node, leader);
    // However hard the leader brakes, it gets this far.
    const reach = this.#along + leader.gap + (leader.speed * leader.speed) / (2 * LEADERS_BRAKE);
    if (leader.speed < 0 || !passes(node, this.#forecast, presence.follower - 1, reach, vehicle)) {
      if (leader.gap <= 0) return this.#collide(node, "crashed", speed - leader.speed);
      this.#nearestGap = Math.min(this.#nearestGap, usableGap(leader));
    } else if (node.action === undefined) {
      wanted = Math.max(wanted, -PASSING_BRAKE, ROLLING - speed);
    }
    this.#acceleration = Math.min(this.#acceleration, wanted);
    return undefined;
  }

  /**
   * Moves the ego and the agents by one step, and charges for it. Steps fall on one clock for all branches, which is
   * what lets them share a forecast. One that overshoots a station belongs to the next edge's start, and one that
   * overshoots the horizon counts only in part.
   */
  #advance(node: LatticeNode): Outcome | undefined {
    const { path, step, station, speed } = node;
    const { lane } = node.lane;
    const { driver, maxInducedBrake } = this.#setup.settings;
    const { horizon } = this.#lattice;
    const acceleration = Math.max(Math.min(this.#acceleration, this.#ceiling(node)), -speed / ROLLOUT_STEP);
    let progress = distanceCovered(speed, acceleration, ROLLOUT_STEP);
    if (path && this.#along < path.length) {
      const { offset, angle, curvature } = path.at(this.#along, lateral);
      const bend = lane.curvatureAt(station);
      if (this.#optional && this.#tooSharp(speed, curvature, bend)) return "refused";
      progress *= (1 - (angle * angle) / 2) / Math.max(0.5, 1 - bend * offset);
    }
    const induced = this.#moveAgents(node);
    if (this.#optional && induced > node.maxBrake) return "refused";
    const reached = station + progress / lane.stretchAt(station);
    node.reach(step + 1, reached, Math.max(0, speed + acceleration * ROLLOUT_STEP));
    this.#lastAcceleration = acceleration;

    const share = reached > horizon ? clamp((horizon - station) / (reached - station), 0, 1) : 1;
    const rate = runningCost(driver, speed, this.#wish, acceleration, this.#nearestGap);
    node.cost += share * ROLLOUT_STEP * (rate + inducedBrakeCost(induced, maxInducedBrake));

    if (reached >= horizon) return "finished";
    if (node.speed === 0 || node.step === MAX_STEPS) {
      // A change that stalls before it is out of its lane would only block two lanes.
      const stalls = this.#optional && this.#along < path!.leavesAt && (!this.#entered || node.speed === 0);
      return stalls ? "refused" : "unfinished";
    }
    return reached >= node.endStation && this.#entered ? "arrived" : undefined;
  }

  /** The most m/s² that the road and the edge's move allow. */
  #ceiling({ move, lane, station, speed }: LatticeNode): number {
    let ceiling = accelerationForRoad(lane.lane, station, speed);
    if (this.#stopAt < Infinity) ceiling = Math.min(ceiling, accelerationToStop(this.#stopAt - this.#arc, speed));
    return move === "yield" ? Math.min(ceiling, Math.max(-YIELDING_BRAKE, ROLLING - speed)) : ceiling;
  }

  #policy({ action, path, speed }: LatticeNode, leader: Sight): number {
    const { driver } = this.#setup.settings;
    const wish = path && this.#along < path.length ? Math.min(this.#wish, this.#maxSpeed) : this.#wish;
    return action === undefined
      ? feedbackPolicy(driver, speed, wish, leader)
      : constantPolicy(driver, speed, wish, action);
  }

  /** The agent before `follower` in a lane, seen from a rear axle at `arc`. Good until the next look. */
  #look({ traffic, step }: LatticeNode, lane: LaneForecast, follower: number, arc: number): Sight {
    const leader = this.#leader;
    const agent = follower - 1;
    if (agent < lane.first) {
      leader.gap = Infinity;
      leader.speed = leader.acceleration = 0;
      return leader;
    }
    const state = traffic.stateOf(lane, agent, step);
    leader.gap = state[agent * FIELDS + ARC]! - this.#forecast.halfLength[agent]! - arc - this.#toFront;
    leader.speed = state[agent * FIELDS + SPEED]!;
    leader.acceleration = state[agent * FIELDS + ACCELERATION]!;
    return leader;
  }

  /** Returns the braking that the ego is answerable for. */
  #moveAgents(node: LatticeNode): number {
    this.#inLane.follower = this.#entered ? node.follower : -1;
    this.#inLane.answerable = node.cutIn;
    this.#inLane.rearArc = this.#arc - this.#toRear;
    this.#inLane.speed = this.#inOldLane.speed = node.speed;
    this.#inLane.acceleration = this.#inOldLane.acceleration = this.#lastAcceleration;
    let induced = 0;
    for (const lane of this.#forecast.lanes) {
      const ego = lane === node.lane ? this.#inLane : lane === node.from ? this.#inOldLane : this.#absent;
      induced += node.traffic.advance(lane, node.step, ego);
    }
    return induced;
  }

  #tooSharp(speed: number, curvature: number, bend: number): boolean {
    if (this.#setup.rules.curveAcceleration === null || curvature * bend <= 0) return false;
    return speed * speed * Math.abs(curvature + bend) > this.#maxLateral();
  }

  #maxLateral(): number {
    return Math.max(this.#setup.settings.maxLateralAcceleration, this.#lattice.evading ? EVASIVE_LATERAL : 0);
  }

  #collide(node: LatticeNode, outcome: Outcome, closingSpeed: number): Outcome {
    node.cost += collisionCost(closingSpeed, (MAX_STEPS - node.step) * ROLLOUT_STEP);
    return outcome;
  }
}

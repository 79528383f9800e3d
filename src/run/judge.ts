import { polygonContains } from "../geometry/polygon.js";
import { Collisions } from "./collisions.js";
import { Ceiling, type Check, laneChangeCriterion } from "./criteria.js";
import { LaneChanges } from "./lane-changes.js";
import { LaneView } from "./lane-view.js";
import { ParkingCheck } from "./lot/parking-check.js";
import { Motion } from "./motion.js";
import type { Findings, Frame, Run } from "./observer.js";
import { distanceOffRoad } from "./road-departure.js";
import { Samples, tidy } from "./samples.js";
import { type Figures, METRIC_UNITS, type MetricName } from "./summary.js";
import { townChecks } from "./town/checks.js";

const METRIC_NAMES = Object.keys(METRIC_UNITS) as MetricName[];

function perMetric<T>(value: (name: MetricName) => T): Record<MetricName, T> {
  return Object.fromEntries(METRIC_NAMES.map((name) => [name, value(name)])) as Record<MetricName, T>;
}

/** Works out a run's figures and criteria from what the world reported. It shares no state with any planner. */
export class Judge {
  readonly #run: Run;
  readonly #checks: readonly Check[];
  readonly #samples = perMetric(() => new Samples());
  readonly #motion = new Motion();
  readonly #collisions: Collisions;
  readonly #view: LaneView;
  readonly #laneChanges = new LaneChanges(this.#samples.pathError, this.#samples.inducedBrake);
  readonly #ceilings: Record<"collision" | "fault" | "avoidable" | "agents" | "road" | "stuck" | "lateral", Ceiling>;
  readonly #findings: Findings = { acceleration: 0.5, jerk: 0.5, headway: 0.5, events: [] };
  #time = 0;
  #fallbacks = 0;
  #fallback: string | undefined;

  constructor(run: Run, checks: readonly Check[] = []) {
    const { criteria } = run.scenario;
    this.#run = run;
    const { lot } = run.stage;
    this.#checks = [...checks, ...townChecks(run), ...(lot ? [new ParkingCheck(lot, run.scenario.lot!)] : [])];
    this.#collisions = new Collisions(criteria.maxAvoidableCollisions !== null);
    this.#view = new LaneView(run);
    this.#ceilings = {
      collision: new Ceiling("no-collision", criteria.maxCollisions),
      fault: new Ceiling("no-at-fault-collision", criteria.maxAtFaultCollisions),
      avoidable: new Ceiling("no-avoidable-collision", criteria.maxAvoidableCollisions),
      agents: new Ceiling("no-agent-collision", criteria.maxAgentCollisions),
      road: new Ceiling("stays-on-road", criteria.maxOffRoad),
      stuck: new Ceiling("not-stuck", criteria.maxStandstill),
      lateral: new Ceiling("lateral-acceleration", criteria.maxLateralAcceleration),
    };
  }

  /** Nothing more will happen, so the run may end. */
  get isStuck(): boolean {
    return this.#ceilings.stuck.breached;
  }

  /** The findings are good until the next step. */
  step(frame: Frame): Findings {
    const findings = this.#findings;
    const { events } = findings;
    events.length = 0;
    this.#time = frame.time;
    this.#motion.update(frame.time, frame.ego);
    this.#view.update(frame);
    const { lot } = this.#run.stage;
    // A lot has no lanes to keep to, not even where it takes in the end of a road.
    const inLot = lot && polygonContains(lot.outline, frame.ego.x, frame.ego.y);
    if (!inLot) this.#laneChanges.update(frame.time, this.#view, events);
    this.#collisions.update(frame, this.#view, events);
    this.#sample(frame);
    this.#countFallback(frame);
    this.#checkCollisions();
    this.#checkDriving(frame);
    for (const check of this.#checks) check.step(frame, findings);
    return findings;
  }

  /** To be asked once, after the last step. */
  figures(): Figures {
    const { criteria } = this.#run.scenario;
    this.#laneChanges.finish();
    const metrics = perMetric((name) => this.#samples[name].summarise());
    const pathError = new Ceiling("path-error", criteria.maxPathError);
    if (pathError.isFirstBreach(metrics.pathError?.p99 ?? 0)) {
      pathError.explain(this.#time, `the 99th percentile of path error is ${metrics.pathError!.p99} m`);
    }
    return {
      simulatedSeconds: Number(this.#time.toFixed(6)),
      distance: tidy(this.#motion.distance),
      laneChanges: this.#laneChanges.count,
      fallbacks: this.#fallbacks,
      collisions: this.#collisions.ofEgo,
      atFaultCollisions: this.#collisions.atFault,
      agentCollisions: this.#collisions.ofAgents,
      metrics,
      criteria: [
        ...[...Object.values(this.#ceilings), pathError].flatMap((ceiling) => ceiling.results()),
        ...laneChangeCriterion(criteria.laneChange, this.#laneChanges.completed, this.#time),
        ...this.#checks.flatMap((check) => check.results()),
      ],
    };
  }

  #sample({ ego, planningMs }: Frame): void {
    const samples = this.#samples;
    const findings = this.#findings;
    findings.acceleration = this.#motion.acceleration;
    findings.jerk = this.#motion.jerk;
    findings.headway = this.#view.headway();
    samples.jerk.add(findings.jerk);
    samples.acceleration.add(findings.acceleration);
    samples.lateralAcceleration.add(this.#motion.lateralAcceleration);
    samples.speed.add(Math.abs(ego.speed));
    samples.headway.add(findings.headway);
    samples.planningMs.add(planningMs);
  }

  #countFallback({ time, plan: { fallback } }: Frame): void {
    if (fallback) this.#fallbacks++;
    if (fallback && fallback !== this.#fallback) this.#findings.events.push({ time, kind: "fallback", text: fallback });
    this.#fallback = fallback;
  }

  #checkCollisions(): void {
    const { collision, fault, avoidable, agents } = this.#ceilings;
    const counts = this.#collisions;
    for (const { time, kind, text } of this.#findings.events) {
      if (kind === "agent-collision" && agents.isFirstBreach(counts.ofAgents)) agents.explain(time, text);
      if (kind !== "collision") continue;
      if (collision.isFirstBreach(counts.ofEgo)) collision.explain(time, text);
      if (fault.isFirstBreach(counts.atFault)) fault.explain(time, text);
      if (avoidable.isFirstBreach(counts.avoidable)) avoidable.explain(time, text);
    }
  }

  #checkDriving({ ego }: Frame): void {
    const { road, stuck, lateral } = this.#ceilings;
    const { standstill, lateralAcceleration } = this.#motion;
    const outside = distanceOffRoad(this.#run.map.network, ego, this.#view, this.#run.stage.lot);
    if (road.isFirstBreach(outside)) this.#fail(road, "off-road", `a corner was ${outside.toFixed(2)} m off the road`);
    if (stuck.isFirstBreach(standstill)) this.#fail(stuck, "stuck", `stood still for ${standstill.toFixed(0)} s`);
    if (lateral.isFirstBreach(lateralAcceleration)) {
      this.#fail(lateral, "swerve", `turned at ${lateralAcceleration.toFixed(2)} m/s²`);
    }
  }

  #fail(ceiling: Ceiling, kind: string, text: string): void {
    ceiling.explain(this.#time, text);
    this.#findings.events.push({ time: this.#time, kind, text });
  }
}

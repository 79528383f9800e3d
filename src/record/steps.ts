// Every step of a run, exactly, in batches. Printing and parsing each actor's numbers would cost more than planning.
import { wrapAngle } from "../geometry/angle.js";
import { norm } from "../geometry/scalar.js";
import type { Lights } from "../road/town/lights.js";
import type { Findings, Frame } from "../run/observer.js";
import type { Actor } from "../vehicle/actor.js";
import type { Trajectory, TrajectoryPoint } from "../vehicle/trajectory.js";
import { type Member, PLAN_COLUMNS, STATE_COLUMNS, type StepRecord, type StepsMessage } from "./format.js";

/** m times rad. A chord of length d over a turn of θ strays by dθ/8, so this keeps a plan to about 4 cm. */
const BEND = 0.3;
/** m/s by which a plan's speed may change between two points that are kept. */
const SPEED_CHANGE = 1;

/** The points that a drawing of a plan needs: its ends, its cusps, and enough of its bends and changes of speed. */
export function keyPoints(trajectory: Trajectory): TrajectoryPoint[] {
  const kept = [trajectory[0]!];
  for (let i = 1; i < trajectory.length; i++) {
    const last = kept[kept.length - 1]!;
    const next = trajectory[i + 1];
    const isKey =
      !next ||
      norm(next.x - last.x, next.y - last.y) * Math.abs(wrapAngle(next.heading - last.heading)) > BEND ||
      Math.abs(next.speed - last.speed) > SPEED_CHANGE ||
      Math.sign(next.speed) !== Math.sign(trajectory[i]!.speed);
    if (isKey) kept.push(trajectory[i]!);
  }
  return kept;
}

/** Rows of numbers in a buffer that is used again for each batch. */
class Rows<Values extends Float32Array | Float64Array> {
  values: Values;
  #length = 0;

  constructor(private readonly Values: new (length: number) => Values) {
    this.values = new Values(1024);
  }

  /** Makes room, which may replace `values`, and returns where the row starts. */
  add(columns: number): number {
    if (this.#length + columns > this.values.length) {
      const larger = new this.Values(2 * this.values.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.#length += columns;
    return this.#length - columns;
  }

  takeBase64(): string {
    const bytes = Buffer.from(this.values.buffer, 0, this.#length * this.values.BYTES_PER_ELEMENT);
    this.#length = 0;
    return bytes.toString("base64");
  }
}

/** JSON has no NaN, so a figure with no sample is left out. */
function sample(value: number): number | undefined {
  return Number.isFinite(value) ? value : undefined;
}

export class StepBatch {
  readonly #states = new Rows(Float64Array);
  readonly #plans = new Rows(Float32Array);
  readonly #indexOf = new Map<string, number>();
  #cast: Member[] = [];
  #steps: StepRecord[] = [];
  #lights: StepRecord["lights"];

  get length(): number {
    return this.#steps.length;
  }

  add(frame: Frame, findings: Readonly<Findings>): void {
    const { time, ego, actors, plan, planningMs, contacts } = frame;
    this.#addState(ego);
    for (const actor of actors) this.#addState(actor);
    const path = keyPoints(plan.trajectory);
    for (const point of path) {
      const at = this.#plans.add(PLAN_COLUMNS);
      const { values } = this.#plans;
      values[at] = point.x - ego.x;
      values[at + 1] = point.y - ego.y;
      values[at + 2] = point.speed;
    }
    this.#steps.push({
      time,
      planningMs,
      acceleration: sample(findings.acceleration),
      jerk: sample(findings.jerk),
      headway: sample(findings.headway),
      decision: plan.decision,
      fallback: plan.fallback,
      stateRows: 1 + actors.length,
      planRows: path.length,
      lights: frame.lights && this.#changed(frame.lights),
      contacts: contacts?.length ? contacts.map(({ other, speed }) => ({ other: copyOf(other), speed })) : undefined,
    });
  }

  /** The steps since it was last taken. */
  take(): StepsMessage {
    const message = {
      cast: this.#cast,
      steps: this.#steps,
      states: this.#states.takeBase64(),
      plans: this.#plans.takeBase64(),
    };
    this.#cast = [];
    this.#steps = [];
    this.#indexOf.clear();
    this.#lights = undefined;
    return message;
  }

  #addState(actor: Actor): void {
    let index = this.#indexOf.get(actor.id);
    if (index === undefined) {
      index = this.#cast.push(memberOf(actor)) - 1;
      this.#indexOf.set(actor.id, index);
    }
    const at = this.#states.add(STATE_COLUMNS);
    const { values } = this.#states;
    values[at] = index;
    values[at + 1] = actor.x;
    values[at + 2] = actor.y;
    values[at + 3] = actor.z;
    values[at + 4] = actor.heading;
    values[at + 5] = actor.pitch;
    values[at + 6] = actor.speed;
  }

  #changed(lights: Lights): StepRecord["lights"] {
    const known = this.#lights;
    if (known?.length === lights.size && known.every(({ id, colour }) => lights.get(id) === colour)) return undefined;
    this.#lights = Array.from(lights, ([id, colour]) => ({ id, colour }));
    return this.#lights;
  }
}

/** Base64 needs no escapes, and looking for them would be most of the work. */
export function stepsJson({ cast, steps, states, plans }: StepsMessage): string {
  return `{"cast":${JSON.stringify(cast)},"steps":${JSON.stringify(steps)},"states":"${states}","plans":"${plans}"}`;
}

export function memberOf({ id, kind, length, width, height }: Member): Member {
  return { id, kind, length, width, height };
}

function copyOf(actor: Actor): Actor {
  const { x, y, z, heading, pitch, speed } = actor;
  return { ...memberOf(actor), x, y, z, heading, pitch, speed };
}

/** One step as it is read back. Most are thinned away, so its actors and plan are made only when asked for. */
export interface RecordedStep {
  readonly record: StepRecord;
  readonly lights: Lights | undefined;
  /** 0 is the ego, and `record.stateRows` is one past the last. */
  actor(row: number): Actor;
  /** x and y less the ego's, and speed, in turn. */
  plan(): Float32Array;
}

export function unpackSteps({ cast, steps, ...packed }: StepsMessage): RecordedStep[] {
  const states = new Float64Array(alignedBytes(packed.states));
  const plans = new Float32Array(alignedBytes(packed.plans));
  let [stateEnd, planEnd] = [0, 0];
  let lights: Lights | undefined;
  const unpacked = steps.map((record): RecordedStep => {
    const [stateStart, planStart] = [stateEnd, planEnd];
    stateEnd += record.stateRows * STATE_COLUMNS;
    planEnd += record.planRows * PLAN_COLUMNS;
    if (record.lights) lights = new Map(record.lights.map(({ id, colour }) => [id, colour]));
    return {
      record,
      lights,
      actor: (row) => actorAt(cast, states, stateStart + row * STATE_COLUMNS),
      plan: () => plans.subarray(planStart, planStart + record.planRows * PLAN_COLUMNS),
    };
  });
  if (stateEnd !== states.length || planEnd !== plans.length) throw new Error("the rows do not match the steps");
  for (let at = 0; at < states.length; at += STATE_COLUMNS) {
    if (!cast[states[at]!]) throw new Error("a row names no actor");
  }
  return unpacked;
}

function alignedBytes(base64: string): ArrayBuffer {
  const bytes = new ArrayBuffer(Buffer.byteLength(base64, "base64"));
  Buffer.from(bytes).write(base64, "base64");
  return bytes;
}

function actorAt(cast: readonly Member[], states: Float64Array, at: number): Actor {
  const { id, kind, length, width, height } = cast[states[at]!]!;
  return {
    id,
    kind,
    x: states[at + 1]!,
    y: states[at + 2]!,
    z: states[at + 3]!,
    heading: states[at + 4]!,
    pitch: states[at + 5]!,
    speed: states[at + 6]!,
    length,
    width,
    height,
  };
}

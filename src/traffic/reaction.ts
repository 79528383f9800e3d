/** What a driver knows of the car ahead. */
export interface Sight {
  /** m, Infinity on a free road. */
  gap: number;
  speed: number;
  acceleration: number;
}

const FIELDS = 3;

/**
 * A driver who acts on the leader as it was a reaction time ago, and takes it to have kept its speed since:
 * the temporal anticipation of the Human Driver Model (Treiber and Kesting, Traffic Flow Dynamics, ch. 12).
 */
export class Reaction {
  readonly #seconds: number;
  /** A ring of past sights, with the leader's place on the driver's own odometer for the gap. */
  #past: Float64Array | undefined;
  #steps = 0;
  #odometer = 0;

  constructor(seconds: number) {
    this.#seconds = seconds;
  }

  /** For a driver who has just had a good look, as before a lane change. */
  refresh(): void {
    this.#steps = 0;
  }

  /** Replaces the true sight with the remembered one. To be called once on every step. */
  delay(sight: Sight, ownSpeed: number, dt: number): void {
    const length = Math.round(this.#seconds / dt) + 1;
    if (length === 1) return;
    this.#past ??= new Float64Array(length * FIELDS);
    const past = this.#past;
    const now = (this.#steps % length) * FIELDS;
    past[now] = this.#odometer + sight.gap;
    past[now + 1] = sight.speed;
    past[now + 2] = sight.acceleration;
    const age = Math.min(this.#steps, length - 1);
    const then = ((this.#steps - age) % length) * FIELDS;
    sight.speed = past[then + 1]!;
    sight.acceleration = past[then + 2]!;
    sight.gap = past[then]! + sight.speed * age * dt - this.#odometer;
    this.#odometer += ownSpeed * dt;
    this.#steps++;
  }
}

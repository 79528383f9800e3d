import { clamp } from "../../../geometry/scalar.js";

/**
 * The four velocity profiles of the paper's Fig. 3(a). Each starts from the speed the car has. Speeds are given with
 * their sign, negative in reverse, and rates as positive m/s².
 */
export class VelocityProfile {
  readonly direction: 1 | -1;
  /** v_t and v_f, without sign. */
  readonly traverseSpeed: number;
  readonly finalSpeed: number;

  private constructor(
    readonly kind: "constant" | "linear" | "linear ramp" | "trapezoidal",
    traverseSpeed: number,
    finalSpeed: number,
    /** a_0 and a_f. */
    readonly acceleration: number,
    readonly deceleration: number,
    /** m within which v_f is reached, if the trajectory is longer than that. */
    readonly distance = Number.POSITIVE_INFINITY,
  ) {
    this.direction = traverseSpeed < 0 || finalSpeed < 0 ? -1 : 1;
    this.traverseSpeed = Math.abs(traverseSpeed);
    this.finalSpeed = Math.abs(finalSpeed);
  }

  static constant(speed: number): VelocityProfile {
    return new VelocityProfile("constant", speed, speed, Number.POSITIVE_INFINITY, 0);
  }

  /** Changes speed evenly over the whole trajectory. */
  static linear(initial: number, final: number): VelocityProfile {
    return new VelocityProfile("linear", initial, final, 0, 0);
  }

  /** Speeds up or slows down to `traverse`, and holds it. */
  static linearRamp(acceleration: number, traverse: number): VelocityProfile {
    return new VelocityProfile("linear ramp", traverse, traverse, acceleration, 0);
  }

  /** A linear ramp, and then braking that reaches `final` at the trajectory's end, or after `distance` m if sooner. */
  static trapezoidal(
    acceleration: number,
    traverse: number,
    deceleration: number,
    final: number,
    distance?: number,
  ): VelocityProfile {
    return new VelocityProfile("trapezoidal", traverse, final, acceleration, deceleration, distance);
  }

  /**
   * The speed to have `dt` seconds from now, with `remaining` m to go. Going by the distance left settles the duality
   * of t_f and s_f (section 4.3), and still ends in the right place when the car could not follow an earlier command.
   */
  command(speed: number, remaining: number, dt: number): number {
    const { finalSpeed, acceleration } = this;
    if (this.kind === "linear") {
      return Math.max(0, speed + (dt * (finalSpeed * finalSpeed - speed * speed)) / (2 * remaining));
    }
    const ramp = clamp(this.traverseSpeed, speed - acceleration * dt, speed + acceleration * dt);
    if (this.kind !== "trapezoidal") return ramp;
    if (remaining <= 0) return Math.min(ramp, finalSpeed);
    const needed = (speed * speed - finalSpeed * finalSpeed) / (2 * remaining);
    // Too fast for a_f: brake evenly, rather than hard until the profile is met.
    if (needed >= this.deceleration) return Math.min(ramp, Math.max(finalSpeed, speed - needed * dt));
    // The root of v² = v_f² + 2·a_f·(remaining − (speed + v)·dt/2).
    const half = (this.deceleration * dt) / 2;
    const square = half * half + finalSpeed * finalSpeed + this.deceleration * (2 * remaining - speed * dt);
    return Math.min(ramp, Math.max(finalSpeed, Math.sqrt(Math.max(0, square)) - half));
  }
}

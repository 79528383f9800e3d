import { clamp } from "../geometry/scalar.js";
import type { Actor } from "../vehicle/actor.js";
import type { Controls, Vehicle } from "../vehicle/vehicle.js";
import { Pedals, STANDING } from "./pedals.js";
import { Steering, type SteeringGear } from "./steering.js";

/** What a driver works. The pedals go from 0 to 1. */
export interface Inputs {
  throttle: number;
  brake: number;
  /** From −1 to 1, positive left. */
  steer: number;
  reverse: boolean;
}

/** m/s² with which a car is stopped for a change of gear. */
const STOPPING = 2;

/** Carries out the tracker's controls on a car that has pedals, a wheel and a gear lever. */
export class Chauffeur {
  readonly #vehicle: Vehicle;
  readonly #dt: number;
  readonly #pedals: Pedals;
  readonly #steering: Steering;
  #reverse: boolean | undefined;
  #angle: number | undefined;

  constructor(vehicle: Vehicle, gear: SteeringGear, dt: number) {
    this.#vehicle = vehicle;
    this.#dt = dt;
    this.#pedals = new Pedals(dt);
    this.#steering = new Steering(gear, dt);
  }

  /** Call on every step. */
  drive(controls: Controls, { speed, heading, pitch }: Pick<Actor, "speed" | "heading" | "pitch">): Inputs {
    const { maxSteer, maxSteerRate, maxAccel, maxBrake } = this.#vehicle;
    const { steer, acceleration } = controls;
    const reach = maxSteerRate * this.#dt;
    // A run may begin in a bend, so the first angle is taken at once.
    const from = this.#angle ?? steer;
    this.#angle = clamp(clamp(steer, from - reach, from + reach), -maxSteer, maxSteer);
    this.#steering.update(this.#angle, speed, heading);

    // CARLA would change gear at once, at any speed.
    this.#reverse ??= speed < 0;
    if ((this.#reverse ? -speed : speed) < STANDING) this.#reverse = controls.reverse;
    const reverse = this.#reverse;
    const wanted = reverse === controls.reverse ? Math.min(acceleration, maxAccel) : -Math.max(STOPPING, -acceleration);
    const direction = reverse ? -1 : 1;
    const pedals = this.#pedals;
    pedals.update(wanted, direction * speed, direction * pitch);
    if (wanted <= -maxBrake) pedals.stamp();
    return { throttle: pedals.throttle, brake: pedals.brake, steer: this.#steering.lock, reverse };
  }
}

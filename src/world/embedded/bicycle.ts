import { wrapAngle } from "../../geometry/angle.js";
import { clamp } from "../../geometry/scalar.js";
import type { Actor } from "../../vehicle/actor.js";
import type { Controls, Vehicle } from "../../vehicle/vehicle.js";

/** s: the first-order lags of the steering, and of the engine and brakes. */
const STEER_LAG = 0.1;
const DRIVE_LAG = 0.15;
/** m/s² that the tyres can give in all, on dry asphalt. Braking comes first, and the car understeers on what is left. */
const GRIP = 9;
/** s, the longest step of the integration. */
const SUBSTEP = 0.025;

/** A kinematic bicycle about the rear axle, behind actuators that lag and tyres that run out of grip. */
export class Bicycle {
  readonly #vehicle: Vehicle;
  #steer: number | undefined;
  /** m/s² in the direction of the gear. */
  #drive = 0;

  constructor(vehicle: Vehicle) {
    this.#vehicle = vehicle;
  }

  /** Moves the car's pose and speed on by `dt` seconds. */
  advance(car: Actor, controls: Controls, dt: number): void {
    const { rearAxle } = this.#vehicle;
    const substeps = Math.ceil(dt / SUBSTEP - 1e-9);
    car.x -= rearAxle * Math.cos(car.heading);
    car.y -= rearAxle * Math.sin(car.heading);
    for (let i = 0; i < substeps; i++) this.#moveAxle(car, controls, dt / substeps);
    car.x += rearAxle * Math.cos(car.heading);
    car.y += rearAxle * Math.sin(car.heading);
  }

  #moveAxle(car: Actor, controls: Controls, dt: number): void {
    const { wheelbase, maxSteer, maxSteerRate, maxAccel, maxBrake } = this.#vehicle;
    const wanted = clamp(controls.steer, -maxSteer, maxSteer);
    // A run may begin in a bend, where the wheels were already turned.
    this.#steer ??= wanted;
    this.#steer += clamp((wanted - this.#steer) * settled(dt, STEER_LAG), -maxSteerRate * dt, maxSteerRate * dt);
    this.#drive += (clamp(controls.acceleration, -maxBrake, maxAccel) - this.#drive) * settled(dt, DRIVE_LAG);

    const gear = controls.reverse ? -1 : 1;
    const before = car.speed;
    // Against the gear, the engine slows the car as the brakes do.
    if (before * gear < 0) car.speed = -gear * Math.max(0, Math.abs(before) - Math.abs(this.#drive) * dt);
    else car.speed = gear * Math.max(0, Math.abs(before) + this.#drive * dt) || 0;

    const speed = (before + car.speed) / 2;
    const sharpest = Math.sqrt(Math.max(0, GRIP * GRIP - this.#drive * this.#drive)) / (speed * speed);
    const turn = clamp(Math.tan(this.#steer) / wheelbase, -sharpest, sharpest) * speed * dt;
    car.x += speed * dt * Math.cos(car.heading + turn / 2);
    car.y += speed * dt * Math.sin(car.heading + turn / 2);
    car.heading = wrapAngle(car.heading + turn);
  }
}

/** The share of a step in its input that a first-order lag has followed after `dt`. */
function settled(dt: number, lag: number): number {
  return 1 - Math.exp(-dt / lag);
}

import { Random } from "../../src/base/random.js";
import { Chauffeur } from "../../src/control/chauffeur.js";
import { clamp } from "../../src/geometry/scalar.js";
import type { Actor } from "../../src/vehicle/actor.js";
import { type Controls, SALOON, type Vehicle } from "../../src/vehicle/vehicle.js";
import { Bicycle } from "../../src/world/embedded/bicycle.js";
import { saloonAt } from "../../src/world/embedded/embedded-world.js";

export const DT = 0.05;
const H = 0.005;
const G = 9.81;

export interface TestCar {
  readonly vehicle: Vehicle;
  readonly actor: Actor;
  step(controls: Controls): void;
}

/** Each starts with its rear axle at the origin, facing +x. */
export function embeddedCar(speed: number): TestCar {
  const actor = saloonAt({ x: SALOON.rearAxle, y: 0, z: 0, heading: 0, pitch: 0, speed });
  const bicycle = new Bicycle(SALOON);
  return { vehicle: SALOON, actor, step: (controls) => bicycle.advance(actor, controls, DT) };
}

/** A car with pedals and slipping tyres, of which the controller is told only what CARLA would tell. */
export function unknownCar(seed: number, speed: number, slope = 0): TestCar {
  const random = new Random(seed, "car");
  const draw = (low: number, high: number): number => random.uniform(low, high);
  const wheelbase = draw(2.2, 3.5);
  const half = wheelbase / 2;
  const rearGrip = draw(7, 20) * G;
  const frontGrip = rearGrip * draw(0.6, 0.95);
  const [steerGain, steerLag] = [draw(0.85, 1.1), draw(0, 0.25)];
  const [traction, power, play, exponent] = [draw(2.8, 8), draw(40, 220), draw(0, 0.15), draw(0.5, 2.5)];
  const [engineLag, engineDrag, braking, gearDelay] = [draw(0, 0.5), draw(0, 2), draw(6, 12), draw(0.1, 1.5)];

  const vehicle = { ...SALOON, wheelbase, rearAxle: half, maxBrake: 7 };
  const chauffeur = new Chauffeur(vehicle, { wheelbase, track: 1.5, maxWheelAngle: 1, steeringCurve: [] }, DT);
  const actor = saloonAt({ x: half, y: 0, z: 0, heading: 0, pitch: slope, speed });
  let [wheel, drive, brakes, sideways, yawRate, clutch, gear] = [0, 0, 0, 0, 0, 0, 1];

  function roll(throttle: number, brake: number): void {
    const pace = Math.abs(actor.speed);
    const pedal = clamp((throttle - play) / (1 - play), 0, 1) ** exponent;
    clutch -= H;
    drive += (((clutch > 0 ? 0 : gear * pedal * Math.min(traction, power / pace)) - drive) * H) / (engineLag + H);
    brakes += ((brake * braking - brakes) * H) / (0.05 + H);
    const friction = brakes + engineDrag * (1 - pedal) * Math.min(1, pace / 8) + 0.13 + 0.0004 * pace * pace;
    const free = actor.speed + (drive - G * Math.sin(slope)) * H;
    actor.speed = Math.sign(free) * Math.max(0, Math.abs(free) - friction * H);
  }

  function corner(steer: number): void {
    const { speed, heading } = actor;
    wheel += ((steerGain * steer - wheel) * H) / (steerLag + H);
    if (speed < 3) {
      yawRate = (speed * Math.tan(wheel)) / wheelbase;
      sideways = yawRate * half;
    } else {
      const front = (frontGrip / 2) * (wheel - Math.atan((sideways + half * yawRate) / speed));
      const rear = (rearGrip / 2) * -Math.atan((sideways - half * yawRate) / speed);
      sideways += (front + rear - speed * yawRate) * H;
      yawRate += ((front - rear) / half) * H;
    }
    actor.x += (speed * Math.cos(heading) - sideways * Math.sin(heading)) * H;
    actor.y += (speed * Math.sin(heading) + sideways * Math.cos(heading)) * H;
    actor.heading += yawRate * H;
  }

  function step(controls: Controls): void {
    const { throttle, brake, steer, reverse } = chauffeur.drive(controls, actor);
    if (reverse !== gear < 0) [gear, clutch] = [-gear, gearDelay];
    for (let i = 0; i < DT / H; i++) {
      roll(throttle, brake);
      corner(steer);
    }
  }
  return { vehicle, actor, step };
}

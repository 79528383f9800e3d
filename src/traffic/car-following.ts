import { clamp } from "../geometry/scalar.js";

/** The hyper-parameters λ of a driver (Treiber and Kesting, Traffic Flow Dynamics, ch. 11). The exponent δ is 4. */
export interface Driver {
  /** T, s. */
  readonly timeGap: number;
  /** s0, m. */
  readonly standstillGap: number;
  /** a and b, m/s². */
  readonly maxAccel: number;
  readonly comfortDecel: number;
}

/** The values of the experiments in FELP's paper. */
export const NOMINAL_DRIVER: Driver = { timeGap: 1, standstillGap: 6, maxAccel: 1.5, comfortDecel: 2.5 };

/** m/s², the hardest any model brakes. */
export const MAX_BRAKE = 8;
/** c: how far the ACC model trusts the constant-acceleration heuristic. */
const COOLNESS = 0.9;
/** m/s². A leader's gentler braking is everyday noise, and is answered through the gap alone. */
export const ALARMING_BRAKE = 2;

/**
 * An acceleration in m/s². `gap` is bumper to bumper in m, Infinity on a free road.
 * Only the ACC model looks at the leader's acceleration.
 */
export type CarFollowing = (
  driver: Driver,
  speed: number,
  desiredSpeed: number,
  gap: number,
  leadSpeed: number,
  leadAccel: number,
) => number;

/** s*, m. The moving part is floored at zero: a leader that is pulling away is no reason to brake. */
export function desiredGap(driver: Driver, speed: number, leadSpeed: number): number {
  const brakingGap = (speed * (speed - leadSpeed)) / (2 * Math.sqrt(driver.maxAccel * driver.comfortDecel));
  return driver.standstillGap + Math.max(0, speed * driver.timeGap + brakingGap);
}

/** The Intelligent Driver Model. */
export const idm: CarFollowing = (driver, speed, desiredSpeed, gap, leadSpeed) => {
  if (gap <= 0) return -MAX_BRAKE;
  const free = desiredSpeed > 0 ? driver.maxAccel * (1 - fourth(speed / desiredSpeed)) : freeRoad(driver, speed, 0);
  return Math.max(-MAX_BRAKE, free - driver.maxAccel * (desiredGap(driver, speed, leadSpeed) / gap) ** 2);
};

/** The improved model's acceleration with nobody ahead. Above the desired speed it never brakes harder than b. */
export function freeRoad({ maxAccel, comfortDecel }: Driver, speed: number, desiredSpeed: number): number {
  if (speed === desiredSpeed) return 0;
  if (speed < desiredSpeed) return maxAccel * (1 - fourth(speed / desiredSpeed));
  return -comfortDecel * (1 - power(desiredSpeed / speed, (4 * maxAccel) / comfortDecel));
}

/** The Improved IDM, which keeps the time gap T up to the desired speed. */
export const improvedIdm: CarFollowing = (driver, speed, desiredSpeed, gap, leadSpeed) => {
  if (gap <= 0) return -MAX_BRAKE;
  const free = freeRoad(driver, speed, desiredSpeed);
  if (gap === Number.POSITIVE_INFINITY) return free;
  const z = desiredGap(driver, speed, leadSpeed) / gap;
  if (z >= 1) return Math.max(-MAX_BRAKE, Math.min(free, 0) + driver.maxAccel * (1 - z * z));
  return free > 0 ? free * (1 - power(z, (2 * driver.maxAccel) / free)) : free;
};

/** The ACC model: the Improved IDM, calmed where a short gap is not a dangerous one, as after a cut-in. */
export const acc: CarFollowing = (driver, speed, desiredSpeed, gap, leadSpeed, leadAccel) => {
  const improved = improvedIdm(driver, speed, desiredSpeed, gap, leadSpeed, 0);
  if (improved >= 0 || gap <= 0 || gap === Number.POSITIVE_INFINITY) return improved;
  const needed = constantAccelerationHeuristic(speed, gap, leadSpeed, leadAccel < -ALARMING_BRAKE ? leadAccel : 0);
  if (improved >= needed) return improved;
  const b = driver.comfortDecel;
  const calm = needed + b * Math.tanh((improved - needed) / b);
  return Math.max(-MAX_BRAKE, (1 - COOLNESS) * improved + COOLNESS * calm);
};

export const CAR_FOLLOWING = { idm, "improved-idm": improvedIdm, acc } as const;

/** The acceleration that just avoids a crash if the leader keeps its own, which is not above 0. */
export function constantAccelerationHeuristic(
  speed: number,
  gap: number,
  leadSpeed: number,
  leadAccel: number,
): number {
  const closing = speed - leadSpeed;
  const leaderStopsFirst = leadAccel < 0 && leadSpeed * closing <= -2 * gap * leadAccel;
  if (leaderStopsFirst) return (speed * speed * leadAccel) / (leadSpeed * leadSpeed - 2 * gap * leadAccel);
  return leadAccel - (closing > 0 ? (closing * closing) / (2 * gap) : 0);
}

/** m covered in `dt` at a constant acceleration, by a car that stops rather than rolls back. */
export function distanceCovered(speed: number, acceleration: number, dt: number): number {
  const moving = acceleration < 0 ? clamp(-speed / acceleration, 0, dt) : dt;
  return moving * (speed + 0.5 * acceleration * moving);
}

function fourth(x: number): number {
  return x * x * (x * x);
}

/** For a base in [0, 1]. Twice as fast as `**`, and this is the planners' hottest line. */
function power(base: number, exponent: number): number {
  return Math.exp(exponent * Math.log(base));
}
